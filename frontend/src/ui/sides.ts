/** A seller's words, and a buyer's. */
import Big from "big.js";
import type { Auction, Schemas } from "../api/types";

const SELL = {
  buys: false,
  total: "Revenue",
  left: "Unsold",
  bound: "reserve",
  asked: "Minimum",
  improve: "Raise",
  improved: "Raised",
  best: "highest",
  better: "higher",
  worse: "below",
  beyond: "above",
  pays: "Pays",
  youPay: "pay",
  beaten: "Outbid",
  upTo: "up to",
  asFarAs: "as low as",
  suspicious: "That is ten times the minimum or more.",
};

export type Side = typeof SELL;

const BUY: Side = {
  buys: true,
  total: "Cost",
  left: "Unbought",
  bound: "ceiling",
  asked: "Maximum",
  improve: "Lower",
  improved: "Lowered",
  best: "lowest",
  better: "lower",
  worse: "above",
  beyond: "below",
  pays: "Is paid",
  youPay: "are paid",
  beaten: "Undercut",
  upTo: "down to",
  asFarAs: "as high as",
  suspicious: "That is a tenth of the maximum or less.",
};

interface Totalled {
  revenue?: string | null;
  cost?: string | null;
}

export const sideOf = (auction: Auction) => (auction.rules.direction === "buy" ? BUY : SELL);

/** A purchase has a cost where a sale has a revenue. */
export const sideIn = (figures: Totalled) => (figures.cost ? BUY : SELL);

export const totalOf = (figures: Totalled) => figures.cost ?? figures.revenue;

/** The worst that a new bid may offer. In a purchase there may be no such amount left. */
export const askedIn = (terms?: Schemas["BidReview"]) =>
  Number(terms?.maximum) > 0 ? terms!.maximum! : (terms?.minimum ?? undefined);

export const finestIn = (terms?: Schemas["BidReview"]) =>
  terms?.fine_maximum ?? terms?.fine_minimum ?? undefined;

export const reaches = (side: Side, amount: string, asked: string) =>
  side.buys ? Big(amount).lte(asked) : Big(amount).gte(asked);
