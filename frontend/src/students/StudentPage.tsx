import { useEffect, useState, type ReactNode } from "react";
import { about, api, ApiError, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { hasEnded, type Live } from "../api/live";
import { recall } from "../api/storage";
import type { Schemas } from "../api/types";
import { Bidder } from "../bidder/BidderPage";
import { ValuesContext } from "../bidder/values";
import { WithLive } from "../ui/LivePage";
import { Page, Pending } from "../ui/Page";
import { Notice } from "../ui/parts";
import { EarningsCard, RunningTotal, useEarnings } from "./Earnings";
import { INTRODUCED, Introduction } from "./Introduction";
import { PlayAgain, PracticeLink } from "./Practice";

type Student = Schemas["StudentView"];

const WAITING_MS = 2500;
const PLAYING_MS = 30_000;

/** The student, or why it is one no longer. */
const whoIs = (token: string) =>
  reply(api(token).GET("/api/student")).catch((error) => {
    if (error instanceof ApiError && error.status === 401) return error.message;
    throw error;
  });

/** Follows the class from each auction to the next. */
export default function StudentPage({ token, seatKey }: { token: string; seatKey: string }) {
  const [playing, setPlaying] = useState(false);
  const { data, error, reload } = useLoad(token, () => whoIs(token), {
    everyMs: playing ? PLAYING_MS : WAITING_MS,
  });
  const student = typeof data === "object" ? data : undefined;
  const isReady = student?.ready || (student?.practising && recall(INTRODUCED));
  const id = (isReady && !student?.missed && student?.auction_id) || null;
  const seat = useLoad(id, () => reply(api(token).POST("/api/student/seat")));
  if (!student) return <Pending error={typeof data === "string" ? data : error} />;
  const message = student.message && <Notice>{student.message.text}</Notice>;
  if (!isReady)
    return (
      <Introduction token={token} student={student} onPassed={reload}>
        {message}
      </Introduction>
    );
  if (id === null)
    return (
      <Waiting token={token} student={student}>
        {message}
      </Waiting>
    );
  if (seat.data?.auction_id !== id) return <Pending error={seat.error} />;
  return (
    <WithLive key={id} access={{ id, token: seat.data.token }}>
      {(live) => <Seated {...{ live, token, student, seatKey }} onPlaying={setPlaying} />}
    </WithLive>
  );
}

function Waiting(props: { token: string; student: Student; children: ReactNode }) {
  const { token, student } = props;
  const { class_name, name, number, group, bidder, game, missed } = student;
  const earnings = useEarnings(token, student, false);
  return (
    <Page title={class_name} look="narrow">
      {props.children}
      <Notice tone="good">
        You are in, {name}, as student {number}.{" "}
        {bidder && !missed && (
          <>
            You play the bidder <b>“{bidder}”</b> in group {group}.
          </>
        )}
      </Notice>
      <p>
        Keep this page open.{" "}
        {missed
          ? "This auction ended before you opened it, so it does not count for you."
          : game
            ? "No seat is free in this auction, so you play from the next one."
            : "Your values appear when the instructor has prepared the auction."}
      </p>
      {!!earnings?.auctions.length && <EarningsCard student={student} earnings={earnings} />}
      <PracticeLink student={student} />
    </Page>
  );
}

interface SeatedProps {
  live: Live;
  token: string;
  student: Student;
  seatKey: string;
  onPlaying: (playing: boolean) => void;
}

function Seated({ live, token, student, seatKey, onPlaying }: SeatedProps) {
  const { auction, access, connected } = live;
  const { GET, PUT } = api(access.token);
  const playing = !hasEnded(auction);
  useEffect(() => {
    onPlaying(playing);
    return () => onPlaying(false);
  }, [playing, onPlaying]);
  const values = useLoad(`${auction.round} ${auction.history.length}`, () =>
    reply(GET("/api/auctions/{auction_id}/values", about(access))),
  );
  const earnings = useEarnings(token, student, playing);
  const takeBack = () =>
    PUT("/api/auctions/{auction_id}/robot", { ...about(access), body: { robot: false } });
  // Coming back online takes the seat back by itself.
  useLoad(
    connected && playing ? `${live.clockOffset}` : null,
    async () => auction.you!.robot && takeBack(),
  );
  const { run } = useAction();
  const afterwards = !playing && (
    <>
      {earnings && <EarningsCard student={student} earnings={earnings} />}
      {student.practising ? <PlayAgain student={student} /> : <PracticeLink student={student} />}
    </>
  );
  return (
    <ValuesContext value={values.data}>
      <Bidder live={live} seatKey={seatKey} afterwards={afterwards}>
        {playing && <RunningTotal student={student} earnings={earnings} />}
        {auction.you!.robot && playing && (
          <Notice
            tone="warn"
            action={
              <button className="small" onClick={() => run(takeBack)}>
                Take my seat back
              </button>
            }
          >
            A robot is bidding for you.
          </Notice>
        )}
      </Bidder>
    </ValuesContext>
  );
}
