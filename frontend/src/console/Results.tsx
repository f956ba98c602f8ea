import type { Live } from "../api/live";
import { AllBids } from "../results/AllBids";
import { Allocation, nameIn, Payments } from "../results/Allocation";
import { PricesByRound, TotalByLevel, TotalByRound } from "../results/charts";
import { RoundFigures } from "../results/Outcome";
import { resultTitle, usePickedRound } from "../results/RoundPicker";
import { Card } from "../ui/parts";

export function Results({ live }: { live: Live }) {
  const { auction } = live;
  const { result, picker, isLatest } = usePickedRound(live);
  if (!result) return null;
  const phoned = result.by_auctioneer?.map((bidder) => nameIn(result, bidder));
  return (
    <Card title={resultTitle(live, result.round)} aside={picker}>
      <RoundFigures result={result} />
      {!!phoned?.length && (
        <small>You entered the bids of {phoned.join(", ")} in this round.</small>
      )}
      <Allocation items={auction.items} result={result} />
      {auction.status === "closed" && isLatest && <Payments result={result} />}
      <AllBids result={result} />
      <div className="halves">
        <TotalByRound auction={auction} />
        <PricesByRound live={live} />
        <TotalByLevel levels={result.levels} />
      </div>
    </Card>
  );
}
