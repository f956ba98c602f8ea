import { about, api, ApiError, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import { hasEnded, type Live } from "../api/live";
import type { Goods, Schemas } from "../api/types";
import { samePackage } from "../ui/format";

type Limit = Schemas["LimitView"];

const PROXY = "/api/auctions/{auction_id}/proxy";
const OVERTAKEN =
  "Your limits were changed on another device, so nothing was saved. They are shown as they now are. Look at them, and try again.";

/** Limits go to the server as soon as they are set, so this holds only what is in force. */
export function useProxy({ auction, access, connected, clockOffset, standingInFor }: Live) {
  const { GET, PUT } = api(access.token);
  const offered = auction.format === "rounds" && auction.rules.proxies && !hasEnded(auction);
  const you = auction.you!;
  const key = JSON.stringify([
    auction.round,
    auction.history.length,
    auction.revision,
    you.receipt,
    clockOffset,
  ]);
  const { data, reload } = useLoad(offered && connected && !standingInFor ? key : null, () =>
    reply(GET(PROXY, about(access))),
  );
  const limits = (offered && data?.bids) || [];
  const save = async (bids: Limit[]) => {
    if (!data) throw new Error("Your limits have not been loaded yet. Try again.");
    try {
      await PUT(PROXY, { ...about(access), body: { bids, replaces: data.revision } });
    } catch (error) {
      const refused = error instanceof ApiError && error.status === 409;
      const now = refused ? await reply(GET(PROXY, about(access))) : data;
      throw now.revision === data.revision ? error : new Error(OVERTAKEN, { cause: error });
    } finally {
      reload();
    }
  };
  const without = (goods: Goods) => limits.filter((limit) => !samePackage(limit, goods));
  return {
    offered: offered && (!standingInFor || auction.status === "draft"),
    limits,
    sealed: !!data?.sealed,
    warnings: (offered && data?.warnings) || [],
    /** It never replaces what its bidder has handed in. */
    waits: !!(you.receipt || you.submitted) && !you.submitted_by_proxy,
    limitOn: (goods: Goods) => limits.find((limit) => samePackage(limit, goods)),
    set: (limit: Limit) => save([...without(limit), limit]),
    withdraw: (goods: Goods) => save(without(goods)),
    stop: () => save([]),
  };
}
