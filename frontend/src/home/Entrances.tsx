/** The links that carry a secret. Each stores it, then leaves the address bar and history clean. */
import { Redirect, useLocation } from "wouter";
import { about, api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { saveAdminToken, savedSeats, saveSeat, saveStaffToken } from "../api/keys";
import { recall, remember } from "../api/storage";
import type { Access } from "../api/types";
import { Card, Page, Pending, Problem } from "../ui/parts";

export async function signIn(token: string) {
  await api(token).GET("/api/auctions");
  saveAdminToken(token);
}

function Forward({ id, to }: { id: string; to: () => Promise<string> }) {
  const { data, error, fresh } = useLoad(id, to);
  return data && fresh ? <Redirect to={data} replace /> : <Pending error={error} />;
}

export const AdminLink = ({ token }: { token: string }) => (
  <Forward id={token} to={() => signIn(token).then(() => "/")} />
);

async function enter(access: Access): Promise<string> {
  const { role, name, you } = await reply(
    api(access.token).GET("/api/auctions/{auction_id}", about(access)),
  );
  if (you) return saveSeat({ ...access, title: name, name: you.name ?? you.bidder });
  if (role === "admin") saveAdminToken(access.token);
  else saveStaffToken(role === "observer" ? role : "auctioneer", access);
  return `/${role === "observer" ? "watch" : "console"}/${access.id}`;
}

export const TokenLink = ({ id, token }: Access) => (
  <Forward id={token} to={() => enter({ id, token })} />
);

async function enterAsStudent(token: string): Promise<string> {
  const { class_name: title, name } = await reply(api(token).GET("/api/student"));
  return saveSeat({ id: "", token, title, name, student: true });
}

export const StudentLink = ({ token }: { token: string }) => (
  <Forward id={token} to={() => enterAsStudent(token)} />
);

// Chat apps open links to preview them, so the seat is claimed only by a press of the button.
export function InvitationPage({ secret }: { secret: string }) {
  const [, navigate] = useLocation();
  const { run, busy, error } = useAction();
  const claimed = recall<string>(`invitation:${secret}`);
  if (claimed && savedSeats().length) return <Redirect to={claimed} replace />;
  const accept = async () => {
    const { auction_id: id, token, bidder } = await reply(api(secret).POST("/api/invitation"));
    // Saved before any further call can fail, since the invitation is now spent.
    remember(`invitation:${secret}`, saveSeat({ id, token, title: "Auction", name: bidder }));
    navigate(await enter({ id, token }), { replace: true });
  };
  return (
    <Page title="You are invited to bid" width="narrow">
      <Card title="Take your seat">
        <p>
          This link works once. Use it on the device that you will bid from: afterwards, only this
          browser can see and change your bids.
        </p>
        <Problem text={error} />
        <button className="primary" disabled={busy} onClick={() => run(accept)}>
          Take my seat
        </button>
      </Card>
    </Page>
  );
}
