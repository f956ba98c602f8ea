/** A bidder's page in the auctioneer's hands: a preview of a draft, or bids that are phoned in. */
import { useState } from "react";
import { Link, useLocation } from "wouter";
import { about, api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import type { Live } from "../api/live";
import type { Auction, Schemas } from "../api/types";
import { Bidder } from "../bidder/BidderPage";
import { BidList } from "../bidder/BidList";
import { linesOf } from "../bidder/lines";
import { Actions, Dialog } from "../ui/Dialog";
import { WithStaffLive } from "../ui/LivePage";
import { Pending } from "../ui/Page";
import { Notice } from "../ui/parts";

/** A name may hold any character, so the address has it in hexadecimal. */
const inAddress = (name: string) =>
  Array.from(new TextEncoder().encode(name), (byte) => byte.toString(16).padStart(2, "0")).join("");

export const seatPage = ({ id }: Auction, bidder: string) =>
  `/console/${id}/seat/${inAddress(bidder)}`;

export const StandInPage = ({ id, seat }: { id: string; seat: string }) => (
  <WithStaffLive role="auctioneer" id={id}>
    {(live) => {
      const bidder = live.auction.bidders?.find((each) => inAddress(each.id) === seat);
      return bidder ? (
        <StandIn live={live} seat={bidder} />
      ) : (
        <Pending error="There is no such bidder." />
      );
    }}
  </WithStaffLive>
);

function StandIn({ live, seat }: { live: Live; seat: Schemas["SeatView"] }) {
  const { access, auction } = live;
  const [, navigate] = useLocation();
  const [receipt, setReceipt] = useState<Schemas["Receipt"]>();
  const params = { ...about(access).params, query: { bidder: seat.id } };
  const { data, error } = useLoad(JSON.stringify([auction.version, seat]), () =>
    reply(api(access.token).GET("/api/auctions/{auction_id}/stand-in", { params })),
  );
  if (!data || (error && live.connected)) return <Pending error={error} />;
  const [name, consolePage, isPreview] = [
    seat.name ?? seat.id,
    `/console/${auction.id}`,
    data.status === "draft",
  ];
  const back = (
    <Link className="button small" href={consolePage}>
      Back to the console
    </Link>
  );
  // What was tried out in a preview must never turn up among bids that are phoned in.
  const seatKey = `${isPreview ? "preview" : "phone"}:${seat.id}`;
  return (
    <Bidder
      key={seatKey}
      live={{ ...live, auction: data as Auction, standingInFor: seat.id }}
      seatKey={seatKey}
      onSubmitted={setReceipt}
    >
      <Notice tone={isPreview ? "plain" : "warn"} action={back}>
        {isPreview ? `This is the page as ${name} sees it.` : `You are entering bids for ${name}.`}
      </Notice>
      {receipt && (
        <Dialog title={`The bids of ${name} are in`} onClose={() => navigate(consolePage)}>
          <BidList label="Bids entered" lines={linesOf(receipt.bids)} />
          <p>
            Give the bidder its receipt: <code>{receipt.receipt.slice(0, 10)}</code>
          </p>
          <Actions>
            <button className="primary" onClick={() => navigate(consolePage)}>
              Done
            </button>
          </Actions>
        </Dialog>
      )}
    </Bidder>
  );
}
