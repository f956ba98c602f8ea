/** The sheet as the bidder is editing it. It lives in this browser until it is submitted. */
import { useState } from "react";
import { randomKey, recall, remember } from "../api/storage";
import type { Bid, SheetBid } from "../api/types";
import { typedAmount } from "../ui/format";

export interface Line {
  key: string;
  items: string[];
  amount: string;
  group: string | null;
  /** Ranked lines take the priorities 1, 2, ... in the order that they stand in. */
  ranked: boolean;
}

export const newLine = (line: Omit<Line, "key">): Line => ({ ...line, key: randomKey() });

export function linesOf(sheet: Pick<Bid, "items" | "amount" | "group" | "priority">[]): Line[] {
  return sheet
    .toSorted((a, b) => (a.priority ?? 0) - (b.priority ?? 0))
    .map(({ items, amount, group, priority }, at) => ({
      key: `sheet-${at}`,
      items,
      amount,
      group,
      ranked: priority !== null,
    }));
}

export function bidsOf(lines: Line[]): SheetBid[] {
  let priority = 0;
  return lines.map(({ items, amount, group, ranked }) => ({
    items,
    // An unreadable amount goes as 0, which the server refuses.
    amount: typedAmount(amount) ?? "0",
    group,
    priority: ranked ? ++priority : null,
  }));
}

export const samePackage = (a: readonly string[], b: readonly string[]) =>
  a.length === b.length && a.every((item) => b.includes(item));

function sameLines(a: Line[], b: Line[]): boolean {
  const text = (lines: Line[]) =>
    bidsOf(lines)
      .map((bid) =>
        JSON.stringify([bid.items.toSorted(), Number(bid.amount), bid.group, bid.priority]),
      )
      .sort()
      .join();
  return text(a) === text(b);
}

interface Saved {
  round: number;
  lines: Line[];
  /** Set once these very lines have been sent, whether or not a receipt came. */
  sequence?: number;
}

export function useDraft(storageKey: string, round: number, sheet: Bid[]) {
  const [saved, setSaved] = useState(() => recall<Saved>(storageKey));
  const save = (draft: Saved | null) => {
    remember(storageKey, draft);
    setSaved(draft);
  };
  const counted = linesOf(sheet);
  const lines = saved?.round === round ? saved.lines : counted;
  return {
    lines,
    changed: !sameLines(lines, counted),
    /** Edits that had no receipt yet when their round closed. */
    missed: saved && saved.round < round ? saved : undefined,
    setLines: (next: Line[]) => save(sameText(next, counted) ? null : { round, lines: next }),
    discard: () => save(null),
    markSent: (sequence: number) => save({ round, lines, sequence }),
    /** A late receipt must not erase what has been typed since. */
    markReceived: (sequence: number) =>
      recall<Saved>(storageKey)?.sequence === sequence && save(null),
  };
}

const sameText = (a: Line[], b: Line[]) => JSON.stringify(a) === JSON.stringify(b);

export type Draft = ReturnType<typeof useDraft>;
