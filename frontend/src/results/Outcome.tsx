import type { ReactNode } from "react";
import type { Live } from "../api/live";
import type { JudgedBid, RoundResult } from "../api/types";
import { money } from "../ui/format";
import { Badge, Card, Notice } from "../ui/parts";
import { sideIn, totalOf, type Side } from "../ui/sides";
import { TotalByLevel } from "./charts";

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
  const figures: [string, ReactNode][] = [[sideIn(result).total, money(totalOf(result))]];
  if (result.saving) figures.push(["Saving", money(result.saving)]);
  return (
    <>
      {result.complete ? (
        <small>Every bid was counted.</small>
      ) : (
        <Notice tone="warn">
          Not every bid was counted. The deadline came at level {result.level_reached}, which left
          out the bids of a higher priority.
        </Notice>
      )}
      {result.with_preferences && (
        <small>
          Bids were compared with the auctioneer's preferences or adjustments, so the{" "}
          {sideIn(result).best} amount need not win.
        </small>
      )}
      <Figures
        figures={[
          ...figures,
          ["Level reached", `${result.level_reached} of ${result.level_count}`],
          ["Level needed", result.level_needed],
        ]}
      />
    </>
  );
}

const fatesOf = (side: Side, limit?: string | null) =>
  ({
    won: ["good", "✓ Won", "It is part of the best combination."],
    outbid: ["warn", side.beaten, "Other bids do at least as well without it."],
    tied: ["warn", "Lost a tie", "An equal bid was standing, ranked earlier, or won the lottery."],
    own_bid_won: ["plain", "Not chosen", "Another of your bids won in its place."],
    beyond_level: [
      "bad",
      "Not counted",
      "Its priority was beyond the level reached. Rank it higher.",
    ],
    barred: ["bad", "Barred", `By itself it breaks the limit “${limit}”.`],
    no_room: ["warn", "Past a limit", `“${limit}” has no room for it beside the winners.`],
    no_gain: ["bad", `Past the ${side.bound}`, "Leaving its items alone is better."],
  }) as const;

export function Fate(props: { bid: JudgedBid; side: Side; explained?: boolean }) {
  const [tone, name, reason] = fatesOf(props.side, props.bid.limit)[props.bid.fate];
  return (
    <>
      <Badge tone={tone}>{name}</Badge> {props.explained && <small>{reason}</small>}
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
        {top && totalOf(top) && `, with ${sideIn(top).total.toLowerCase()} ${money(totalOf(top))}`}.
        The climb takes up to {auction.rules.deadline_seconds} seconds.
      </p>
      <TotalByLevel levels={steps} />
    </Card>
  );
}
