/** Bids that lost: what beat each, as far as the bidder may know, and what to do about it. */
import Big from "big.js";
import { Fragment } from "react";
import { useLoad } from "../api/hooks";
import type { JudgedBid, RoundResult } from "../api/types";
import { nameIn } from "../results/Allocation";
import { fateOf } from "../results/Outcome";
import { goodsIn, packageKey, packageName, samePackage } from "../ui/format";
import { Badge } from "../ui/parts";
import { Money, Package, useMoney } from "../ui/sale";
import { askedIn, finestIn, reaches, sideIn } from "../ui/sides";
import { notIn } from "./lines";
import type { Seat } from "./seat";
import { biddingRound, quote } from "./sheets";
import { isLoss, useAppraisals } from "./values";

const RIVALS_NAMED = 2;

/** The bidder's best bid on each package that it did not win, the largest first. */
export function lossesIn(result: RoundResult, bidder: string): JudgedBid[] {
  const own = result.bids.filter((bid) => bid.bidder === bidder);
  const best = new Map<string, JudgedBid>();
  for (const bid of own.filter(({ fate }) => fate !== "won" && fate !== "own_bid_won")) {
    const other = best.get(packageKey(bid));
    if (!other || reaches(sideIn(result), bid.amount, other.amount)) best.set(packageKey(bid), bid);
  }
  return [...best.values()].sort((a, b) => Big(b.amount).cmp(a.amount));
}

function Cause({ bid, result }: { bid: JudgedBid; result: RoundResult }) {
  const side = sideIn(result);
  const rivals = result.winners.filter(
    (winner) => winner.bidder !== bid.bidder && winner.items.some((id) => bid.items.includes(id)),
  );
  if (bid.fate !== "outbid" || !rivals.length) {
    const [, name, reason] = fateOf(bid, side);
    return `${name}. ${reason}`;
  }
  return (
    <>
      {side.beaten} by{" "}
      {rivals.slice(0, RIVALS_NAMED).map((rival, at) => (
        <Fragment key={at}>
          {at > 0 && " and "}
          {rival.bidder ? `${nameIn(result, rival.bidder)}'s bid of ` : "a bid of "}
          <Money of={rival.amount} />
          {!samePackage(rival, bid) && (
            <>
              {" "}
              on <Package of={rival} long="cut" />
            </>
          )}
        </Fragment>
      ))}
      {rivals.length > RIVALS_NAMED && `, and ${rivals.length - RIVALS_NAMED} more`}
      {rivals.some((rival) => rival.items.some((id) => !bid.items.includes(id))) &&
        ". Your bid and others' must beat that together."}
    </>
  );
}

interface Props {
  seat: Seat;
  bids: JudgedBid[];
  result: RoundResult;
  canAnswer: boolean;
}

export function Losses({ seat, bids, result, canAnswer }: Props) {
  const { live, auction, side, draft, inClass } = seat;
  const money = useMoney();
  const key = JSON.stringify([biddingRound(auction), bids.map(packageKey)]);
  const quoted = useLoad(canAnswer && auction.you!.eligibility ? key : null, () =>
    quote(live, bids),
  );
  const quotes = quoted.fresh ? quoted.data : undefined;
  const raised =
    quotes &&
    bids.map((bid, at) => ({ ...goodsIn(bid), amount: askedIn(quotes[at]) ?? bid.amount }));
  const appraisals = useAppraisals(live, raised ?? []);

  const unsent = new Set(notIn(draft.lines, draft.counted.lines));

  const answer = (bid: JudgedBid, at: number) => {
    const amount = askedIn(quotes?.[at]);
    if (!amount || (inClass && !appraisals)) return null;
    const alike = draft.lines.filter((line) => samePackage(line, bid));
    const better = alike.find((line) => reaches(side, line.amount, amount));
    if (better)
      return (
        <Badge tone={unsent.has(better) ? "warn" : "plain"}>
          {side.improved} to {money(better.amount)}
          {unsent.has(better) && ", not sent"}
        </Badge>
      );
    if (isLoss(appraisals?.[at])) {
      const finest = finestIn(quotes![at]);
      return finest && Number(finest) < Number(appraisals![at]!.added_value) ? (
        <button onClick={() => seat.maker.open(bid, { suggested: finest })}>
          {side.improve} a little
        </button>
      ) : (
        <Badge>{money(amount)} is past your value</Badge>
      );
    }
    const old = alike.find((line) => line.group === bid.group);
    const ranked = old?.ranked ?? quotes![at]!.needs_priority;
    const improve = () =>
      draft.setLines(
        seat.linesWith({ ...goodsIn(bid), amount, group: bid.group, ranked }, old).lines,
      );
    return (
      <button
        aria-label={`${side.improve} to ${money(amount)} for ${packageName(bid)}`}
        onClick={improve}
      >
        {side.improve} to {money(amount)}
      </button>
    );
  };

  return (
    <ul className="lines losses" aria-label="Your bids that lost">
      {bids.map((bid, at) => (
        <li key={at}>
          <span>
            <Package of={bid} /> <Money of={bid.amount} />
          </span>
          {answer(bid, at) ?? <span />}
          <small>
            <Cause bid={bid} result={result} />
          </small>
        </li>
      ))}
    </ul>
  );
}
