import { useState } from "react";
import { about, api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { linkTo } from "../api/keys";
import { hasEnded, phaseOf, type Live } from "../api/live";
import type { Schemas, Seat } from "../api/types";
import { Badge, Card, ConfirmButton, Dialog, Problem } from "../ui/parts";
import { CopyLink } from "../ui/Sharing";
import { Table } from "../ui/Table";

const PRESENCE_MS = 2000;

export function Bidders({ live: { auction, access, connected } }: { live: Live }) {
  const [links, setLinks] = useState<[string, string][]>();
  const { run, error } = useAction();
  const { GET, POST } = api(access.token);
  const at = about(access);
  const running = !hasEnded(auction);
  const presence = useLoad(
    connected && running ? access.id : null,
    () => reply(GET("/api/auctions/{auction_id}/presence", at)),
    { everyMs: PRESENCE_MS },
  );
  const online = new Set(presence.data);
  const seats = auction.bidders ?? [];
  const free = seats.filter((seat) => !seat.claimed).map((seat) => seat.id);
  const inRound = ["open", "clearing"].includes(phaseOf(auction));
  const chained = auction.format === "rounds";

  const show = (call: () => Promise<{ data?: Schemas["Invitations"] }>) =>
    run(async () => setLinks(Object.entries((await reply(call())).invitations)));
  const invite = (bidders: string[]) =>
    show(() => POST("/api/auctions/{auction_id}/invitations", { ...at, body: { bidders } }));
  const reissue = (bidder: string) =>
    show(() => POST("/api/auctions/{auction_id}/reissue", { ...at, body: { bidder } }));

  const state = (seat: Seat) => (
    <span className="row tight">
      {!seat.claimed && <Badge>Free seat</Badge>}
      {seat.claimed &&
        (online.has(seat.id) ? <Badge tone="good">● Online</Badge> : <Badge>○ Offline</Badge>)}
      {seat.submitted && <Badge tone="good">✓ Submitted</Badge>}
      {inRound && seat.claimed && !seat.submitted && <Badge tone="warn">Not submitted</Badge>}
    </span>
  );
  const link = (seat: Seat) =>
    seat.claimed ? (
      <ConfirmButton
        className="small"
        label="Reissue"
        question={`${seat.name ?? seat.id} is signed out until the new link is used. Everyone is told that a link was reissued.`}
        onConfirm={() => reissue(seat.id)}
      />
    ) : (
      <button
        className="small"
        aria-label={`Get link for ${seat.id}`}
        onClick={() => invite([seat.id])}
      >
        Get link
      </button>
    );
  const taken = seats.length - free.length;
  const summary = inRound
    ? `${seats.filter((seat) => seat.submitted).length} of ${taken} submitted`
    : `${taken} of ${seats.length} seats taken`;

  return (
    <Card title="Bidders" aside={<span className="muted">{summary}</span>}>
      <Table
        label="Bidders"
        rows={seats}
        columns={[
          {
            title: "Bidder",
            cell: (seat) => (
              <>
                {seat.name ?? seat.id}{" "}
                {seat.name && seat.name !== seat.id && <small>{seat.id}</small>}
              </>
            ),
          },
          running && { title: "State", cell: state },
          chained && {
            title: "Eligibility",
            numeric: true,
            optional: true,
            cell: (seat) => seat.eligibility,
          },
          chained && {
            title: "Waivers",
            numeric: true,
            optional: true,
            cell: (seat) => seat.waivers,
          },
          { title: "Link", numeric: true, cell: link },
        ]}
      />
      {running && free.length > 1 && (
        <div className="row">
          <button onClick={() => invite(free)}>Get links for all free seats</button>
        </div>
      )}
      <Problem text={error} />
      {links && (
        <Dialog title="Private links" onClose={() => setLinks(undefined)}>
          <p>Send each link to its bidder alone. It works once, and cannot be shown again.</p>
          {links.map(([bidder, secret]) => (
            <div key={bidder} className="field">
              <strong>{bidder}</strong>
              <CopyLink label={`Link for ${bidder}`} link={linkTo(`/invite/${secret}`)} />
            </div>
          ))}
          <div className="row end">
            <button className="primary" onClick={() => setLinks(undefined)}>
              Done
            </button>
          </div>
        </Dialog>
      )}
    </Card>
  );
}
