import type { Item, RoundResult } from "../api/types";
import { roughly, trimmed } from "../ui/amounts";
import { leftIn, lookUp, naturally } from "../ui/format";
import { LotMap, placesOf } from "../ui/LotMap";
import { Empty } from "../ui/parts";
import { Money, Package, useMoney } from "../ui/sale";
import { sideIn } from "../ui/sides";
import { Table } from "../ui/Table";

const HUES = 8;

export const lookOf = (holder?: number) =>
  holder === undefined ? "won alone" : `won hue${holder % HUES}`;

export const Mark = ({ number }: { number?: number }) =>
  number === undefined ? null : <span className={`mark hue${number % HUES}`}>{number + 1}</span>;

export interface Holding {
  /** The holder's number. It is printed as well as coloured. */
  holder?: number;
  items: string[];
}

interface MapProps {
  items: Item[];
  label: string;
  holdings: Holding[];
  prices?: Record<string, string>;
  fill?: boolean;
}

/** A cell has room for one holder, and an item with several units may have more. */
export const mapOf = (items: Item[]) =>
  items.every((item) => item.quantity === 1) ? placesOf(items) : undefined;

export function HoldersMap({ items, label, holdings, prices, fill }: MapProps) {
  const [places, money] = [mapOf(items), useMoney()];
  if (!places) return null;
  const holdingOf = new Map(
    holdings.flatMap(({ items }, at) => items.map((id) => [id, at] as const)),
  );
  const names = new Map(items.map(({ id, name }) => [id, name]));

  return (
    <LotMap
      places={places}
      label={label}
      fill={fill}
      cell={(id, roomy) => {
        const at = holdingOf.get(id);
        const holder = at === undefined ? undefined : holdings[at]!.holder;
        const price = lookUp(prices, id);
        const spoken = [
          id,
          names.get(id),
          price && money(price),
          at !== undefined && (holder === undefined ? "won by itself" : `winner ${holder + 1}`),
        ];
        return {
          shape: at === undefined ? undefined : `${at}`,
          look: at === undefined ? "free" : lookOf(holder),
          spoken: spoken.filter(Boolean).join(", "),
          lines: [
            id,
            roomy && names.get(id),
            price && <b>{roomy ? money(trimmed(price)) : roughly(price)}</b>,
          ].filter(Boolean),
          mark: holder === undefined ? undefined : holder + 1,
        };
      }}
    />
  );
}

export const nameIn = (result: RoundResult, bidder: string) =>
  lookUp(result.names, bidder) ?? bidder;

/**
 * The winning bids, packages first. Each named winner has a number, and so has each nameless
 * package. Nameless singles have none, which would only be noise.
 */
export function holdingsIn({ winners }: RoundResult) {
  const sorted = [...winners].sort(
    (a, b) =>
      Number(b.items.length > 1) - Number(a.items.length > 1) ||
      naturally(a.items[0]!, b.items[0]!),
  );
  const keys = sorted.map((bid, at) => bid.bidder ?? (bid.items.length > 1 ? at : undefined));
  const numbers = new Map(
    [...new Set(keys.filter((key) => key !== undefined))].map((key, at) => [key, at]),
  );
  return sorted.map((bid, at) => ({
    ...bid,
    holder: keys[at] === undefined ? undefined : numbers.get(keys[at]),
  }));
}

export function Allocation({
  items,
  result,
  you,
}: {
  items: Item[];
  result: RoundResult;
  you?: string;
}) {
  const holdings = holdingsIn(result);
  if (!holdings.length) return <Empty>No bid won.</Empty>;
  const winner = (bidder: string | null) =>
    bidder === null ? "Another bidder" : bidder === you ? <b>You</b> : nameIn(result, bidder);
  return (
    <>
      <HoldersMap items={items} label="Allocation map" holdings={holdings} prices={result.prices} />
      <Table
        label="Winning bids"
        rows={holdings}
        pageSize={12}
        columns={[
          !!mapOf(items) && { title: "Map", cell: ({ holder }) => <Mark number={holder} /> },
          holdings.some((bid) => bid.bidder !== null) && {
            title: "Winner",
            cell: ({ bidder }) => winner(bidder),
          },
          { title: "Lots", cell: (bid) => <Package of={bid} /> },
          { title: "Bid", numeric: true, cell: (bid) => <Money of={bid.amount} /> },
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
  const rows = Object.entries(result.payments).sort(([a], [b]) =>
    naturally(nameIn(result, a), nameIn(result, b)),
  );
  if (!rows.length) return null;
  return (
    <Table
      label="Payments"
      rows={rows}
      pageSize={12}
      columns={[
        { title: "Winner", cell: ([bidder]) => nameIn(result, bidder) },
        {
          title: sideIn(result).pays,
          numeric: true,
          cell: ([, amount]) => (
            <b>
              <Money of={amount} />
            </b>
          ),
        },
      ]}
    />
  );
}
