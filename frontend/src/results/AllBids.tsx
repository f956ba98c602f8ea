import type { RoundResult } from "../api/types";
import { money } from "../ui/format";
import { Package } from "../ui/parts";
import { sideIn } from "../ui/sides";
import { Table } from "../ui/Table";
import { nameIn } from "./Allocation";
import { Fate } from "./Outcome";

export function AllBids({ result }: { result: RoundResult }) {
  return (
    <details>
      <summary>All bids ({result.bids.length})</summary>
      <Table
        label="All bids"
        rows={result.bids}
        columns={[
          { title: "Bidder", cell: (bid) => nameIn(result, bid.bidder!) },
          { title: "Items", cell: (bid) => <Package of={bid} /> },
          { title: "Priority", numeric: true, cell: (bid) => bid.priority ?? "–" },
          { title: "Bid", numeric: true, cell: (bid) => money(bid.amount) },
          { title: "Outcome", cell: (bid) => <Fate bid={bid} side={sideIn(result)} /> },
        ]}
      />
    </details>
  );
}
