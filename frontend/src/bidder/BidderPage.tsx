import { useState, type ReactNode } from "react";
import { useLoad } from "../api/hooks";
import { hasEnded, useRound, type Live } from "../api/live";
import type { Goods } from "../api/types";
import { Files } from "../results/Files";
import { LadderProgress } from "../results/Outcome";
import { Limits } from "../ui/Limits";
import { StatusBar } from "../ui/LivePage";
import { Notice, Page } from "../ui/parts";
import { sideOf } from "../ui/sides";
import { Activity } from "./Activity";
import { Builder } from "./Builder";
import { bidsOf, limitsOf, useDraft, type Draft } from "./draft";
import { OwnLimits } from "./OwnLimits";
import { OwnResult } from "./OwnResult";
import { ProxyCard } from "./ProxyCard";
import { Sheet } from "./Sheet";
import { biddingRound, canDraft, check } from "./sheets";
import { SubmitBar } from "./SubmitBar";
import { ValuesCard } from "./values";

interface Props {
  live: Live;
  seatKey: string;
  children?: ReactNode;
}

export function Bidder({ live, seatKey, children }: Props) {
  const { auction } = live;
  const you = auction.you!;
  const round = biddingRound(auction);
  const draft = useDraft(`draft:${seatKey}:${auction.id}`, round, you);
  const [selected, setSelected] = useState<Goods>({ items: [] });
  const side = sideOf(auction);
  const drafting = canDraft(auction);

  const bids = bidsOf(draft.lines);
  const limits = limitsOf(draft.limits);
  const asked = JSON.stringify([round, auction.status, you.choice, bids, limits]);
  const checked = useLoad(
    drafting && live.connected ? asked : null,
    async () => ({ round, lines: draft.lines, review: await check(live, bids, limits) }),
    { delayMs: 150 },
  );
  const verdict = checked.data?.round === round ? checked.data : undefined;

  return (
    <Page title={auction.name} corner={<strong className="who">{you.name ?? you.bidder}</strong>}>
      <StatusBar live={live} />
      {children}
      <MissedNotice live={live} draft={draft} />
      {you.sheet_sealed && (
        <Notice tone="warn">
          What was submitted with your earlier link still counts, but cannot be shown. Submitting a
          sheet now replaces it.
        </Notice>
      )}
      {drafting && auction.format === "rounds" && auction.final_round === round && (
        <Notice tone="warn">
          Round {round} is the last. It works like a sealed bid: you can be{" "}
          {side.beaten.toLowerCase()} with no chance to reply, and you {side.youPay} what you bid.
        </Notice>
      )}
      <LadderProgress live={live} />
      {!drafting && <OwnResult live={live} />}
      {drafting && (
        <div className="halves">
          <div className="stack">
            <OwnResult live={live} draft={draft} />
            <Limits auction={auction} />
            <Builder live={live} draft={draft} selected={selected} onSelect={setSelected} />
            {auction.format === "rounds" && auction.rules.proxies && (
              <ProxyCard live={live} draft={draft} selected={selected} onSelect={setSelected} />
            )}
          </div>
          <div className="stack">
            <ValuesCard live={live} draft={draft} />
            <Sheet live={live} draft={draft} verdict={verdict} />
            {auction.rules.own_limits && <OwnLimits live={live} draft={draft} />}
            {auction.format === "rounds" && <Activity live={live} review={verdict?.review} />}
          </div>
        </div>
      )}
      <Files live={live} />
      {!hasEnded(auction) && <SubmitBar live={live} draft={draft} />}
    </Page>
  );
}

/** A sheet that was on its way at the close may have counted; the round's result says whether. */
function MissedNotice({ live, draft }: { live: Live; draft: Draft }) {
  const { missed } = draft;
  const cleared = live.auction.history.some(({ round }) => round === missed?.round);
  const result = useRound(live, cleared && missed?.sequence ? missed.round : undefined);
  if (!missed) return null;
  const undecided = cleared ? !result : missed.round === live.auction.round;
  if (missed.sequence && (undecided || result?.sequence === missed.sequence)) return null;
  return (
    <Notice tone="warn">
      You had unsubmitted changes when round {missed.round} closed. They did not count.{" "}
      <button className="link" onClick={draft.discard}>
        Dismiss
      </button>
    </Notice>
  );
}
