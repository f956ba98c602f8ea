import { useEffect, useState } from "react";
import { about, api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { hasEnded, type Live } from "../api/live";
import { Bidder } from "../bidder/BidderPage";
import { ValuesContext } from "../bidder/values";
import { WithLive } from "../ui/LivePage";
import { Page, Pending } from "../ui/Page";
import { Notice } from "../ui/parts";

const WAITING_MS = 2500;

/** Follows the class from each auction to the next. */
export function StudentPage({ token, seatKey }: { token: string; seatKey: string }) {
  const [playing, setPlaying] = useState<string>();
  const student = useLoad(token, () => reply(api(token).GET("/api/student")), {
    everyMs: playing ? undefined : WAITING_MS,
  });
  const id = student.data?.auction_id ?? null;
  const seat = useLoad(id, () => reply(api(token).POST("/api/student/seat")));
  if (!student.data) return <Pending error={student.error} />;
  if (id === null) {
    const { class_name, name, group, bidder } = student.data;
    return (
      <Page title={class_name} look="narrow">
        <Notice tone="good">
          You are in, {name}. You play the bidder <b>“{bidder}”</b> in group {group}.
        </Notice>
        <p>Keep this page open. Your values appear when the instructor has prepared the auction.</p>
      </Page>
    );
  }
  if (seat.data?.auction_id !== id) return <Pending error={seat.error} />;
  return (
    <WithLive key={id} access={{ id, token: seat.data.token }}>
      {(live) => <Seated live={live} seatKey={seatKey} onPlaying={setPlaying} />}
    </WithLive>
  );
}

interface SeatedProps {
  live: Live;
  seatKey: string;
  onPlaying: (id: string | undefined) => void;
}

function Seated({ live, seatKey, onPlaying }: SeatedProps) {
  const { auction, access, connected } = live;
  const { GET, PUT } = api(access.token);
  const playing = hasEnded(auction) ? undefined : auction.id;
  useEffect(() => onPlaying(playing), [playing, onPlaying]);
  const values = useLoad(`${auction.round} ${auction.history.length}`, () =>
    reply(GET("/api/auctions/{auction_id}/values", about(access))),
  );
  const takeBack = () =>
    PUT("/api/auctions/{auction_id}/robot", { ...about(access), body: { robot: false } });
  // Coming back online takes the seat back by itself.
  useLoad(
    connected && playing ? `${live.clockOffset}` : null,
    async () => auction.you!.robot && takeBack(),
  );
  const { run } = useAction();
  return (
    <ValuesContext value={values.data}>
      <Bidder live={live} seatKey={seatKey}>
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
