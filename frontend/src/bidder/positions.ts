import { sizeOf } from "../ui/format";
import { notIn, type Line } from "./lines";
import type { Seat } from "./seat";
import { canDraft } from "./sheets";

/** For each lot, this bidder's part in it. */
export function positionsOf({ you, draft, result, proxy, auction }: Seat) {
  const byItem = <Bid extends { items: string[] }>(bids: Bid[]) =>
    new Map([...bids].reverse().flatMap((bid) => bid.items.map((id) => [id, bid] as const)));
  const own = result?.bids.filter((bid) => bid.bidder === you.bidder) ?? [];
  const lines = canDraft(auction) || auction.status === "clearing" ? draft.lines : [];
  const lost = own.map((bid) => ({ ...bid, key: "", ranked: false }));
  const fresh = notIn(lines, lost);
  const singlesFirst = (some: Line[]) =>
    [...some].sort((a, b) => Number(sizeOf(a) > 1) - Number(sizeOf(b) > 1));
  return {
    held: byItem(auction.status === "cancelled" ? [] : you.standing),
    bid: byItem(singlesFirst(fresh)),
    unsent: new Set(notIn(lines, draft.counted.lines)),
    lost: byItem(own.filter(({ fate }) => fate !== "won" && fate !== "own_bid_won")),
    limited: byItem(proxy.limits),
  };
}

export type Positions = ReturnType<typeof positionsOf>;

export const priceWord = ({ auction, side }: Seat) =>
  auction.history.length ? "price" : side.bound;
