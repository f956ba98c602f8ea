import type { RoundResult, Schemas } from "../api/types";
import { joined, leftIn, packageName } from "../ui/format";
import { written } from "../ui/amounts";
import { Package } from "../ui/sale";
import { sideIn, totalOf } from "../ui/sides";
import { Table } from "../ui/Table";

type Scenario = Schemas["Scenario"];

function winnersIn({ proven, winners }: Scenario): string {
  if (!proven) return "Not proven in time";
  const names = [...new Set(winners.map((bid) => bid.bidder))];
  const won = (name: string) => packageName(joined(winners.filter((bid) => bid.bidder === name)));
  return names.map((name) => `${name}: ${won(name)}`).join("; ") || "Nobody";
}

function lacked(loser: Schemas["LosingBid"], buys: boolean): string {
  if (loser.barred_by) return `Barred by ${loser.barred_by}`;
  if (!loser.counted) return "Not counted";
  if (!loser.proven) return "Not proven in time";
  return loser.wins_at
    ? `At ${written(loser.wins_at)} or ${buys ? "less" : "more"}`
    : "At no amount";
}

export function Comparison({ result }: { result: RoundResult }) {
  if (!result.comparison) return null;
  const { scenarios, losing_bids: losers } = result.comparison;
  const side = sideIn(result);
  return (
    <>
      <h3>The award and its alternatives</h3>
      <Table
        label="Alternatives"
        rows={scenarios}
        columns={[
          { title: "Scenario", cell: (each) => each.name },
          { title: side.total, numeric: true, cell: (each) => written(totalOf(each)) },
          scenarios.some((each) => leftIn(each).items.length) && {
            title: side.left,
            cell: (each) => <Package of={leftIn(each)} />,
          },
          { title: "Winners", cell: winnersIn },
        ]}
      />
      <details>
        <summary>What each losing bid lacked ({losers.length})</summary>
        <Table
          label="Losing bids"
          rows={losers}
          columns={[
            { title: "Bidder", cell: ({ bid }) => bid.bidder },
            { title: "Lots", cell: ({ bid }) => <Package of={bid} /> },
            { title: "Bid", numeric: true, cell: ({ bid }) => written(bid.amount) },
            { title: "It would have won", cell: (loser) => lacked(loser, side.buys) },
          ]}
        />
      </details>
    </>
  );
}
