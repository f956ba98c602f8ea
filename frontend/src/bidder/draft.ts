/** The sheet as the bidder is editing it. It lives in this browser until it is submitted. */
import { useEffect, useMemo } from "react";
import type { Live } from "../api/live";
import { recall, useRemembered } from "../api/storage";
import type { You } from "../api/types";
import {
  limitsOf,
  linesOf,
  sameSheet,
  sameLimits,
  type Line,
  type OwnLimit,
  type Sheet,
} from "./lines";
import { combined } from "./merging";

export interface Saved {
  round: number;
  lines: Line[];
  limits?: OwnLimit[];
  /** What these edits started from: the sheet, its receipt, and the revision of the auction. */
  base?: Sheet;
  receipt?: string | null;
  revision?: number;
  /** A sheet that has been sent, and its number, until its receipt comes. */
  sent?: Sheet;
  sequence?: number;
}

/** A draft that an earlier release saved holds its figures as they were typed. */
function readable(saved: Saved): Saved {
  const plain = (typed: string) => {
    const text = typed.trim().replace(/,(?=\d\d?$)/, ".");
    // The server refuses a 0, so the bidder is asked for the figure again.
    return /^(\d+\.?\d*|\.\d+)$/.test(text) ? text.replace(/^\./, "0.").replace(/\.$/, "") : "0";
  };
  const lines = saved.lines.map((line) => ({ ...line, amount: plain(line.amount) }));
  return {
    ...saved,
    lines,
    limits: saved.limits?.map((limit) => ({ ...limit, most: plain(limit.most) })),
  };
}

/** How saved edits stand to the sheet that the server holds now. */
function reconcile(saved: Saved | undefined, you: You) {
  const counted = { lines: linesOf(you.sheet), limits: limitsOf(you.limits ?? []) };
  const edited = { lines: saved?.lines ?? counted.lines, limits: saved?.limits ?? counted.limits };
  const hasArrived = !!saved?.sequence && saved.sequence === you.sequence;
  const isOnItsWay = !!saved?.sequence && !hasArrived;
  const base = (hasArrived ? saved.sent : saved?.base) ?? counted;
  // Ours may have arrived and been replaced, so even a sheet like the old one is then news.
  const hasMoved = !sameSheet(base, counted) || (isOnItsWay && you.receipt !== saved.receipt);
  // Nobody need be asked before edits are laid over a machine's sheet, or a restarted round's.
  const needsAsking = !!you.receipt && !you.submitted_by_proxy && !you.submitted_by_robot;
  const together = hasMoved ? combined(base, edited, counted) : edited;
  const sheet = needsAsking && !sameSheet(edited, base) ? edited : together;
  const changed = !sameSheet(sheet, counted);
  const conflict = hasMoved && needsAsking && changed ? { base, together } : undefined;
  return { counted, sheet, changed, conflict, isOnItsWay };
}

export function useDraft(storageKey: string, round: number, { auction, connected }: Live) {
  const you = auction.you!;
  const [stored, save] = useRemembered<Saved>(storageKey);
  // An earlier round's edits move here when this round's begin, and stay until they are dismissed.
  const [setAside, saveAside] = useRemembered<Saved>(`${storageKey}:missed`);
  const saved = useMemo(() => stored && readable(stored), [stored]);
  const current = saved?.round === round ? saved : undefined;
  const overtaken = saved && saved.round < round ? saved : undefined;
  const { counted, sheet, changed, conflict, isOnItsWay } = useMemo(
    () => reconcile(current, you),
    [current, you],
  );

  // A tab that is out of touch may not judge this, as another may know better.
  const isSpent = !!current && !changed && !isOnItsWay && connected;
  useEffect(() => {
    if (isSpent && !document.hidden) save(null);
  }, [isSpent, save]);

  const underWay = isOnItsWay ? { sent: current!.sent, sequence: current!.sequence } : {};
  const settle = (next: Sheet, sending: Pick<Saved, "sent" | "sequence"> = underWay) => {
    if (overtaken) saveAside(overtaken);
    const from = { base: counted, receipt: you.receipt, revision: auction.revision };
    save(
      sameSheet(next, counted) && !sending.sequence
        ? null
        : { round, ...next, ...from, ...sending },
    );
  };
  const edit = (next: Sheet) => (conflict ? save({ ...current!, ...next }) : settle(next));

  return {
    ...sheet,
    counted,
    changed,
    limitsChanged: !sameLimits(sheet.limits, counted.limits),
    /** Set when someone else has submitted for this seat since these edits began. */
    conflict,
    /** Whether the auctioneer has edited the auction since. */
    isOutdated: changed && (current?.revision ?? auction.revision) !== auction.revision,
    /** Edits that had no receipt yet when their round closed. */
    missed: overtaken ?? setAside ?? undefined,
    dismissMissed() {
      saveAside(null);
      if (recall<Saved>(storageKey)?.round !== round) save(null);
    },
    setLines: (lines: Line[]) => edit({ ...sheet, lines }),
    setLimits: (limits: OwnLimit[]) => edit({ ...sheet, limits }),
    /** Goes on from the sheet that counts now, having seen it. */
    resolve: (next: Sheet) => settle(next, {}),
    discard: () => save(null),
    markSent: (sequence: number) => settle(sheet, { sent: sheet, sequence }),
    /** The server has said that the sheet was not taken. */
    markRefused(sequence: number) {
      const now = recall<Saved>(storageKey);
      if (now?.sequence === sequence) save({ ...now, sent: undefined, sequence: undefined });
    },
    /** A late receipt must not erase what has been typed since. */
    markReceived(sequence: number) {
      for (const [key, store] of [
        [storageKey, save],
        [`${storageKey}:missed`, saveAside],
      ] as const) {
        const now = recall<Saved>(key);
        if (now?.sequence !== sequence) continue;
        const isAllSent = sameSheet({ limits: [], ...now }, sheet);
        store(isAllSent ? null : { ...now, base: sheet, sent: undefined, sequence: undefined });
      }
    },
  };
}

export type Draft = ReturnType<typeof useDraft>;
