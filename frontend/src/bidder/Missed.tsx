/** Edits that their round's close overtook. Only what the server did not get some other way is named. */
import { useRound } from "../api/live";
import { packageName } from "../ui/format";
import { Notice } from "../ui/parts";
import { useMoney } from "../ui/sale";
import { reaches } from "../ui/sides";
import { linesOf, newLine, notIn, sameSheet, type Line } from "./lines";
import { changesIn } from "./merging";
import type { Seat } from "./seat";
import { canDraft, needsRank } from "./sheets";

const NAMED = 5;

export function Missed({ seat }: { seat: Seat }) {
  const { live, auction, you, side, draft } = seat;
  const { missed } = draft;
  const money = useMoney();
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

  // A better bid that has been made since stays.
  const again = () => {
    const add = (lines: Line[], line: Line) => {
      const old = seat.lineFor(line, line.group);
      const fresh = newLine({ ...line, ranked: needsRank(auction, line) });
      if (!old) return [...lines, fresh];
      return reaches(side, old.amount, line.amount)
        ? lines
        : lines.map((each) => (each === old ? fresh : each));
    };
    draft.setLines(unplaced.reduce(add, draft.lines));
    draft.dismissMissed();
  };
  const actions = (
    <div className="row">
      {canDraft(auction) && unplaced.length > 0 && (
        <button className="small" onClick={again}>
          Add again
        </button>
      )}
      <button className="small" onClick={draft.dismissMissed}>
        Dismiss
      </button>
    </div>
  );
  const named = unplaced
    .slice(0, NAMED)
    .map((line) => `${money(line.amount)} for ${packageName(line)}`);
  const more = unplaced.length > NAMED ? ` and ${unplaced.length - NAMED} more` : "";
  return (
    <Notice tone="warn" action={actions}>
      You had unsubmitted changes when round {missed.round} closed. They did not count
      {named.length ? `: ${named.join("; ")}${more}.` : "."}
    </Notice>
  );
}
