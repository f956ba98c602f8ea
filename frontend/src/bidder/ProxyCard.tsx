import { useState } from "react";
import { about, api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import type { Live } from "../api/live";
import type { Goods, Schemas } from "../api/types";
import { AMOUNT_HINT, count, goodsIn, money, packageName, typedAmount } from "../ui/format";
import { SelectField, TextField } from "../ui/inputs";
import { Badge, Card, ConfirmButton, Form, Notice, Package, Problem } from "../ui/parts";
import { sideOf } from "../ui/sides";
import { requireCounts } from "./Counts";
import { samePackage, type Draft } from "./draft";

type Limit = Schemas["LimitView"];

const PROXY = "/api/auctions/{auction_id}/proxy";

interface Props {
  live: Live;
  draft: Draft;
  selected: Goods;
  onSelect: (goods: Goods) => void;
}

/** Limits go to the server as soon as they are set, so this shows only what is in force. */
export function ProxyCard({ live, draft, selected, onSelect }: Props) {
  const { auction, access } = live;
  const { GET, PUT } = api(access.token);
  const read = () => reply(GET(PROXY, about(access)));
  const proxy = useLoad(live.connected ? `${access.id} ${auction.round}` : null, read);
  const { run, busy, error } = useAction();
  const [amount, setAmount] = useState("");
  const [group, setGroup] = useState("");
  const limits = proxy.data?.bids ?? [];
  const side = sideOf(auction);
  const isPicked = selected.items.length > 0;
  const typed = typedAmount(amount);
  const used = new Set(limits.flatMap((limit) => limit.group ?? []));
  const spare = Array.from({ length: used.size + 1 }, (_, at) => `${at + 1}`);
  const groups = [...new Set([...used, ...spare])].sort();

  // Read afresh, so that a limit set in another window is not lost.
  const change = async (edit: (limits: Limit[]) => Limit[]) => {
    const bids = edit((await read()).bids);
    try {
      await PUT(PROXY, { ...about(access), body: { bids } });
    } finally {
      proxy.reload();
    }
  };
  const without = (goods: Goods) => (all: Limit[]) =>
    all.filter((limit) => !samePackage(limit, goods));
  const set = async () => {
    if (!isPicked) throw new Error("Pick at least one item above first.");
    requireCounts(selected);
    if (typed === null) throw new Error(AMOUNT_HINT);
    const limit = { ...goodsIn(selected), amount: typed, group: group || null };
    await change((all) => [...without(selected)(all), limit]);
    setAmount("");
    onSelect({ items: [] });
  };

  const active = limits.length > 0 || !!proxy.data?.sealed;
  const you = auction.you!;
  const byHand = you.submitted && !you.submitted_by_proxy;
  return (
    <Card title="Proxy" aside={active && <Badge tone="good">● On</Badge>}>
      <small>
        Leave {side.yourLimit}. In each round in which you submit nothing yourself, the server bids
        the {side.asked.toLowerCase()} for you, never {side.beyond} your limits. Nobody else sees
        them.
      </small>
      {proxy.data?.sealed && (
        <Notice tone="warn">
          Limits left with your earlier link still bid for you, but cannot be shown. Setting a limit
          now replaces them all.
        </Notice>
      )}
      {draft.limitsChanged && (
        <Notice tone="warn">
          The proxy does not know the figures under “Your own limits” until you submit them with a
          sheet. Until then it can win more than they allow.
        </Notice>
      )}
      {active && byHand && (
        <Notice>You have acted in this round yourself, so the proxy waits for the next.</Notice>
      )}
      {active && auction.final_round && (
        <Notice tone="warn">
          The proxy cannot answer a bid made in round {auction.final_round}, the last, and never
          {side.improve.toLowerCase()}s a bid that is winning. To be safer then, submit a{" "}
          {side.better} bid yourself.
        </Notice>
      )}
      {proxy.data?.warnings.map(({ detail }) => (
        <Notice key={detail} tone="warn">
          {detail}. The proxy cannot bid on it.
        </Notice>
      ))}
      {limits.length > 0 && (
        <ul className="lines" aria-label="Your limits">
          {limits.map(({ amount, group, ...goods }) => (
            <li key={packageName(goods)} className="row spread nowrap">
              <span>
                <Package of={goods} /> {side.upTo} <b>{money(amount)}</b>{" "}
                {group && <Badge>Either/or {group}</Badge>}
              </span>
              <button
                className="icon"
                aria-label={`Withdraw the limit on ${packageName(goods)}`}
                disabled={busy}
                onClick={() => run(() => change(without(goods)))}
              >
                ✕
              </button>
            </li>
          ))}
        </ul>
      )}
      <Form className="stack composer" onSubmit={() => run(set)}>
        <span className={isPicked ? "" : "muted"}>
          {isPicked ? <Package of={selected} /> : "Pick items above, then set a limit."}
          {isPicked && typed !== null && (
            <>
              {" "}
              {side.upTo} <b>{money(typed)}</b>
            </>
          )}
        </span>
        <div className="row nowrap bottom">
          <TextField
            label="Limit"
            inputMode="decimal"
            autoComplete="off"
            value={amount}
            onChange={setAmount}
          />
          {!auction.rules.exclusive && (
            <SelectField
              label="Either/or"
              value={group}
              onChange={setGroup}
              options={[["", "None"], ...groups.map((g): [string, string] => [g, `Group ${g}`])]}
            />
          )}
          <button disabled={busy}>Set limit</button>
        </div>
        <Problem text={error ?? proxy.error} />
      </Form>
      {active && (
        <div className="row spread">
          <small>
            {auction.rules.exclusive
              ? "You can win on one limit at most."
              : "You can win on several limits, unless they share a group or need the same item."}
          </small>
          <ConfirmButton
            label="Stop the proxy"
            question={`This withdraws ${limits.length ? count(limits.length, "limit") : "the limits"}, and what the proxy has bid in this round. Its standing and kept bids stay.`}
            disabled={busy}
            onConfirm={() => run(() => change(() => []))}
          />
        </div>
      )}
    </Card>
  );
}
