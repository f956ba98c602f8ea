import type { JudgedBid, RoundResult } from "../api/types";
import { sum } from "../ui/amounts";
import { Badge, Notice, Pairs } from "../ui/parts";
import { useMoney } from "../ui/sale";
import { sideIn, totalOf, type Side } from "../ui/sides";

/** What changes hands comes first, and the sum of the winning bids only where it differs. */
export function totalsOf(result: RoundResult): [name: string, amount: string][] {
  const [side, offered] = [sideIn(result), totalOf(result)!];
  const bids: [string, string] = ["Sum of winning bids", offered];
  if (result.winners.some((bid) => bid.bidder === null)) return [bids];
  const paid = result.winners.length ? sum(Object.values(result.payments)) : offered;
  return Number(paid) === Number(offered) ? [[side.total, offered]] : [[side.total, paid], bids];
}

export function RoundFigures({ result }: { result: RoundResult }) {
  const money = useMoney();
  const totals = totalsOf(result);
  if (result.saving)
    totals.push([totals.length > 1 ? "Bids below the ceilings" : "Saving", result.saving]);
  return (
    <>
      <Pairs look="figures" of={totals.map(([name, amount]) => [name, money(amount)])} />
      {result.complete ? (
        <small>Every bid was counted.</small>
      ) : (
        <Notice tone="warn">
          Not every bid was counted. Time ran out after rank {result.level_reached} of{" "}
          {result.level_count}, which left out every bidder's packages of a later rank.
        </Notice>
      )}
      {result.with_preferences && (
        <small>
          Bids were compared with the auctioneer's preferences or adjustments, so the{" "}
          {sideIn(result).best} amount need not win.
        </small>
      )}
    </>
  );
}

export const fateOf = ({ fate, limit }: JudgedBid, side: Side) =>
  (
    ({
      won: ["good", "Won", "It is part of the best combination."],
      outbid: ["warn", side.beaten, "Other bids do at least as well without it."],
      tied: ["warn", "Lost a tie", "An equal bid came first, or won the lottery."],
      own_bid_won: ["plain", "Not chosen", "Another of your bids won in its place."],
      beyond_level: [
        "bad",
        "Not counted",
        "Time ran out before its rank was reached. Rank it higher.",
      ],
      barred: ["bad", "Barred", `By itself it breaks the limit “${limit}”.`],
      no_room: ["warn", "Past a limit", `“${limit}” has no room for it beside the winners.`],
      no_gain: ["bad", `Past the ${side.bound}`, "Leaving its lots alone is better."],
    }) as const
  )[fate];

export function Fate({ bid, side }: { bid: JudgedBid; side: Side }) {
  const [tone, name] = fateOf(bid, side);
  return <Badge tone={tone}>{name}</Badge>;
}
