import type { ReactNode } from "react";
import type { Live } from "../api/live";
import type { JudgedBid, RoundResult } from "../api/types";
import { money } from "../ui/format";
import { Badge, Card } from "../ui/parts";
import { RevenueByLevel } from "./charts";

export function Figures({ figures }: { figures: [string, ReactNode][] }) {
  return (
    <dl className="figures">
      {figures.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function RoundFigures({ result }: { result: RoundResult }) {
  return (
    <Figures
      figures={[
        ["Revenue", money(result.revenue)],
        ["Level reached", `${result.level_reached} of ${result.level_count}`],
        ["Level needed", result.level_needed],
      ]}
    />
  );
}

const FATES = {
  won: ["good", "✓ Won", "It is part of the combination with the greatest revenue."],
  outbid: ["warn", "Outbid", "Other bids earn at least as much without it."],
  tied: ["warn", "Lost a tie", "An equal bid was standing, ranked earlier, or won the lottery."],
  own_bid_won: ["plain", "Not chosen", "Another of your bids won in its place."],
  beyond_level: [
    "bad",
    "Not counted",
    "Its priority was beyond the level reached. Rank it higher.",
  ],
} as const;

export function Fate({ bid, explained }: { bid: JudgedBid; explained?: boolean }) {
  const [tone, name, reason] = FATES[bid.fate];
  return (
    <>
      <Badge tone={tone}>{name}</Badge> {explained && <small>{reason}</small>}
    </>
  );
}

export function LadderProgress({ live: { auction, ladder } }: { live: Live }) {
  if (auction.status !== "clearing") return null;
  const steps = ladder.filter((step) => step.round === auction.round);
  const top = steps.at(-1);
  return (
    <Card title="Climbing the ladder">
      <progress aria-label="Finding the winners" />
      <p>
        {top ? `Level ${top.level} is proven` : "Starting with the bids that are always counted"}
        {top?.revenue && `, with revenue ${money(top.revenue)}`}. The climb takes up to{" "}
        {auction.rules.deadline_seconds} seconds.
      </p>
      <RevenueByLevel levels={steps} />
    </Card>
  );
}
