import type { components } from "./schema";

export type Schemas = components["schemas"];
export type Item = Required<Schemas["Item-Output"]>;
export type Rules = Required<Schemas["Rules-Output"]>;
export type Auction = Omit<Schemas["AuctionDetail"], "items" | "rules"> & {
  items: Item[];
  rules: Rules;
};
export type You = Schemas["OwnView"];
export type Seat = Schemas["SeatView"];
export type Bid = Schemas["BidView"];
export type JudgedBid = Schemas["JudgedBid"];
export type RoundResult = Schemas["RoundView"];
export type SheetBid = Schemas["BidBody"];
export type Review = Schemas["SheetReview"];

/** What a bid asks for. An item with no quantity is wanted once. */
export interface Goods {
  items: string[];
  quantities?: Record<string, number> | null;
}

/** Who is asking about which auction. */
export interface Access {
  id: string;
  token: string;
}
