/** Bids that the bidder meant to count, and that do not. */
import { useEffect } from "react";
import { useRound, type Live } from "../api/live";
import { useRemembered } from "../api/storage";
import type { Draft } from "./draft";
import { linesOf, notIn, sameSheet, type Line } from "./lines";
import { changesIn } from "./merging";

/** Edits that their round's close overtook, less what the server got some other way. */
export function useMissed(live: Live, draft: Draft) {
  const { auction } = live;
  const you = auction.you!;
  const { missed } = draft;
  const isCleared = auction.history.some(({ round }) => round === missed?.round);
  const result = useRound(live, isCleared ? missed?.round : undefined);
  if (!missed || (isCleared && !result)) return null;
  const isClearing = !isCleared && missed.round === auction.round && auction.status !== "cancelled";
  const got = result
    ? linesOf(result.bids.filter(({ bidder }) => bidder === you.bidder))
    : isClearing
      ? draft.counted.lines
      : [];
  const hasArrived =
    !!missed.sequence && missed.sequence === (result ?? (isClearing ? you : undefined))?.sequence;
  const base = hasArrived ? (missed.sent ?? { limits: [], ...missed }) : missed.base;
  const { added, withdrawn } = changesIn(base?.lines ?? [], missed.lines);
  const unplaced = notIn(added, got);
  const stayed = notIn(withdrawn, got).length < withdrawn.length;
  const onlyRanksOrLimits =
    base && !added.length && !withdrawn.length && !sameSheet(base, { limits: [], ...missed });
  if (!unplaced.length && !stayed && !onlyRanksOrLimits) return null;

  return { round: missed.round, lines: unplaced, dismiss: draft.dismissMissed };
}

/** Bids that the bidder had submitted in this round, and that a sheet by phone has left out. */
export function useDisplaced(storageKey: string, { auction }: Live, draft: Draft) {
  const [own, saveOwn] = useRemembered<{ round: number; lines: Line[] }>(`${storageKey}:own`);
  const { receipt, submitted_by_auctioneer: isPhoned, submitted_by_proxy: isProxys } = auction.you!;
  const [round, lines] = [auction.round, draft.counted.lines];
  const isOwn = auction.rules.phone_bids && !!receipt && !isPhoned && !isProxys;
  useEffect(() => {
    if (isOwn) saveOwn({ round, lines });
  }, [isOwn, round, lines, saveOwn]);
  const gone = isPhoned && own?.round === round ? changesIn(own.lines, lines).withdrawn : [];
  return gone.length ? { lines: gone, dismiss: () => saveOwn(null) } : null;
}
