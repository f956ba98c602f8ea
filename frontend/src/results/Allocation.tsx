import type { Item, RoundResult } from "../api/types";
import { leftIn, money } from "../ui/format";
import { hasMap, ItemMap } from "../ui/ItemMap";
import { Package } from "../ui/parts";
import { sideIn } from "../ui/sides";
import { Table } from "../ui/Table";

export const Mark = ({ number }: { number: number }) => (
  <span className={`mark hue${number % 8}`}>{number + 1}</span>
);

interface MapProps {
  items: Item[];
  label: string;
  /** The number of each sold item's holder. It is printed as well as coloured. */
  holders: Map<string, number>;
  prices?: Record<string, string>;
}

export function HoldersMap({ items, label, holders, prices }: MapProps) {
  if (!hasMap(items)) return null;
  return (
    <ItemMap
      items={items}
      label={label}
      focusable
      cell={(item, style) => {
        const holder = holders.get(item.id);
        const look = holder === undefined ? "unsold" : `held hue${holder % 8}`;
        const price = prices && Object.hasOwn(prices, item.id) ? money(prices[item.id]) : undefined;
        return (
          <div
            key={item.id}
            className={`cell ${look}`}
            style={style}
            title={`${item.id} ${price ?? ""}`}
          >
            <b>{holder === undefined ? "–" : holder + 1}</b>
            <span className="detail">{item.id}</span>
            {price && <span className="detail">{price}</span>}
          </div>
        );
      }}
    />
  );
}

export function nameIn(result: RoundResult, bidder: string): string {
  return Object.hasOwn(result.names, bidder) ? result.names[bidder]! : bidder;
}

/** The winners of a round. Where names are hidden, each winning bid gets a number of its own. */
export function Allocation({ items, result }: { items: Item[]; result: RoundResult }) {
  const { winners } = result;
  if (!winners.length) return <p className="muted">No bid won.</p>;
  const keys = winners.map((bid, at) => bid.bidder ?? at);
  const distinct = [...new Set(keys)];
  const numbers = keys.map((key) => distinct.indexOf(key));
  // A cell has room for one holder, and an item with several units may have more.
  const mapped = hasMap(items) && items.every((item) => item.quantity === 1);
  const holders = new Map(
    winners.flatMap((bid, at) => bid.items.map((item) => [item, numbers[at]!] as const)),
  );
  return (
    <>
      {mapped && (
        <HoldersMap items={items} label="Allocation map" holders={holders} prices={result.prices} />
      )}
      <Table
        label="Winning bids"
        rows={winners}
        pageSize={12}
        columns={[
          mapped && { title: "Map", cell: (_, at) => <Mark number={numbers[at]!} /> },
          winners.some((bid) => bid.bidder !== null) && {
            title: "Winner",
            cell: ({ bidder }) => (bidder === null ? "Another bidder" : nameIn(result, bidder)),
          },
          { title: "Items", cell: (bid) => <Package of={bid} /> },
          { title: "Bid", numeric: true, cell: (bid) => money(bid.amount) },
        ]}
      />
      {leftIn(result).items.length > 0 && (
        <p className="muted">
          {sideIn(result).left}: <Package of={leftIn(result)} />
        </p>
      )}
    </>
  );
}

export function Payments({ result }: { result: RoundResult }) {
  const rows = Object.entries(result.payments);
  if (!rows.length) return null;
  return (
    <Table
      label="Payments"
      rows={rows}
      pageSize={12}
      columns={[
        { title: "Winner", cell: ([bidder]) => nameIn(result, bidder) },
        { title: sideIn(result).pays, numeric: true, cell: ([, amount]) => <b>{money(amount)}</b> },
      ]}
    />
  );
}
