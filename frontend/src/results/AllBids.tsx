import type { RoundResult } from "../api/types";
import { Money, Package } from "../ui/sale";
import { sideIn } from "../ui/sides";
import { Table } from "../ui/Table";
import { nameIn } from "./Allocation";
import { Fate } from "./Outcome";

export function AllBids({ result, you }: { result: RoundResult; you?: string }) {
  return (
    <details>
      <summary>
        {result.bids.every(({ bidder }) => bidder === you) ? "Your" : "All"} bids (
        {result.bids.length})
      </summary>
      <Table
        label="All bids"
        rows={result.bids}
        columns={[
          { title: "Bidder", cell: (bid) => nameIn(result, bid.bidder!) },
          { title: "Lots", cell: (bid) => <Package of={bid} /> },
          result.bids.some((bid) => bid.priority) && {
            title: "Rank",
            optional: true,
            numeric: true,
            cell: (bid) => bid.priority ?? "–",
          },
          { title: "Bid", numeric: true, cell: (bid) => <Money of={bid.amount} /> },
          { title: "Outcome", cell: (bid) => <Fate bid={bid} side={sideIn(result)} /> },
        ]}
      />
    </details>
  );
}
