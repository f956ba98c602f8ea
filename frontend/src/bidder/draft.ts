/** The sheet as the bidder is editing it. It lives in this browser until it is submitted. */
import { useMemo } from "react";
import { recall, useRemembered } from "../api/storage";
import type { You } from "../api/types";
import { understand } from "../ui/amounts";
import { combined, limitsOf, linesOf, notIn, sameLimits, sameLines } from "./lines";
import type { Line, OwnLimit } from "./lines";

interface Sheet {
  lines: Line[];
  limits: OwnLimit[];
}

interface Saved extends Partial<Sheet> {
  round: number;
  lines: Line[];
  /** The sheet that these edits started from, and the receipts that this browser has seen. */
  base?: Sheet;
  seen?: string[];
  /** The number of a sheet that has been sent, until its receipt comes. */
  sequence?: number;
  editedSince?: boolean;
}

const same = (a: Sheet, b: Sheet) => sameLines(a.lines, b.lines) && sameLimits(a.limits, b.limits);

/** A draft that an earlier release saved holds its amounts as they were typed. */
const readable = (line: Line): Line =>
  /^\d+(\.\d+)?$/.test(line.amount)
    ? line
    : {
        ...line,
        amount: understand({ text: line.amount.replace(/,(?=\d\d?$)/, ".") }, 2).amount ?? "0",
      };

export function useDraft(storageKey: string, round: number, you: You) {
  const [stored, save] = useRemembered<Saved>(storageKey);
  // An earlier round's edits move here when this round's begin, and stay until they are dismissed.
  const [setAside, saveAside] = useRemembered<Saved>(`${storageKey}:missed`);
  const receipt = you.receipt ?? "";
  const state = useMemo(() => {
    const saved = stored && { ...stored, lines: stored.lines.map(readable) };
    const counted = { lines: linesOf(you.sheet), limits: limitsOf(you.limits ?? []) };
    const current = saved?.round === round ? saved : undefined;
    const edited = {
      lines: current?.lines ?? counted.lines,
      limits: current?.limits ?? counted.limits,
    };
    const base = current?.base ?? counted;
    const isForeign =
      !!current?.seen &&
      !current.seen.includes(receipt) &&
      !(current.sequence && current.sequence === you.sequence && !you.submitted_by_auctioneer) &&
      !same(base, counted);
    const together = () => ({
      lines: combined(base.lines, edited.lines, counted.lines),
      limits: sameLimits(edited.limits, base.limits) ? counted.limits : edited.limits,
    });
    // Nobody need be asked before edits are laid over what a machine has bid.
    const isMachines = you.submitted_by_proxy || you.submitted_by_robot || !receipt;
    const sheet = isForeign && isMachines ? together() : edited;
    const changed = !same(sheet, counted);
    const conflict =
      isForeign && !isMachines && changed ? { base, together: together() } : undefined;
    return { saved, current, counted, sheet, changed, conflict };
  }, [stored, round, you, receipt]);
  const { saved, current, counted, sheet, changed, conflict } = state;

  const overtaken = saved && saved.round < round ? saved : undefined;
  const missed = overtaken ?? setAside;

  const settle = (next: Sheet, sequence = current?.sequence, editedSince = true) => {
    if (overtaken) saveAside(overtaken);
    const draft = { round, ...next, base: counted, seen: [receipt], sequence, editedSince };
    save(same(next, counted) && !sequence ? null : draft);
  };
  const edit = (next: Sheet) => (conflict ? save({ ...current!, ...next }) : settle(next));

  return {
    ...sheet,
    counted,
    changed,
    limitsChanged: !sameLimits(sheet.limits, counted.limits),
    /** Set when someone else has submitted for this seat since these edits began. */
    conflict,
    /** Edits that had no receipt yet when their round closed. */
    missed: missed && { ...missed, lines: notIn(missed.lines, missed.base?.lines ?? []) },
    dismissMissed() {
      saveAside(null);
      if (recall<Saved>(storageKey)?.round !== round) save(null);
    },
    setLines: (lines: Line[]) => edit({ ...sheet, lines }),
    setLimits: (limits: OwnLimit[]) => edit({ ...sheet, limits }),
    /** Goes on from the sheet that counts now, having seen it. */
    resolve: (next: Sheet) => settle(next),
    discard: () => save(null),
    markSent: (sequence: number) => settle(sheet, sequence, false),
    /** The server has said that the sheet was not taken. */
    markRefused(sequence: number) {
      const now = recall<Saved>(storageKey);
      if (now?.sequence === sequence) save({ ...now, sequence: undefined });
    },
    /** A late receipt must not erase what has been typed since. */
    markReceived(sequence: number, given: string) {
      const now = recall<Saved>(storageKey);
      const aside = recall<Saved>(`${storageKey}:missed`);
      if (aside?.sequence === sequence && !aside.editedSince) saveAside(null);
      if (now?.sequence !== sequence) return;
      const isSent = same({ limits: [], ...now }, sheet);
      const seen = [...(now.seen ?? []), given];
      save(isSent ? null : { ...now, base: sheet, seen, sequence: undefined });
    },
  };
}

export type Draft = ReturnType<typeof useDraft>;
