import type { Live } from "../api/live";
import { AllBids } from "../results/AllBids";
import { Allocation, Payments } from "../results/Allocation";
import { TotalByLevel, TotalByRound } from "../results/charts";
import { RoundFigures } from "../results/Outcome";
import { resultTitle, usePickedRound } from "../results/RoundPicker";
import { Card } from "../ui/parts";

export function Results({ live }: { live: Live }) {
  const { auction } = live;
  const { result, picker, isLatest } = usePickedRound(live);
  if (!result) return null;
  return (
    <Card title={resultTitle(live, result.round)} aside={picker}>
      <RoundFigures result={result} />
      <Allocation items={auction.items} result={result} />
      {auction.status === "closed" && isLatest && <Payments result={result} />}
      <div className="halves">
        <TotalByLevel levels={result.levels} />
        {auction.history.length > 1 && <TotalByRound auction={auction} />}
      </div>
      <AllBids result={result} />
    </Card>
  );
}
