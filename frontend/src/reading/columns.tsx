/** How a table shows each kind of row. A column that no row uses is left out. */
import type { Schemas } from "../api/types";
import { written } from "../ui/amounts";
import { LotLink, Money, Package } from "../ui/sale";
import type { Column } from "../ui/Table";

export type Columns<Row> = (rows: Row[]) => (Column<Row> | false)[];

type AnyBid = Schemas["BidView"] | Schemas["Bid-Output"];
type AnyItem = Schemas["Item-Input"];
type AnyBidder = Schemas["Bidder-Input"];

export const bidColumns: Columns<AnyBid> = (bids) => [
  bids.some((bid) => bid.bidder) && { title: "Bidder", cell: (bid) => bid.bidder },
  { title: "Lots", cell: (bid) => <Package of={bid} /> },
  { title: "Amount", cell: (bid) => <Money of={bid.amount} />, numeric: true },
  bids.some((bid) => bid.adjustment) && {
    title: "Adjustment",
    cell: (bid) => <Money of={bid.adjustment} />,
    numeric: true,
  },
  bids.some((bid) => bid.priority) && {
    title: "Rank",
    cell: (bid) => bid.priority,
    numeric: true,
    optional: true,
  },
  bids.some((bid) => bid.group) && { title: "Group", cell: (bid) => bid.group },
];

export const itemColumns = (
  items: AnyItem[],
  buys = items.some((item) => item.ceiling),
): (Column<AnyItem> | false)[] => [
  {
    title: "Lot",
    cell: (item) => (
      <>
        <b>{item.id}</b> {item.name}
        {(item.description || item.link) && (
          <small>
            {item.description} <LotLink item={item} />
          </small>
        )}
      </>
    ),
  },
  buys
    ? {
        title: "Ceiling",
        cell: (item) => (item.ceiling ? <Money of={item.ceiling} /> : "None"),
        numeric: true,
      }
    : {
        title: "Reserve",
        cell: (item) => (Number(item.reserve) ? <Money of={item.reserve} /> : "None"),
        numeric: true,
      },
  items.some(({ quantity = 1 }) => quantity !== 1) && {
    title: "Quantity",
    cell: (item) => written(item.quantity ?? 1),
    numeric: true,
  },
  items.some(({ units = 1 }) => units !== 1) && {
    title: "Units",
    cell: (item) => written(item.units ?? 1),
    numeric: true,
    optional: true,
  },
];

const BIDDER_FIGURES = [
  ["eligibility", "Eligibility"],
  ["max_items", "Most lots"],
  ["preference", "Preference, %"],
  ["credit", "Credit, %"],
  ["credit_cap", "Credit cap"],
] as const;

export const bidderColumns: Columns<AnyBidder> = (bidders) => [
  { title: "Bidder", cell: (bidder) => bidder.id },
  ...BIDDER_FIGURES.map(
    ([key, title]) =>
      bidders.some((bidder) => (bidder[key] ?? null) !== null) && {
        title,
        cell: (bidder: AnyBidder) => written(bidder[key]),
        numeric: true,
      },
  ),
];

export const namesIn = (names?: string[] | string | null) =>
  typeof names === "string" ? [names] : (names ?? []);

export const limitColumns: Columns<Schemas["LimitBody"]> = () => [
  { title: "Limit", cell: (limit) => limit.name },
  {
    title: "At most",
    cell: ({ most, measure }) =>
      measure === "money" ? (
        <Money of={most} />
      ) : (
        `${written(most)} ${measure === "items" ? "lots" : measure}`
      ),
  },
  {
    title: "For",
    cell: (limit) =>
      namesIn(limit.bidders).join(" + ") || (limit.measure === "winners" ? "All" : "Each"),
  },
  { title: "Of", optional: true, cell: (limit) => namesIn(limit.items).join(" + ") || "All lots" },
];
