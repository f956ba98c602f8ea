/** All that the parts of a bidder's page share. */
import { useContext, useEffect, useEffectEvent, useState } from "react";
import { messageOf } from "../api/client";
import { useLoad } from "../api/hooks";
import { lastRound, useRound, type Live } from "../api/live";
import { useRemembered } from "../api/storage";
import type { Goods, Review } from "../api/types";
import type { Typed } from "../ui/amounts";
import { goodsIn, samePackage } from "../ui/format";
import { sideOf } from "../ui/sides";
import { useDraft, type Draft } from "./draft";
import { bidsOf, newLine, offerOf, type Line } from "./lines";
import { useDisplaced, useMissed } from "./missed";
import { useProxy } from "./proxy";
import { biddingRound, canDraft, check, submit } from "./sheets";
import { ValuesContext } from "./values";

/** The bid in the making. It is stored as it is typed, so nothing but its writer drops it. */
export interface Making {
  round: number;
  revision: number;
  items: string[];
  counts?: Record<string, Typed>;
  /** Until something is typed, the amount follows what is asked. */
  typed?: Typed;
  /** How many lots were picked then. */
  typedFor?: number;
  /** What to start from in the place of that. */
  suggested?: string;
  group?: string | null;
  byProxy?: boolean;
  editing?: Line;
}

type Started = Omit<Making, "round" | "revision">;

/** The server's latest word on the draft, with the lines that it was about. */
export interface Verdict {
  lines: Line[];
  review: Review;
}

function useMaking(storageKey: string, { auction }: Live) {
  const [stored, save] = useRemembered<Making>(`${storageKey}:making`);
  const [warned, setWarned] = useState(false);
  const round = biddingRound(auction);
  // An edit of the auction's draft may have removed a lot.
  const making = stored && {
    ...stored,
    items: stored.items.filter((id) => auction.items.some((item) => item.id === id)),
  };
  const set = (next: Started | null) => {
    setWarned(false);
    save(
      next && (next.items.length || next.typed?.text)
        ? { ...next, round, revision: auction.revision }
        : null,
    );
  };
  const start = (next: Started) =>
    making?.typed?.text && making.items.length
      ? setWarned(true)
      : set({ ...next, typed: making?.typed });
  return {
    making,
    /** True after a tap that would have thrown a typed amount away. */
    warned,
    isOutdated: !!making && making.revision !== auction.revision,
    set,
    open(goods: Goods, more: Partial<Making> = {}) {
      const counts = Object.entries(goodsIn(goods).quantities ?? {});
      const typedCounts = counts.map(([item, count]) => [item, { text: `${count}` }]);
      start({ items: goods.items, counts: Object.fromEntries(typedCounts), ...more });
    },
    toggle(id: string) {
      if (making?.items.includes(id))
        set({ ...making, suggested: undefined, items: making.items.filter((each) => each !== id) });
      else if (making && auction.rules.max_priority)
        set({ ...making, suggested: undefined, items: [...making.items, id] });
      else start({ items: [id] });
    },
  };
}

/** In a class every change is sent at once, and saying "done" is an act of its own. */
function useSending(live: Live, draft: Draft, isReady: boolean) {
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<{ of: string; text: string }>();
  const you = live.auction.you!;
  const content = JSON.stringify([live.auction.round, you.receipt, bidsOf(draft.lines)]);
  const error = failure?.of === content ? failure.text : undefined;
  const send = async (done: boolean) => {
    setBusy(true);
    setFailure(undefined);
    await submit(live, draft, done).catch((cause) =>
      setFailure({ of: content, text: messageOf(cause) }),
    );
    setBusy(false);
  };
  const sendChanges = useEffectEvent(() =>
    send(you.submitted && !you.submitted_by_proxy && !you.submitted_by_robot),
  );
  const isDue = isReady && draft.changed && !draft.conflict && !busy && !error;
  useEffect(() => {
    const timer = isDue ? setTimeout(sendChanges) : undefined;
    return () => clearTimeout(timer);
  }, [isDue, content]);
  return { send, busy, error };
}

export function useSeat(live: Live, seatKey: string) {
  const { auction } = live;
  const you = auction.you!;
  const [round, storageKey] = [biddingRound(auction), `draft:${seatKey}:${auction.id}`];
  const draft = useDraft(storageKey, round, live);
  const inClass = useContext(ValuesContext) !== null;
  const bids = bidsOf(draft.lines);
  const asked = JSON.stringify([
    round,
    auction.status,
    auction.revision,
    you.choice,
    bids,
    draft.limits,
  ]);
  const checked = useLoad(
    canDraft(auction) && live.connected ? asked : null,
    async () => ({ round, lines: draft.lines, review: await check(live, bids, draft.limits) }),
    { delayMs: 150 },
  );
  const verdict: Verdict | undefined = checked.data?.round === round ? checked.data : undefined;
  const hasUnits = (goods: Goods) =>
    auction.items.some(({ id, quantity }) => quantity > 1 && goods.items.includes(id));

  /** The line that a new bid takes the place of. Bids on several units add up instead. */
  const lineFor = (goods: Goods, group?: string | null) =>
    draft.lines.find(
      (line) =>
        samePackage(line, goods) &&
        !hasUnits(goods) &&
        (group === undefined || line.group === group),
    );

  /** The sheet with `bid` on it, in the place of `old` if that is still there. */
  const linesWith = (bid: Omit<Line, "key">, old?: Line) => {
    const line = newLine(bid);
    const edited = old && draft.lines.find((each) => offerOf(each) === offerOf(old));
    const rival = lineFor(bid, bid.group);
    const replaced = edited ?? rival;
    const lines = replaced
      ? draft.lines
          .filter((each) => each === replaced || each !== rival)
          .map((each) => (each === replaced ? line : each))
      : [...draft.lines, line];
    return { line, lines };
  };

  return {
    live,
    auction,
    you,
    side: sideOf(auction),
    inClass,
    draft,
    verdict,
    lineFor,
    linesWith,
    missed: useMissed(live, draft),
    displaced: useDisplaced(storageKey, live, draft),
    mustAccept: !!auction.conditions && !you.accepted_at,
    result: useRound(live, lastRound(auction)),
    maker: useMaking(storageKey, live),
    proxy: useProxy(live),
    sending: useSending(live, draft, inClass && auction.status === "open" && live.connected),
  };
}

export type Seat = ReturnType<typeof useSeat>;
