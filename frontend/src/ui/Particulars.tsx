/** What an auction is run under: its rules for bidders, its terms, limits and timetable. */
import { about, api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import { hasEnded, type Live } from "../api/live";
import type { Auction, Schemas } from "../api/types";
import { written } from "./amounts";
import { Downloads } from "./Download";
import { Card, Pairs, Problem } from "./parts";
import { useMoney } from "./sale";
import { Table } from "./Table";
import { moment } from "./times";

export function Guide({ live: { access, auction } }: { live: Live }) {
  const money = useMoney();
  const { data, error } = useLoad(`${auction.revision}`, () =>
    reply(api(access.token).GET("/api/auctions/{auction_id}/guide", about(access))),
  );
  return (
    <Card title="How this auction works">
      <Problem text={error} />
      <Pairs
        look="facts"
        of={(data ?? []).map(({ title, text, amounts }) => [
          title,
          text.replace(/\{(\d+)\}/g, (_, at) => money(amounts?.[Number(at)])),
        ])}
      />
    </Card>
  );
}

export function Conditions({ auction: { conditions, you } }: { auction: Auction }) {
  if (!conditions) return null;
  const accepted = you?.accepted_at && <small>Accepted {moment(you.accepted_at)}</small>;
  return (
    <Card title="Terms" aside={accepted}>
      <p className="prose">{conditions}</p>
    </Card>
  );
}

type Favoured = Pick<Schemas["SeatView"], "preference" | "credit" | "credit_cap">;

/** What the auctioneer has set that binds or favours bidders, as far as the viewer may know it. */
export function Limits({ auction: { limits, you, bidders, rules } }: { auction: Auction }) {
  const money = useMoney();
  const favours = ({ preference, credit, credit_cap }: Favoured, id?: string) => {
    const [of, whose, pays] = id ? [` of ${id}`, "its", "it pays"] : ["", "your", "you pay"];
    const cap = credit_cap ? `, up to ${money(credit_cap)}` : "";
    return [
      preference && [
        `Preference${of}`,
        `${written(preference)}% in ${whose} favour when bids are compared`,
      ],
      credit && [`Credit${of}`, `${written(credit)}% off what ${pays}${cap}`],
    ];
  };
  const lines = [
    ...limits.map(({ name, text }) => [name, text]),
    ...favours(you ?? {}),
    ...(bidders ?? []).flatMap((seat) => favours(seat, seat.id)),
    rules.count_reserves && ["Reserves", "a lot that stays unsold counts at its reserve"],
  ].filter((line) => !!line);
  if (!lines.length) return null;
  return (
    <Card title="Limits and preferences">
      <ul className="lines">
        {lines.map(([name, text], at) => (
          <li key={at}>
            <b>{name}</b>: {text}.
          </li>
        ))}
      </ul>
    </Card>
  );
}

export function Timetable({ live: { access, auction } }: { live: Live }) {
  const { timetable, revision, round, status, due_at, final_round } = auction;
  const wanted = timetable && !hasEnded(auction);
  const { data } = useLoad(
    wanted ? JSON.stringify([revision, round, status, due_at, final_round]) : null,
    () => reply(api(access.token).GET("/api/auctions/{auction_id}/timetable", about(access))),
  );
  if (!wanted || !data?.length) return null;
  const when = (at: string | null) =>
    at ? moment(at, timetable.zone) : "When the auctioneer says";
  const calendar = {
    label: "Add to calendar",
    path: `/api/auctions/${access.id}/calendar.ics`,
    name: "auction.ics",
  };
  return (
    <Card title="Timetable" aside={<Downloads token={access.token} files={[calendar]} />}>
      <small>
        Times are those of {timetable.zone}.
        {auction.format === "rounds" && " Later rounds take place only while the bidding goes on."}
      </small>
      <Table
        label="Timetable"
        rows={data}
        pageSize={6}
        columns={[
          { title: "Round", cell: (sitting) => sitting.round },
          { title: "Opens", cell: (sitting) => when(sitting.opens_at) },
          { title: "Closes", cell: (sitting) => when(sitting.closes_at) },
        ]}
      />
    </Card>
  );
}

export function Announcements({ auction: { announcements } }: { auction: Auction }) {
  if (!announcements.length) return null;
  return (
    <Card title="Announcements">
      <Pairs
        look="facts"
        of={[...announcements].reverse().map(({ at, text }) => [moment(at), text])}
      />
    </Card>
  );
}
