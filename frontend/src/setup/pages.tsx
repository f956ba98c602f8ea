/** The three ways into the form: a new auction, a copy, and a draft to edit. */
import { useLocation } from "wouter";
import { about, api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import { adminToken, saveStaffToken, staffAccess } from "../api/keys";
import { recall } from "../api/storage";
import type { Access, Rules, Schemas } from "../api/types";
import { Pending } from "../ui/Page";
import { AuctionForm } from "./AuctionForm";
import { FROM_TABLE, type Plan, type Start } from "./plan";

const readCatalogue = (token: string) => reply(api(token).GET("/api/presets"));

async function readSetup(access: Access) {
  const { revision, ...plan } = await reply(
    api(access.token).GET("/api/auctions/{auction_id}/setup", about(access)),
  );
  return { revision, plan: plan as Plan };
}

function NewAuction({
  token,
  catalogue,
  start,
}: {
  token: string;
  catalogue: Schemas["Catalogue"];
  start: Start;
}) {
  const [, navigate] = useLocation();
  const { name = "", format = "rounds", items = [], bidders = [], limits = [] } = start;
  const {
    access = items.length && name ? "code" : "links",
    currency,
    conditions,
    timetable,
  } = start;
  const rules = { ...catalogue.recommended, ...start.rules } as Rules;
  const create = async (body: Plan) => {
    const made = await reply(api(token).POST("/api/auctions", { body }));
    saveStaffToken("auctioneer", { id: made.id, token: made.auctioneer_token });
    saveStaffToken("observer", { id: made.id, token: made.observer_token });
    navigate(`/console/${made.id}`);
  };
  const plan = {
    name,
    format,
    access,
    items,
    bidders,
    limits,
    rules,
    currency,
    conditions,
    timetable,
  };
  return (
    <AuctionForm
      title="New auction"
      back="/"
      token={token}
      catalogue={catalogue}
      start={plan}
      onSave={create}
    />
  );
}

export function NewAuctionPage({ token, preset }: { token: string; preset?: string }) {
  const { data, error } = useLoad(token, () => readCatalogue(token));
  if (!data) return <Pending error={error} />;
  const start =
    preset === FROM_TABLE ? recall<Start>(FROM_TABLE) : (data.presets[Number(preset)] as Start);
  return <NewAuction token={token} catalogue={data} start={start ?? {}} />;
}

export function CopyPage({ token, id }: { token: string; id: string }) {
  const { data, error } = useLoad(id, () =>
    Promise.all([readCatalogue(token), readSetup({ id, token })]),
  );
  if (!data) return <Pending error={error} />;
  const [catalogue, { plan }] = data;
  const timetable = plan.timetable && { ...plan.timetable, opens_at: null };
  return (
    <NewAuction
      token={token}
      catalogue={catalogue}
      start={{ ...plan, name: `Copy of ${plan.name}`.slice(0, 200), timetable }}
    />
  );
}

export function EditPage({ id }: { id: string }) {
  const [, navigate] = useLocation();
  const admin = adminToken() ?? undefined;
  const { data, error } = useLoad(id, async () => {
    const access = await staffAccess("auctioneer", id);
    return {
      access,
      ...(await readSetup(access)),
      catalogue: admin ? await readCatalogue(admin) : undefined,
    };
  });
  if (!data) return <Pending error={error} />;
  const { access, revision, plan, catalogue } = data;
  const save = async (edited: Plan) => {
    // The admin may send a larger body, as thousands of described lots need.
    await api(admin ?? access.token).PUT("/api/auctions/{auction_id}/setup", {
      ...about(access),
      body: { ...edited, revision },
    });
    navigate(`/console/${id}`);
  };
  return (
    <AuctionForm
      title="Edit the draft"
      back={`/console/${id}`}
      token={admin}
      catalogue={catalogue}
      start={plan}
      onSave={save}
    />
  );
}
