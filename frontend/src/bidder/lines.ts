/** A sheet as the page holds it. */
import Big from "big.js";
import { randomKey } from "../api/storage";
import type { Bid, Goods, Schemas, SheetBid } from "../api/types";
import { goodsIn, packageKey } from "../ui/format";

export interface Line extends Goods {
  key: string;
  /** A plain decimal. What is still being typed is no line yet. */
  amount: string;
  group: string | null;
  /** Ranked lines take the priorities 1, 2, ... in the order that they stand in. */
  ranked: boolean;
}

export type OwnLimit = Pick<Schemas["ShownLimit"], "name" | "measure" | "most" | "items">;

export interface Sheet {
  lines: Line[];
  limits: OwnLimit[];
}

export const newLine = (line: Omit<Line, "key">): Line => ({ ...line, key: randomKey() });

export function linesOf(sheet: Omit<Bid, "bidder">[]): Line[] {
  return [...sheet]
    .sort((a, b) => (a.priority ?? 0) - (b.priority ?? 0))
    .map(({ amount, group, priority, ...goods }, at) => ({
      key: `sheet-${at}`,
      ...goodsIn(goods),
      amount,
      group,
      ranked: priority !== null,
    }));
}

export function bidsOf(lines: Line[]): SheetBid[] {
  let priority = 0;
  return lines.map(({ amount, group, ranked, ...goods }) => ({
    ...goodsIn(goods),
    amount,
    group,
    priority: ranked ? ++priority : null,
  }));
}

export const limitsOf = (limits: OwnLimit[]): OwnLimit[] =>
  limits.map(({ name, measure, most, items }) => ({ name, measure, most, items }));

export const slotOf = (line: Line) => `${packageKey(line)} ${JSON.stringify(line.group)}`;

export const offerOf = (line: Line) => `${slotOf(line)} ${Big(line.amount).toFixed()}`;

/** The lines that `others` lacks. A copy counts, as it can win further units. */
export function notIn(lines: Line[], others: Line[]): Line[] {
  const left = new Map<string, number>();
  for (const offer of others.map(offerOf)) left.set(offer, (left.get(offer) ?? 0) + 1);
  return lines.filter((line) => {
    const copies = left.get(offerOf(line)) ?? 0;
    left.set(offerOf(line), copies - 1);
    return copies <= 0;
  });
}

function sameLines(a: Line[], b: Line[]): boolean {
  const text = (lines: Line[]) => {
    const offers = (ranked: boolean) => lines.filter((l) => l.ranked === ranked).map(offerOf);
    return JSON.stringify([offers(false).sort(), offers(true)]);
  };
  return text(a) === text(b);
}

export function sameLimits(a: OwnLimit[], b: OwnLimit[]): boolean {
  const text = (limits: OwnLimit[]) =>
    limitsOf(limits)
      .map((limit) => JSON.stringify({ ...limit, most: Number(limit.most) }))
      .sort()
      .join();
  return text(a) === text(b);
}

export const sameSheet = (a: Sheet, b: Sheet) =>
  sameLines(a.lines, b.lines) && sameLimits(a.limits, b.limits);
