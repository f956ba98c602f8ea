import { useEffect, useState, type ReactNode } from "react";
import { useLoad } from "../api/hooks";
import { staffAccess } from "../api/keys";
import { hasEnded, phaseOf, useLive, type Live } from "../api/live";
import type { Access, Auction } from "../api/types";
import { clockTime, duration } from "./format";
import { Notice, Pending } from "./parts";

type Render = (live: Live) => ReactNode;

export function WithLive({ access, children }: { access: Access; children: Render }) {
  const { auction, ...feed } = useLive(access);
  if (!auction || feed.refusal) return <Pending error={feed.refusal} />;
  return children({ ...feed, auction, access });
}

export function WithStaffLive(props: {
  role: "auctioneer" | "observer";
  id: string;
  children: Render;
}) {
  const { data, error } = useLoad(props.id, () => staffAccess(props.role, props.id));
  return data ? <WithLive access={data}>{props.children}</WithLive> : <Pending error={error} />;
}

export function statusLine(auction: Auction): string {
  const round = auction.format === "sealed" ? "Bidding" : `Round ${auction.round}`;
  return {
    draft: "Not started yet",
    open: `${round} is open`,
    clearing: `${round} is closed: finding the winners`,
    break: `Break before round ${auction.round + 1}`,
    paused: phaseOf(auction) === "break" ? "Paused between rounds" : `${round} is paused`,
    closed: "The auction has closed",
    cancelled: "The auction was cancelled",
  }[auction.status];
}

function Countdown({ live: { auction, clockOffset } }: { live: Live }) {
  const [elapsed, setElapsed] = useState(() => performance.now());
  useEffect(() => {
    const timer = setInterval(() => setElapsed(performance.now()), 200);
    return () => clearInterval(timer);
  }, []);
  const seconds = auction.due_at
    ? (Date.parse(auction.due_at) - clockOffset - elapsed) / 1000
    : auction.pause?.seconds_left;
  if (seconds === null || seconds === undefined) return null;
  const urgent = auction.status === "open" && seconds <= 30;
  return (
    <span className={`countdown ${urgent ? "urgent" : ""}`} role="timer" aria-label="Time left">
      {duration(seconds)}
    </span>
  );
}

const PAUSE_CAUSES = {
  auctioneer: undefined,
  outage:
    "The server could not take bids when time ran out, so the auction is paused. Every sheet with a receipt is safe.",
  clearing_failed: "No result could be proven, so none was published. Resuming tries again.",
  no_bids:
    "Time ran out with no bid at all, so the auction is paused. Resuming gives a full round.",
};

/** The state of the auction and its clock, with anything that everyone must be told. */
export function StatusBar({ live, children }: { live: Live; children?: ReactNode }) {
  const { auction } = live;
  const running = auction.format === "rounds" && !hasEnded(auction);
  const facts = running && [
    `Stage ${auction.stage}`,
    auction.next_stage > auction.stage && `stage ${auction.next_stage} starts next round`,
    auction.final_round && `round ${auction.final_round} is the last`,
    auction.may_be_last &&
      auction.rules.quiet_rounds > 1 &&
      !auction.final_round &&
      "one more quiet round closes the auction",
  ];
  const cause = auction.pause && PAUSE_CAUSES[auction.pause.cause];
  return (
    <>
      <div className={`statusbar ${auction.status}`}>
        <div role="status">
          <strong>{statusLine(auction)}</strong>
          {facts && <small>{facts.filter(Boolean).join(" · ")}</small>}
        </div>
        <Countdown live={live} />
        {children}
      </div>
      {!live.connected && <Notice tone="warn">The connection is lost. Reconnecting…</Notice>}
      {cause && (
        <Notice tone="warn">
          {cause} {auction.pause?.detail}
        </Notice>
      )}
      <Announcements auction={auction} />
    </>
  );
}

function Announcements({ auction }: { auction: Auction }) {
  const [latest, ...earlier] = auction.announcements.toReversed();
  if (!latest) return null;
  return (
    <Notice>
      <strong>Announcement, {clockTime(latest.at)}:</strong> {latest.text}
      {earlier.length > 0 && (
        <details>
          <summary>{earlier.length} earlier</summary>
          {earlier.map(({ at, text }, index) => (
            <p key={index}>
              {clockTime(at)}: {text}
            </p>
          ))}
        </details>
      )}
    </Notice>
  );
}
