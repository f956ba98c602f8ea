/** What has gone, or would go, otherwise than the bidder meant. */
import { hasEnded } from "../api/live";
import { count, inPlainWords, packageName } from "../ui/format";
import { Notice } from "../ui/parts";
import { Missed } from "./Missed";
import type { Seat } from "./seat";
import { canDraft } from "./sheets";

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
      {(draft.isOutdated || maker.isOutdated) && (
        <Notice tone="warn">
          The auction was edited after you prepared your bids. Check their lots and amounts.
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
