import { useCallback, useEffect, useState } from "react";
import { about, aboutRound, api, reply } from "./client";
import { useLoad } from "./hooks";
import type { Access, Auction, RoundResult, Seat } from "./types";

export interface LadderStep {
  round: number;
  level: number;
  revenue: string | null;
  cost?: string | null;
}

interface Feed {
  auction?: Auction;
  connected: boolean;
  refusal?: string;
  /** Why connecting fails for now. */
  trouble?: string;
  /** The server's clock minus `performance.now()`, which the device's own clock cannot disturb. */
  clockOffset: number;
  ladder: LadderStep[];
}

export interface Live extends Feed {
  auction: Auction;
  access: Access;
  refresh: () => Promise<void>;
  /** The bidder whose page the auctioneer is looking at. `access` is then the auctioneer's. */
  standingInFor?: string;
}

/** After any other close, another attempt may succeed. */
const REFUSALS = [4401, 4403, 4404];
const TOO_MANY_WINDOWS = 4429;

type Message = { type: string; now: string; state?: Auction; seat?: Seat } & LadderStep;

/** An event's state lacks what never changes, and any optional part that is no longer set. */
const merged = (old: Auction | undefined, state: Auction) =>
  old && old.version > state.version ? old : { ...old, next_round: undefined, ...state };

function afterMessage(feed: Feed, message: Message): Feed {
  const { auction } = feed;
  if (message.type === "snapshot") {
    const clockOffset = Date.parse(message.now) - performance.now();
    return { ...feed, auction: message.state, connected: true, clockOffset };
  }
  if (message.type === "level_completed") {
    const earlier = feed.ladder.filter((s) => s.round === message.round && s.level < message.level);
    return { ...feed, ladder: [...earlier, message] };
  }
  if (message.state) return { ...feed, auction: merged(auction, message.state) };
  const { seat } = message;
  if (!seat || !auction?.bidders) return feed;
  const bidders = auction.bidders.map((other) => (other.id === seat.id ? seat : other));
  return { ...feed, auction: { ...auction, bidders } };
}

/** Follows one auction over its websocket, and reconnects by itself. */
export function useLive({ id, token }: Access) {
  const [feed, setFeed] = useState<Feed>({ connected: false, clockOffset: 0, ladder: [] });

  useEffect(() => {
    let socket: WebSocket;
    let timer: number;
    let failures = 0;
    const hangUp = () => {
      clearTimeout(timer);
      if (!socket) return;
      socket.onmessage = socket.onclose = null;
      socket.close();
    };
    const connect = () => {
      hangUp();
      socket = new WebSocket(`${location.origin.replace("http", "ws")}/api/auctions/${id}/live`);
      socket.onopen = () => socket.send(JSON.stringify({ token }));
      socket.onmessage = ({ data }) => {
        failures = 0;
        setFeed((old) => afterMessage(old, JSON.parse(data)));
      };
      socket.onclose = ({ code, reason }) => {
        const refusal = REFUSALS.includes(code) ? reason : undefined;
        const trouble = code === TOO_MANY_WINDOWS ? reason : undefined;
        setFeed((old) => ({ ...old, connected: false, refusal, trouble }));
        // Spread out, so that a whole class does not return in the same instant.
        const wait = Math.min(300 * 2 ** failures++, 3000) * (0.5 + Math.random());
        if (refusal === undefined) timer = setTimeout(connect, wait);
      };
    };
    // A phone that slept may hold a dead socket without knowing, and its timers stood still.
    const wake = () => document.visibilityState === "visible" && connect();
    const offline = () => setFeed((old) => ({ ...old, connected: false }));
    const listening = new AbortController();
    document.addEventListener("visibilitychange", wake, listening);
    addEventListener("online", connect, listening);
    addEventListener("offline", offline, listening);
    connect();
    return () => {
      listening.abort();
      hangUp();
    };
  }, [id, token]);

  const refresh = useCallback(async () => {
    const state = await reply(api(token).GET("/api/auctions/{auction_id}", about({ id, token })));
    setFeed((old) => ({ ...old, auction: merged(old.auction, state as Auction) }));
  }, [id, token]);

  return { ...feed, refresh };
}

export const hasEnded = ({ status }: Auction) => status === "closed" || status === "cancelled";

/** The status, looking through a pause. */
export const phaseOf = (auction: Auction) => auction.pause?.during ?? auction.status;

export const lastRound = (auction: Auction) => auction.history.at(-1)?.round;

/** A cleared round. It is fetched again when the end of the auction discloses more of it. */
export function useRound({ auction, access, standingInFor }: Live, number: number | undefined) {
  const key = `${access.id} ${number} ${hasEnded(auction)} ${auction.released}`;
  const { data } = useLoad(number === undefined ? null : key, () => {
    const path = "/api/auctions/{auction_id}/rounds/{number}";
    return reply(api(access.token).GET(path, aboutRound(access, number!)));
  });
  if (!data || data.round !== number) return undefined;
  return standingInFor && auction.rules.disclosure !== "open"
    ? asSeenBy(standingInFor, data)
    : data;
}

/** The auctioneer may know the rest, but must not read it out to a bidder on the phone. */
const asSeenBy = (bidder: string, result: RoundResult): RoundResult => ({
  ...result,
  winners: result.winners.map((bid) => (bid.bidder === bidder ? bid : { ...bid, bidder: null })),
  bids: result.bids.filter((bid) => bid.bidder === bidder),
});
