import { useContext } from "react";
import { useLoad } from "../api/hooks";
import type { Live } from "../api/live";
import type { JudgedBid, RoundResult } from "../api/types";
import { AllBids } from "../results/AllBids";
import { Allocation } from "../results/Allocation";
import { Fate, RoundFigures } from "../results/Outcome";
import { resultTitle, usePickedRound } from "../results/RoundPicker";
import { count, goodsIn, joined, money, packageName } from "../ui/format";
import { Card, Notice, Package } from "../ui/parts";
import { askedIn, reaches, sideIn, sideOf } from "../ui/sides";
import { newLine, samePackage, type Draft } from "./draft";
import { biddingRound, check } from "./sheets";
import { OwnProfit, ValuesContext } from "./values";

const BIDS_UNFOLDED = 4;

export function OwnResult({ live, draft }: { live: Live; draft?: Draft }) {
  const { auction } = live;
  const { bidder } = auction.you!;
  const { result, picker, isLatest } = usePickedRound(live);
  if (!result) return null;
  const own = result.bids.filter((bid) => bid.bidder === bidder);
  const final = auction.status === "closed" && isLatest;
  return (
    <Card title={resultTitle(live, result.round)} aside={picker}>
      {auction.status !== "cancelled" && (
        <Headline result={result} bidder={bidder} final={final} latest={isLatest} />
      )}
      {own.length > 0 && (
        <details key={result.round} open={own.length <= BIDS_UNFOLDED}>
          <summary>What became of your {count(own.length, "bid")}</summary>
          <OwnBids live={live} bids={own} draft={isLatest ? draft : undefined} />
        </details>
      )}
      <details open={final}>
        <summary>All winning bids</summary>
        <div className="stack">
          <RoundFigures result={result} />
          <Allocation items={auction.items} result={result} />
        </div>
      </details>
      {result.bids.length > own.length && <AllBids result={result} />}
    </Card>
  );
}

function Headline({
  result,
  bidder,
  final,
  latest,
}: {
  result: RoundResult;
  bidder: string;
  final: boolean;
  latest: boolean;
}) {
  const won = result.winners.filter((bid) => bid.bidder === bidder);
  const side = sideIn(result);
  const outcome = result.activity[bidder]!;
  const profit = useContext(ValuesContext)?.standing_profit;
  const atLoss = latest && Number(profit) < 0;
  return (
    <Notice tone={atLoss ? "warn" : won.length ? "good" : "plain"}>
      {won.length ? (
        <>
          {final ? "You won" : "You are winning"} <Package of={joined(won)} />{" "}
          {final ? `and ${side.youPay}` : "for"} <b>{money(result.payments[bidder])}</b>.
        </>
      ) : final ? (
        `You won nothing, and ${side.youPay} nothing.`
      ) : (
        "You are not winning anything."
      )}{" "}
      {latest && won.length > 0 && <OwnProfit />}
      {!final && outcome.waiver && "A waiver was spent."}
      {!final &&
        (outcome.sets_eligibility
          ? `Your bids set your eligibility at ${outcome.eligibility}.`
          : outcome.eligibility < outcome.eligibility_before &&
            `Your eligibility fell from ${outcome.eligibility_before} to ${outcome.eligibility}.`)}
    </Notice>
  );
}

function OwnBids({ live, bids, draft }: { live: Live; bids: JudgedBid[]; draft?: Draft }) {
  const packages = bids.map((bid) => ({ ...goodsIn(bid), amount: "1" }));
  const side = sideOf(live.auction);
  const asked = JSON.stringify([biddingRound(live.auction), packages]);
  const quotes = useLoad(draft ? asked : null, () => check(live, packages));

  const raise = (bid: JudgedBid, at: number) => {
    const terms = quotes.fresh ? quotes.data?.bids[at] : undefined;
    const amount = askedIn(terms);
    if (!draft || !terms || !amount || bid.fate === "won") return null;
    const alike = draft.lines.filter((line) => samePackage(line, bid));
    if (alike.some((line) => reaches(side, line.amount, amount)))
      return <small>{side.improved} on your sheet</small>;
    const raised = alike[0]
      ? draft.lines.map((line) => (line === alike[0] ? { ...line, amount } : line))
      : [
          ...draft.lines,
          newLine({ ...goodsIn(bid), amount, group: bid.group, ranked: terms.needs_priority }),
        ];
    return (
      <button
        aria-label={`${side.improve} to ${money(amount)} for ${packageName(bid)}`}
        onClick={() => draft.setLines(raised)}
      >
        {side.improve} to {money(amount)}
      </button>
    );
  };

  return (
    <ul className="lines">
      {bids.map((bid, at) => (
        <li key={at} className="row spread nowrap">
          <span>
            <Package of={bid} /> {money(bid.amount)} <Fate bid={bid} side={side} explained />
          </span>
          {raise(bid, at)}
        </li>
      ))}
    </ul>
  );
}
