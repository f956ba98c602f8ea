/** The links that carry a secret. Each stores it, then leaves the address bar and history clean. */
import { Redirect } from "wouter";
import { about, api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import { saveAdminToken, saveSeat, saveStaffToken } from "../api/keys";
import type { Access } from "../api/types";
import { Pending } from "../ui/Page";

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
