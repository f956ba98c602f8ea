import type { Live } from "../api/live";
import { Card } from "../ui/parts";
import { useMoney } from "../ui/sale";
import { sideIn, totalOf } from "../ui/sides";
import { length } from "../ui/times";
import { TotalByLevel } from "./charts";

export function LadderProgress({ live: { auction, ladder } }: { live: Live }) {
  const money = useMoney();
  if (auction.status !== "clearing") return null;
  const steps = ladder.filter((step) => step.round === auction.round);
  const top = steps.at(-1);
  return (
    <Card title="Finding the winners">
      <progress aria-label="Finding the winners" />
      <p>
        {top?.level
          ? `Packages down to rank ${top.level} are counted`
          : "Starting with the bids on single lots"}
        {top && totalOf(top) && `, with ${sideIn(top).total.toLowerCase()} ${money(totalOf(top))}`}.
        This takes up to {length(auction.rules.deadline_seconds)}.
      </p>
      <TotalByLevel levels={steps} />
    </Card>
  );
}
