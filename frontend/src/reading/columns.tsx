/** How a preview shows each kind of row. */
import type { Schemas } from "../api/types";
import { money } from "../ui/format";
import { Package } from "../ui/parts";
import type { Column } from "../ui/Table";

export type Columns<Row> = (rows: Row[]) => (Column<Row> | false)[];

type AnyBid = Schemas["BidView"] | Schemas["Bid-Output"];

export const bidColumns: Columns<AnyBid> = (bids) => [
  bids.some((bid) => bid.bidder) && { title: "Bidder", cell: (bid) => bid.bidder },
  { title: "Lots", cell: (bid) => <Package of={bid} /> },
  { title: "Amount", cell: (bid) => money(bid.amount), numeric: true },
  bids.some((bid) => bid.adjustment) && {
    title: "Adjustment",
    cell: (bid) => money(bid.adjustment),
    numeric: true,
  },
  bids.some((bid) => bid.priority) && {
    title: "Priority",
    cell: (bid) => bid.priority,
    numeric: true,
    optional: true,
  },
  bids.some((bid) => bid.group) && { title: "Group", cell: (bid) => bid.group },
];

export const itemColumns: Columns<Schemas["Item-Output"]> = (items) => [
  { title: "Item", cell: (item) => item.id },
  items.some((item) => item.name) && { title: "Name", cell: (item) => item.name },
  items.some((item) => item.ceiling)
    ? { title: "Ceiling", cell: (item) => money(item.ceiling), numeric: true }
    : { title: "Reserve", cell: (item) => money(item.reserve), numeric: true },
  items.some((item) => item.quantity !== 1) && {
    title: "Quantity",
    cell: (item) => money(item.quantity),
    numeric: true,
  },
  { title: "Units", cell: (item) => item.units, numeric: true, optional: true },
];

export const bidderColumns: Columns<Schemas["Bidder-Output"]> = (bidders) => [
  { title: "Bidder", cell: (bidder) => bidder.id },
  { title: "Eligibility", cell: (bidder) => money(bidder.eligibility), numeric: true },
  { title: "Most items", cell: (bidder) => money(bidder.max_items), numeric: true },
  ...(
    [
      ["preference", "Preference, %"],
      ["credit", "Credit, %"],
      ["credit_cap", "Credit cap"],
    ] as const
  ).map(
    ([key, title]) =>
      bidders.some((bidder) => bidder[key]) && {
        title,
        cell: (bidder: Schemas["Bidder-Output"]) => money(bidder[key]),
        numeric: true,
      },
  ),
];

export const limitColumns: Columns<Schemas["Limit"]> = () => [
  { title: "Limit", cell: (limit) => limit.name },
  { title: "At most", cell: (limit) => `${money(limit.most)} ${limit.measure}` },
  {
    title: "For",
    cell: (limit) => limit.bidders?.join(" + ") || (limit.measure === "winners" ? "All" : "Each"),
  },
  { title: "Of", cell: (limit) => limit.items?.join(" + ") || "All items" },
];
