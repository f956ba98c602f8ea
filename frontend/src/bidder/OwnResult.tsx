import { AllBids } from "../results/AllBids";
import { Allocation } from "../results/Allocation";
import { RoundFigures } from "../results/Outcome";
import { resultTitle, usePickedRound } from "../results/RoundPicker";
import { Card, Notice } from "../ui/parts";
import { lossesIn, Losses } from "./Losses";
import type { Seat } from "./seat";
import { canDraft } from "./sheets";

export function OwnResult({ seat }: { seat: Seat }) {
  const { live, auction, you } = seat;
  const { result, picker, isLatest } = usePickedRound(live);
  if (!result) return null;
  const losses = lossesIn(result, you.bidder);
  const isRunning = canDraft(auction);
  const lost = losses.length > 0 && (
    <Card title="Your bids that lost">
      <Losses seat={seat} bids={losses} result={result} canAnswer={isLatest && isRunning} />
    </Card>
  );
  return (
    <>
      {isRunning && lost}
      <Card title={resultTitle(live, result.round)} aside={picker}>
        {result.by_auctioneer?.includes(you.bidder) && (
          <Notice>The auctioneer entered your bids for you in this round.</Notice>
        )}
        <RoundFigures result={{ ...result, saving: undefined }} />
        <Allocation items={auction.items} result={result} you={you.bidder} />
        {result.bids.length > 0 && <AllBids result={result} you={you.bidder} />}
      </Card>
      {!isRunning && lost}
    </>
  );
}
