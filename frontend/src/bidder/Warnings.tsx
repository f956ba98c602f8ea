/** What has gone, or would go, otherwise than the bidder meant. */
import { hasEnded } from "../api/live";
import { count, inPlainWords, packageName } from "../ui/format";
import { Notice } from "../ui/parts";
import { LostBids } from "./LostBids";
import { keptToDrop, sheetRefusal } from "./refusals";
import type { Seat } from "./seat";
import { canDraft } from "./sheets";

export function Warnings({ seat }: { seat: Seat }) {
  const { auction, you, draft, verdict, maker, proxy, missed, displaced } = seat;
  const [idle] = proxy.warnings;
  const problem = canDraft(auction) && verdict && sheetRefusal(auction, verdict.review);
  const toDrop = verdict ? keptToDrop(verdict.lines, verdict.review).map(({ key }) => key) : [];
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
      {missed && (
        <LostBids
          seat={seat}
          {...missed}
          cause={`You had unsubmitted changes when round ${missed.round} closed. They did not count`}
        />
      )}
      {displaced && (
        <LostBids
          seat={seat}
          {...displaced}
          cause="The bids that the auctioneer entered for you replaced your own. These no longer count"
        />
      )}
      {idle && (
        <Notice tone="warn" urgent>
          Your proxy cannot bid for now: {inPlainWords(idle.detail)}
          {proxy.warnings.length > 1 && `, and ${proxy.warnings.length - 1} more like it`}.
        </Notice>
      )}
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
        <Notice tone="bad" urgent action={drop}>
          {problem}
        </Notice>
      )}
    </>
  );
}
