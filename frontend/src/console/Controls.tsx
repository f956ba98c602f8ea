import { useState } from "react";
import { about, api } from "../api/client";
import { useAction } from "../api/hooks";
import { hasEnded, phaseOf, type Live } from "../api/live";
import { count } from "../ui/format";
import { SelectField, TextField } from "../ui/inputs";
import { StatusBar } from "../ui/LivePage";
import { Card, ConfirmButton, Form, Problem } from "../ui/parts";

const AUCTION = "/api/auctions/{auction_id}";
const EXTENSION_SECONDS = 60;

function useControls({ access }: Live) {
  const { run, busy, error } = useAction();
  const { POST } = api(access.token);
  const at = about(access);
  return {
    busy,
    error,
    act: (act: "start" | "pause" | "resume" | "cancel" | "release") =>
      run(() => POST(`${AUCTION}/${act}`, at)),
    onRound: (act: "close-round" | "final-round", round: number) =>
      run(() => POST(`${AUCTION}/${act}`, { ...at, body: { round } })),
    restart: (round: number, current_round: number) =>
      run(() => POST(`${AUCTION}/restart`, { ...at, body: { round, current_round } })),
    extend: (round: number) =>
      run(() => POST(`${AUCTION}/extend`, { ...at, body: { round, seconds: EXTENSION_SECONDS } })),
    stage: (stage: number) => run(() => POST(`${AUCTION}/stage`, { ...at, body: { stage } })),
    announce: (text: string, then: () => void) =>
      run(() => POST(`${AUCTION}/announce`, { ...at, body: { text } }).then(then)),
  };
}

export function MainControls({ live }: { live: Live }) {
  const { auction } = live;
  const { status, round } = auction;
  const { act, onRound, extend, busy, error } = useControls(live);
  const waiting = auction.bidders?.filter((seat) => seat.claimed && !seat.submitted).length ?? 0;
  return (
    <>
      <StatusBar live={live}>
        <div className="row">
          {status === "draft" && (
            <button className="primary" disabled={busy} onClick={() => act("start")}>
              Start the auction
            </button>
          )}
          {phaseOf(auction) === "open" && auction.rules.round_seconds !== null && (
            <button disabled={busy} onClick={() => extend(round)}>
              Add a minute
            </button>
          )}
          {["open", "clearing", "break"].includes(status) && (
            <button disabled={busy} onClick={() => act("pause")}>
              Pause
            </button>
          )}
          {status === "paused" && (
            <button className="primary" disabled={busy} onClick={() => act("resume")}>
              Resume
            </button>
          )}
          {status === "open" && (
            // Keyed, so that a question left open cannot close the following round.
            <ConfirmButton
              key={round}
              className="primary"
              label="Close the round"
              question={
                waiting
                  ? `${count(waiting, "bidder")} with a seat ${waiting > 1 ? "have" : "has"} not submitted yet.`
                  : "Everyone with a seat has submitted."
              }
              disabled={busy}
              onConfirm={() => onRound("close-round", round)}
            />
          )}
        </div>
      </StatusBar>
      <Problem text={error} />
    </>
  );
}

export function MoreControls({ live }: { live: Live }) {
  const { auction } = live;
  const { act, onRound, restart, stage, announce, busy, error } = useControls(live);
  const [text, setText] = useState("");
  const [restartFrom, setRestartFrom] = useState<number>();
  const running = !hasEnded(auction);
  const chained = running && auction.format === "rounds";
  const [nextRound, nextStage] = [auction.round + 1, auction.next_stage + 1];
  const nextShare = auction.rules.activity_shares[auction.next_stage];
  const from = restartFrom ?? auction.round;
  return (
    <Card title="Controls">
      <Form className="row nowrap bottom" onSubmit={() => announce(text, () => setText(""))}>
        <TextField label="Announcement" required maxLength={1000} value={text} onChange={setText} />
        <button disabled={busy}>Announce</button>
      </Form>
      {running && auction.round > 0 && (
        <div className="row nowrap bottom">
          <SelectField
            label="Go back to the opening of"
            value={`${from}`}
            onChange={(round) => setRestartFrom(Number(round))}
            options={Array.from({ length: auction.round }, (_, at) => [
              `${at + 1}`,
              `Round ${at + 1}`,
            ])}
          />
          <ConfirmButton
            label="Restart"
            question={`Every bid since round ${from} opened stops counting. Bidding goes on as round ${nextRound}.`}
            onConfirm={() => restart(from, auction.round)}
          />
        </div>
      )}
      <div className="row">
        {chained && nextShare !== undefined && (
          <ConfirmButton
            label={`Advance to stage ${nextStage}`}
            question={`From round ${nextRound}, activity must reach ${Math.round(Number(nextShare) * 100)}% of eligibility.`}
            onConfirm={() => stage(nextStage)}
          />
        )}
        {chained && ![auction.round, nextRound].includes(auction.final_round ?? -1) && (
          <ConfirmButton
            label="Announce a final round"
            question={`The auction will close after round ${nextRound}, whatever is bid in it. That round works like a sealed bid: a winner can be displaced with no chance to reply.`}
            onConfirm={() => onRound("final-round", nextRound)}
          />
        )}
        {running && (
          <ConfirmButton
            className="danger"
            label="Cancel the auction"
            question="Nobody wins anything. This cannot be undone."
            onConfirm={() => act("cancel")}
          />
        )}
        {!running && !auction.released && (
          <ConfirmButton
            label="Release the record"
            question="Bidders and observers will see all names and losing bids. This cannot be undone."
            onConfirm={() => act("release")}
          />
        )}
      </div>
      <Problem text={error} />
    </Card>
  );
}
