/** Asking the server about a sheet, and handing one in. */
import { aboutRound, api, ApiError, reply } from "../api/client";
import { phaseOf, type Live } from "../api/live";
import type { Auction, Goods, SheetBid } from "../api/types";
import { goodsIn } from "../ui/format";
import type { OwnLimit } from "./draft";

const ATTEMPTS = 6;
const ATTEMPT_MS = 8000;

/** The round that a sheet written now is for. */
export const biddingRound = (auction: Auction) =>
  phaseOf(auction) === "open" ? auction.round : auction.round + 1;

export const canDraft = (auction: Auction) => ["draft", "open", "break"].includes(phaseOf(auction));

export async function check({ access, auction }: Live, bids: SheetBid[], limits?: OwnLimit[]) {
  const request = { ...aboutRound(access, biddingRound(auction)), body: { bids, limits } };
  const { POST } = api(access.token);
  const review = await reply(POST("/api/auctions/{auction_id}/rounds/{number}/check", request));
  if ("bids" in review) return review;
  throw new Error(review.problems[0]!.detail);
}

/** What the rules say of a bid on these items, whatever its amount. */
export async function quote(live: Live, goods: Goods) {
  return (await check(live, [{ ...goodsIn(goods), amount: "1" }])).bids[0]!;
}

/** The server's time rises across tabs and reloads. Retries repeat it, so they count once. */
export function nextSequence({ auction, clockOffset }: Live): number {
  return Math.max(Math.round(performance.now() + clockOffset), (auction.you?.sequence ?? 0) + 1);
}

export async function submit(
  { access, auction }: Live,
  bids: SheetBid[],
  limits: OwnLimit[],
  sequence: number,
) {
  const request = { ...aboutRound(access, auction.round), body: { bids, limits, sequence } };
  const { PUT } = api(access.token, ATTEMPT_MS);
  for (let attempt = 1; ; attempt++) {
    try {
      return await reply(PUT("/api/auctions/{auction_id}/rounds/{number}/sheet", request));
    } catch (error) {
      if (!(error instanceof ApiError && error.worthRetrying)) throw error;
      if (attempt === ATTEMPTS) {
        throw new Error("No receipt came, so this sheet may not have arrived. Submit it again.", {
          cause: error,
        });
      }
      await new Promise((resolve) => setTimeout(resolve, 500 * attempt));
    }
  }
}
