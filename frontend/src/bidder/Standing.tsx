/** The top of the page: am I winning, and what should I do now? */
import type { ReactNode } from "react";
import { hasEnded } from "../api/live";
import { sum } from "../ui/amounts";
import { count, joined, lookUp } from "../ui/format";
import { dueLine, endingOf } from "../ui/LivePage";
import { Money, Package } from "../ui/sale";
import { activityAdvice, ActivityButton, inUnits } from "./Activity";
import { lossesIn, Losses } from "./Losses";
import { FEW_LOTS } from "./Packages";
import type { Seat } from "./seat";
import { biddingRound, canDraft } from "./sheets";
import { gain, isLoss, useValues } from "./values";

function headlineOf({
  auction,
  you,
  result,
  side,
  draft,
  maker,
}: Seat): [look: string, headline: ReactNode, lots?: ReactNode] {
  if (auction.status === "cancelled")
    return ["", "The auction was cancelled. Nobody wins anything."];
  const final = auction.status === "closed";
  const won = result?.winners.filter((bid) => bid.bidder === you.bidder) ?? you.standing;
  // What is due can differ from the bids, so the last word waits for the result.
  if (final && !result) return ["", "The auction has closed"];
  if (won.length) {
    const due = lookUp(result?.payments, you.bidder) ?? sum(won.map((bid) => bid.amount));
    const goods = joined(won);
    const isNamed = auction.items.some(({ id, name }) => name && goods.items.includes(id));
    const isShort = goods.items.length <= (isNamed ? 1 : 3);
    return [
      "winning",
      <>
        {final ? "You won" : "You are winning"}{" "}
        {isShort ? <Package of={goods} /> : count(goods.items.length, "lot")}{" "}
        {final ? `and ${side.youPay}` : "for"} <Money of={due} />
      </>,
      !isShort && <Package of={goods} />,
    ];
  }
  if (final) return ["", `You won nothing, and ${side.youPay} nothing`];
  if (auction.history.length) return ["losing", "You are not winning anything"];
  if (auction.status === "draft") return ["", "Bidding has not started"];
  if (auction.status === "clearing") return ["", "The bids are being counted"];
  return [
    "",
    (you.submitted || you.receipt) && you.sheet.length && !draft.changed && !maker.making
      ? "Your bids are in"
      : "Place your bids",
  ];
}

function nextStep({ auction, you, draft, side, inClass, result }: Seat): string | undefined {
  if (auction.status === "clearing") return "The result comes in a moment.";
  if (!canDraft(auction)) return undefined;
  if (auction.format === "rounds" && !you.eligibility)
    return "You can place no new bids in this auction.";
  if (auction.format === "rounds" && auction.final_round === biddingRound(auction))
    return `This round is the last. You can be ${side.beaten.toLowerCase()} with no chance to reply, and you ${side.youPay} what you bid.`;
  if (draft.changed || you.submitted || (result && lossesIn(result, you.bidder).length))
    return undefined;
  if (you.standing.length)
    return inClass
      ? "Nothing to add? Press “I'm done”."
      : "Your winning bids stay in play by themselves.";
  if (draft.lines.length) return undefined;
  return `Pick a lot to bid on it${auction.rules.max_priority && auction.items.length > 1 ? ", or several for a package" : ""}.`;
}

function lastRoundsCost({ auction, you, result }: Seat): string | undefined {
  const outcome = lookUp(result?.activity, you.bidder);
  if (!outcome || outcome.sets_eligibility || hasEnded(auction)) return undefined;
  if (outcome.waiver) return `A waiver was spent last round, and you have ${you.waivers} left.`;
  if (outcome.eligibility < outcome.eligibility_before)
    return `You bid on too little last round, so your eligibility fell to ${inUnits(auction, outcome.eligibility)}.`;
}

export function Standing({ seat, onAllLosses }: { seat: Seat; onAllLosses: () => void }) {
  const { auction, you, draft, verdict, result } = seat;
  const values = useValues();
  const [look, headline, lots] = headlineOf(seat);
  const losses = result && canDraft(auction) ? lossesIn(result, you.bidder) : [];
  const shown = auction.items.length <= FEW_LOTS ? 1 : 2;
  // Before a first bid, "pick a lot" says all that there is to do.
  const hasBegun = auction.history.length > 0 || draft.lines.length > 0 || you.submitted;
  const isLast = auction.final_round === biddingRound(auction);
  const advice =
    verdict &&
    hasBegun &&
    !isLast &&
    canDraft(auction) &&
    activityAdvice(auction, verdict.review.activity);
  const activity = [lastRoundsCost(seat), advice].filter(Boolean).join(" ");
  const profit = look === "winning" && values?.standing_profit;
  const remarks = [nextStep(seat), !isLast && endingOf(auction)].filter(Boolean).join(" ");
  const due = !seat.inClass && dueLine(auction);
  return (
    <section className={`standing ${look}`} aria-label="Where you stand">
      <div className="verdict" aria-live="polite">
        <h2>{headline}</h2>
        {lots && <p>{lots}</p>}
        {profit && (
          <p className={isLoss({ profit }) ? "fault" : ""}>That is {gain(profit)} for you.</p>
        )}
        {remarks && <p>{remarks}</p>}
        {due && <p className="due">{due}</p>}
      </div>
      {auction.status === "clearing" && <progress aria-label="Finding the winners" />}
      {losses.length > 0 && (
        <Losses seat={seat} bids={losses.slice(0, shown)} result={result!} canAnswer />
      )}
      {losses.length > shown && auction.items.length > FEW_LOTS && (
        <button className="link" onClick={onAllLosses}>
          See all {losses.length} bids that lost
        </button>
      )}
      {activity && (
        <p className="advice">
          {activity} <ActivityButton seat={seat} label="Why?" className="link" />
        </p>
      )}
    </section>
  );
}
