/** What has gone, or would go, otherwise than the bidder meant. */
import { hasEnded, useRound } from "../api/live";
import { count, inPlainWords, packageName } from "../ui/format";
import { Notice } from "../ui/parts";
import { useMoney } from "../ui/sale";
import { combined } from "./lines";
import type { Seat } from "./seat";
import { canDraft } from "./sheets";

const NAMED = 5;

/** A sheet that was on its way at the close may have counted; the round's result says whether. */
function Missed({ seat: { live, auction, draft } }: { seat: Seat }) {
  const { missed } = draft;
  const money = useMoney();
  const cleared = auction.history.some(({ round }) => round === missed?.round);
  const result = useRound(live, cleared && missed?.sequence ? missed.round : undefined);
  if (!missed) return null;
  const undecided = cleared ? !result : missed.round === auction.round;
  // Where the sheet on its way did count, only what was added after it was missed.
  const arrived = missed.sequence && result?.sequence === missed.sequence;
  if (missed.sequence && (undecided || (arrived && !missed.editedSince))) return null;
  const named = missed.lines
    .slice(0, NAMED)
    .map((line) => `${money(line.amount)} for ${packageName(line)}`);
  const more = missed.lines.length > NAMED ? ` and ${missed.lines.length - NAMED} more` : "";
  const again = () => {
    draft.setLines(combined([], missed.lines, draft.lines));
    draft.dismissMissed();
  };
  const actions = (
    <div className="row">
      {canDraft(auction) && named.length > 0 && !arrived && (
        <button className="small" onClick={again}>
          Add again
        </button>
      )}
      <button className="small" onClick={draft.dismissMissed}>
        Dismiss
      </button>
    </div>
  );
  return (
    <Notice tone="warn" action={actions}>
      You had unsubmitted changes when round {missed.round} closed. They did not count
      {named.length && !arrived ? `: ${named.join("; ")}${more}.` : "."}
    </Notice>
  );
}

export function Warnings({ seat }: { seat: Seat }) {
  const { auction, you, draft, verdict, maker } = seat;
  const problem = canDraft(auction) && verdict?.review.problems.find(({ index }) => index === null);
  const toDrop =
    verdict?.lines.filter((_, at) => verdict.review.bids[at]?.must_drop).map(({ key }) => key) ??
    [];
  const drop = toDrop.length > 0 && (
    <button
      className="small"
      onClick={() => draft.setLines(draft.lines.filter(({ key }) => !toDrop.includes(key)))}
    >
      Drop {count(toDrop.length, "kept bid")}
    </button>
  );
  const unplaced = hasEnded(auction) && maker.making?.typed?.text;
  return (
    <>
      <Missed seat={seat} />
      {unplaced && (
        <Notice tone="warn">
          You had typed {unplaced} for {packageName(maker.making!) || "a bid"}, but not placed it.
          It did not count.
        </Notice>
      )}
      {you.sheet_sealed && (
        <Notice tone="warn">
          What was submitted with your earlier link still counts, but cannot be shown. Submitting
          now replaces it.
        </Notice>
      )}
      {problem && (
        <Notice tone="bad" action={drop}>
          {inPlainWords(problem.detail)}.
        </Notice>
      )}
    </>
  );
}
