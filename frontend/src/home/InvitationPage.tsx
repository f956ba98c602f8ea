import { Redirect, useLocation } from "wouter";
import { api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { savedSeats, saveSeat } from "../api/keys";
import { recall, remember } from "../api/storage";
import { Page, Pending } from "../ui/Page";
import { Problem } from "../ui/parts";
import { moment } from "../ui/times";

// Chat apps open links to preview them, so the seat is claimed only by a press of the button.
export function InvitationPage({ secret }: { secret: string }) {
  const [, navigate] = useLocation();
  const { run, busy, error } = useAction();
  const claimed = savedSeats().length > 0 && recall<string>(`invitation:${secret}`);
  const invitation = useLoad(claimed ? null : secret, () =>
    reply(api(secret).GET("/api/invitation")),
  );
  if (claimed) return <Redirect to={claimed} replace />;
  if (!invitation.data) return <Pending error={invitation.error} />;
  const { auction, bidder, opens_at, device } = invitation.data;
  const accept = async () => {
    const { auction_id: id, token } = await reply(api(secret).POST("/api/invitation"));
    const page = saveSeat({ id, token, title: auction, name: bidder });
    remember(`invitation:${secret}`, page);
    navigate(page, { replace: true });
  };
  return (
    <Page title="You are invited to bid" look="narrow">
      <section className="card stack welcome">
        <h2>{auction}</h2>
        <p>
          This link is for <b>{bidder}</b>
          {device && ` (${device})`}
        </p>
        {opens_at && <p>Bidding opens {moment(opens_at)}</p>}
        <p className="muted">
          It works once, so use it on a device that you will bid from. You can add colleagues and
          other devices afterwards.
        </p>
        <Problem text={error} />
        <button className="primary large" disabled={busy} onClick={() => run(accept)}>
          Take my seat
        </button>
      </section>
    </Page>
  );
}
