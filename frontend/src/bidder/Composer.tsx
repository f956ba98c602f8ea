/** The panel in which one bid, or one limit for the proxy, is made. */
import { Minus, Plus, X } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import { ApiError } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import type { Goods, Schemas } from "../api/types";
import { asTyped, understand } from "../ui/amounts";
import { goodsIn, inOrder, lookUp, packageName, samePackage, sizeOf } from "../ui/format";
import { Choice, SelectField } from "../ui/inputs";
import { TypedField } from "../ui/numbers";
import { Form, Notice, Problem } from "../ui/parts";
import { LotLink, Package, useMoney, useSale } from "../ui/sale";
import { askedIn, finestIn, reaches } from "../ui/sides";
import { LimitDialog } from "./LimitDialog";
import { bidsOf } from "./lines";
import { usePanel } from "./panel";
import { refusalOf, sheetRefusal } from "./refusals";
import type { Making, Seat } from "./seat";
import { biddingRound, canDraft, check, needsRank, quote } from "./sheets";
import { stepped } from "./steps";
import { useAppraisals, Worth } from "./values";

function unlessUnreachable(error: unknown): undefined {
  if (!(error instanceof ApiError && error.worthRetrying)) throw error;
}

type Limit = Schemas["LimitView"];

function groupsFor({ auction, draft, you, proxy }: Seat, byProxy: boolean): string[] | undefined {
  if (auction.rules.exclusive || !(byProxy || auction.groups_allowed)) return undefined;
  const others = byProxy ? proxy.limits : [...you.standing, ...draft.lines];
  const used = new Set(others.flatMap((bid) => bid.group ?? []));
  return inOrder(
    new Set([...used, ...Array.from({ length: used.size + 1 }, (_, at) => `${at + 1}`)]),
  );
}

export function Composer({ seat, making }: { seat: Seat; making: Making }) {
  const { live, auction, side, draft, maker, proxy, inClass } = seat;
  const { rules } = auction;
  const [{ lots, currency }, money] = [useSale(), useMoney()];
  const { run, busy, error } = useAction();
  const [triedWith, setTriedWith] = useState<string>();
  const [confirming, setConfirming] = useState<Limit>();
  const change = (part: Partial<Making>) => maker.set({ ...making, ...part });

  const panel = usePanel();
  const latest = useRef<Seat>(undefined);
  useEffect(() => {
    latest.current = seat;
    return () => (latest.current = undefined);
  });
  /** The page as it is after a wait, unless this bid has been changed or cancelled meanwhile. */
  const unchanged = () =>
    JSON.stringify(latest.current?.maker.making) === JSON.stringify(making)
      ? latest.current
      : undefined;

  const items = inOrder(making.items).map((id) => lots.get(id)!);
  const several = rules.max_priority ? items.filter((item) => item.quantity > 1) : [];
  const countTyped = (id: string) => lookUp(making.counts, id) ?? { text: "1" };
  const counts = several.map(
    ({ id }) => [id, Number(understand(countTyped(id), 0).amount ?? 0)] as const,
  );
  const goods: Goods = goodsIn({
    items: items.map(({ id }) => id),
    quantities: Object.fromEntries(counts),
  });
  const isWhole = items.length > 0 && counts.every(([, count]) => count > 0);

  const isOpen = canDraft(auction);
  const quoted = useLoad(
    isWhole && isOpen ? JSON.stringify([biddingRound(auction), auction.revision, goods]) : null,
    async () => (await quote(live, [goods]))[0]!,
  );
  const terms = quoted.fresh ? quoted.data : undefined;
  const [asked, finest] = [askedIn(terms), finestIn(terms)];
  const byProxy = !!making.byProxy && proxy.offered;
  const edited = making.editing && samePackage(making.editing, goods) ? making.editing : undefined;
  const earlier = byProxy ? proxy.limitOn(goods) : (edited ?? seat.lineFor(goods, making.group));
  const group = making.group === undefined ? (earlier?.group ?? null) : making.group;
  // One cent is no help in a sealed bid, which nobody can raise.
  const opening =
    auction.format === "sealed" && !side.buys && !items.some((item) => Number(item.reserve))
      ? undefined
      : asked;
  const keeps = earlier && (byProxy || edited || !asked || reaches(side, earlier.amount, asked));
  const suggested = keeps
    ? earlier.amount
    : byProxy
      ? undefined
      : (making.round === biddingRound(auction) && making.suggested) || opening;
  const typed = making.typed ?? (suggested && terms ? asTyped(suggested) : { text: "" });
  const { amount } = understand(typed, rules.decimals, currency);
  const appraisal = useAppraisals(live, isWhole ? [{ ...goods, amount: amount ?? "0" }] : [])?.[0];
  const groups = groupsFor(seat, byProxy);
  const attempt = JSON.stringify([goods, amount, group, byProxy]);

  const setLimit = async (limit: Limit) => {
    setConfirming(undefined);
    await proxy.set(limit);
    unchanged()?.maker.set(null);
  };
  const place = async () => {
    setTriedWith(attempt);
    if (!isWhole)
      throw new Error(items.length ? "Bid for at least one of each lot." : "Pick a lot first.");
    const bid = { ...goods, amount: amount!, group };
    if (byProxy && proxy.waits && auction.final_round === auction.round) {
      throw new Error(
        "You have bid yourself in this round, which is the last, so a limit would never be used. Choose “Bid now”.",
      );
    }
    if (byProxy) return inClass ? setLimit(bid) : setConfirming(bid);
    const ranked = needsRank(auction, goods) || !!edited?.ranked;
    const { line, lines } = seat.linesWith({ ...bid, ranked }, making.editing);
    // With no connection the bid is kept unchecked. Nothing counts before it is checked in full.
    const review =
      live.connected && (await check(live, bidsOf(lines), draft.limits).catch(unlessUnreachable));
    const refusal = review && refusalOf(review, lines.indexOf(line), bid.amount, side, money);
    if (refusal) throw new Error(refusal);
    // Dropping kept bids would mend the sheet, and the page then offers that.
    const isTooMuch =
      review && seat.verdict?.review.acceptable && !review.bids.some((terms) => terms.must_drop);
    const whole = isTooMuch && sheetRefusal(auction, review);
    if (whole) throw new Error(whole);
    const now = unchanged();
    if (!now || biddingRound(now.auction) !== biddingRound(auction)) return;
    now.draft.setLines(now.linesWith({ ...bid, ranked }, making.editing).lines);
    now.maker.set(null);
  };

  const step = (by: 1 | -1) => {
    const from = amount ?? asked;
    const isWorse = by === (side.buys ? 1 : -1);
    const Icon = by > 0 ? Plus : Minus;
    return (
      <button
        type="button"
        className="icon"
        aria-label={by > 0 ? "More" : "Less"}
        disabled={!from || (isWorse && !!asked && reaches(side, asked, from))}
        onClick={() =>
          change({ typed: asTyped(stepped(from!, by, asked, rules)), typedFor: items.length })
        }
      >
        <Icon aria-hidden />
      </button>
    );
  };

  const held = !several.length && seat.you.standing.find((bid) => samePackage(bid, goods));
  const isFine =
    amount && asked && finest && !reaches(side, amount, asked) && reaches(side, amount, finest);
  const hint = byProxy
    ? earlier && earlier.amount !== amount
      ? `It replaces your limit of ${money(earlier.amount)}.`
      : `We bid the ${side.asked.toLowerCase()} for you in each round, never ${side.beyond} this. Nobody else sees it.`
    : isFine
      ? `This is ${side.worse} the ${side.asked.toLowerCase()} of ${money(asked)}, so it uses one of your ${terms?.fine_bids_left} fine bids on this. It can win, but does not keep you active.`
      : [
          asked &&
            `${side.asked} ${money(asked)}${finest ? `, or ${side.asFarAs} ${money(finest)} as a fine bid` : ""}.`,
          earlier &&
            earlier.amount !== amount &&
            `It replaces your bid of ${money(earlier.amount)}.`,
          held && `You are already winning this at ${money(held.amount)}.`,
          making.editing && !edited && `It replaces your bid on ${packageName(making.editing)}.`,
        ]
          .filter(Boolean)
          .join(" ");
  const verb = byProxy ? `Bid for me ${side.upTo}` : inClass ? "Bid" : "Add bid of";
  const [only] = items.length === 1 ? items : [];

  return (
    <section ref={panel} className="dock composer" aria-label="Your new bid">
      <Form onSubmit={() => run(place)}>
        <div className="row spread nowrap top">
          <div aria-live="polite">
            {items.length ? <Package of={goods} /> : <b>Pick a lot for this amount</b>}
            <small>
              {sizeOf(goods) > 1
                ? "One amount for them all. You win all or none."
                : rules.max_priority > 0 && lots.size > 1 && "Pick more lots to make a package."}
            </small>
          </div>
          <button
            type="button"
            className="icon quiet"
            aria-label="Cancel this bid"
            onClick={() => maker.set(null)}
          >
            <X aria-hidden />
          </button>
        </div>
        {only && (only.description || only.link) && (
          <p className="about">
            {only.description} <LotLink item={only} />
          </p>
        )}
        {making.typed?.text && items.length > (making.typedFor || Infinity) && (
          <Notice tone="warn">
            You chose this amount for fewer lots. It is now for all {items.length} together.
          </Notice>
        )}
        {maker.warned && <Notice tone="warn">Finish or cancel this bid first.</Notice>}
        {making.typed?.text && (making.round !== biddingRound(auction) || !isOpen) && (
          <Notice tone="warn">
            Round {making.round} closed before you placed this bid, so it did not count.
          </Notice>
        )}
        {proxy.offered && (
          <Choice
            segments
            label="Kind of bid"
            value={byProxy ? "proxy" : "now"}
            onChange={(kind) => change({ byProxy: kind === "proxy", group: undefined })}
            options={[
              ["now", "Bid now"],
              ["proxy", `Bid for me ${side.upTo}…`],
            ]}
          />
        )}
        {several.map(({ id, quantity }) => (
          <TypedField
            key={id}
            label={`How many of ${id}`}
            hint={`There are ${quantity}.`}
            decimals={0}
            required
            typed={countTyped(id)}
            onType={(count) => change({ counts: { ...making.counts, [id]: count } })}
          />
        ))}
        <div className="amount">
          <TypedField
            label={byProxy ? "Limit" : "Amount"}
            hint={hint || "\u00a0"}
            decimals={rules.decimals}
            isMoney
            required
            typed={typed}
            onType={(next) => change({ typed: next, typedFor: items.length })}
            before={step(-1)}
            after={step(1)}
          />
          {isWhole && <Worth appraisal={appraisal} priced={!!amount} />}
        </div>
        {groups && (
          <details open={!!group || undefined}>
            <summary>Either this or another</summary>
            <SelectField
              label="Either/or group"
              hint="Of your bids in one group, only one can win."
              value={group ?? ""}
              onChange={(to) => change({ group: to || null })}
              options={[
                ["", "No group"],
                ...groups.map((g): [string, string] => [g, `Group ${g}`]),
              ]}
            />
          </details>
        )}
        <Problem text={triedWith === attempt ? error : undefined} />
        <button
          className="primary large"
          disabled={busy || !isOpen || (byProxy && !!live.standingInFor)}
        >
          {amount
            ? `${verb} ${money(amount)}`
            : byProxy
              ? "Bid for me"
              : inClass
                ? "Bid"
                : "Add bid"}
        </button>
      </Form>
      {confirming && (
        <LimitDialog
          seat={seat}
          limit={confirming}
          asked={items.some(({ id }) => Number(lookUp(auction.prices, id))) ? asked : undefined}
          onClose={() => setConfirming(undefined)}
          onConfirm={() => run(() => setLimit(confirming))}
        />
      )}
    </section>
  );
}
