/** The sheet as the bidder is editing it. It lives in this browser until it is submitted. */
import { useState } from "react";
import { randomKey, recall, remember } from "../api/storage";
import type { Bid, Goods, Schemas, SheetBid, You } from "../api/types";
import { countIn, goodsIn, packageName, typedAmount } from "../ui/format";

export interface Line extends Goods {
  key: string;
  amount: string;
  group: string | null;
  /** Ranked lines take the priorities 1, 2, ... in the order that they stand in. */
  ranked: boolean;
}

export const newLine = (line: Omit<Line, "key">): Line => ({ ...line, key: randomKey() });

export function linesOf(sheet: Omit<Bid, "bidder">[]): Line[] {
  return sheet
    .toSorted((a, b) => (a.priority ?? 0) - (b.priority ?? 0))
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
    // An unreadable amount goes as 0, which the server refuses.
    amount: typedAmount(amount) ?? "0",
    group,
    priority: ranked ? ++priority : null,
  }));
}

export const samePackage = (a: Goods, b: Goods) =>
  a.items.length === b.items.length &&
  a.items.every((item) => b.items.includes(item) && countIn(a, item) === countIn(b, item));

export type OwnLimit = Pick<Schemas["ShownLimit"], "name" | "measure" | "most" | "items">;

/** An unreadable figure is marked, so that the server refuses it. */
export const limitsOf = (limits: OwnLimit[]): OwnLimit[] =>
  limits.map(({ name, measure, most, items }) => ({
    name,
    measure,
    most: typedAmount(most) ?? `${most}?`,
    items,
  }));

function sameLimits(a: OwnLimit[], b: OwnLimit[]): boolean {
  const text = (limits: OwnLimit[]) =>
    limitsOf(limits)
      .map((limit) => JSON.stringify({ ...limit, most: Number(limit.most) }))
      .sort()
      .join();
  return text(a) === text(b);
}

function sameLines(a: Line[], b: Line[]): boolean {
  const text = (lines: Line[]) =>
    bidsOf(lines)
      .map((bid) =>
        JSON.stringify([
          packageName({ ...bid, items: bid.items.toSorted() }),
          Number(bid.amount),
          bid.group,
          bid.priority,
        ]),
      )
      .sort()
      .join();
  return text(a) === text(b);
}

interface Saved {
  round: number;
  lines: Line[];
  limits?: OwnLimit[];
  /** Set once these very lines have been sent, whether or not a receipt came. */
  sequence?: number;
}

export function useDraft(storageKey: string, round: number, you: You) {
  const [saved, setSaved] = useState(() => recall<Saved>(storageKey));
  const save = (draft: Saved | null) => {
    remember(storageKey, draft);
    setSaved(draft);
  };
  const counted = { lines: linesOf(you.sheet), limits: limitsOf(you.limits ?? []) };
  const { lines, limits } = saved?.round === round ? { ...counted, ...saved } : counted;
  const edit = (next: typeof counted) => save(sameText(next, counted) ? null : { round, ...next });
  const limitsChanged = !sameLimits(limits, counted.limits);
  return {
    lines,
    limits,
    limitsChanged,
    changed: limitsChanged || !sameLines(lines, counted.lines),
    /** Edits that had no receipt yet when their round closed. */
    missed: saved && saved.round < round ? saved : undefined,
    setLines: (next: Line[]) => edit({ lines: next, limits }),
    setLimits: (next: OwnLimit[]) => edit({ lines, limits: next }),
    discard: () => save(null),
    markSent: (sequence: number) => save({ round, lines, limits, sequence }),
    /** A late receipt must not erase what has been typed since. */
    markReceived: (sequence: number) =>
      recall<Saved>(storageKey)?.sequence === sequence && save(null),
  };
}

const sameText = (a: object, b: object) => JSON.stringify(a) === JSON.stringify(b);

export type Draft = ReturnType<typeof useDraft>;
