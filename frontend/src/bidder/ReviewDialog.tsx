import { useState } from "react";
import { useAction, useLoad } from "../api/hooks";
import type { Auction, Schemas } from "../api/types";
import { written } from "../ui/amounts";
import { Actions, Dialog } from "../ui/Dialog";
import { packageName } from "../ui/format";
import { Check } from "../ui/inputs";
import { Notice, Problem } from "../ui/parts";
import { useMoney } from "../ui/sale";
import { sideOf } from "../ui/sides";
import { ActivityNotice } from "./Activity";
import { BidList } from "./BidList";
import { bidsOf, linesOf, notIn, type Line } from "./lines";
import { changesIn } from "./merging";
import { keptToDrop, refusalOf, sheetRefusal } from "./refusals";
import type { Seat } from "./seat";
import { check, submit } from "./sheets";

/** Submit appears under the finger that asked for the review. */
const DOUBLE_TAP_MS = 300;

interface Props {
  seat: Seat;
  onClose: () => void;
  onSubmitted?: (receipt: Schemas["Receipt"]) => void;
}

const isPaidMore = ({ rules }: Auction) =>
  rules.direction === "buy" && rules.payment !== "pay-as-bid";

function exposureWords(auction: Auction, exact: boolean): string {
  if (isPaidMore(auction)) return "Your winning bids could add up to at most";
  const pay = sideOf(auction).buys ? "be paid" : "pay";
  return exact ? `The most you could ${pay}` : `You could not ${pay} more than`;
}

export function ReviewDialog({ seat, onClose, onSubmitted }: Props) {
  const { live, auction, you, side, draft } = seat;
  const money = useMoney();
  const [bids, { lines, limits }] = [bidsOf(draft.lines), draft];
  // Another tab may change the draft. What is confirmed is always what is shown.
  const content = JSON.stringify([bids, limits]);
  const checked = useLoad(content, () => check(live, bids, limits), { delayMs: DOUBLE_TAP_MS });
  const review = checked.fresh ? checked.data : undefined;
  const [confirmed, setConfirmed] = useState<string>();
  const { run, busy, error } = useAction();
  const suspicious = bids.filter((_, at) => review?.bids[at]?.suspicious);
  const { withdrawn: dropped, replaced } = changesIn(draft.counted.lines, lines);
  const toDrop = review ? keptToDrop(lines, review) : [];
  const ranks = lines.filter((line) => line.ranked).length > 1;

  const note = (line: Line, at: number) => {
    const terms = review?.bids[at];
    const refusal = review && refusalOf(review, at, line.amount, side, money);
    if (refusal) return <small className="fault">{refusal}</small>;
    const rank = (ranks && bids[at]!.priority) || terms?.ranked_as;
    const notes = [
      replaced.get(line) && `In place of ${money(replaced.get(line)!.amount)}`,
      terms?.kept && "Kept from an earlier round",
      rank && `Rank ${rank}`,
      terms?.fine && `A fine bid, ${side.worse} the ${side.asked.toLowerCase()}`,
      terms?.may_not_count && "The last round did not count this far down",
    ];
    return <small>{notes.filter(Boolean).join(" · ")}</small>;
  };

  const send = async () => {
    const receipt = await submit(live, draft);
    onClose();
    onSubmitted?.(receipt);
  };

  return (
    <Dialog
      title={
        live.standingInFor ? `Read these back to ${you.name ?? you.bidder}` : "Check your bids"
      }
      onClose={onClose}
    >
      {lines.length ? (
        <BidList label="Bids to submit" lines={lines} note={note} />
      ) : (
        <p>Submitting now says that you have no bid to add.</p>
      )}
      {dropped.length > 0 && (
        <div>
          <h3>These will no longer count</h3>
          <BidList label="Bids to withdraw" lines={dropped} />
        </div>
      )}
      {you.standing.length > 0 && (
        <details>
          <summary>Your winning bids stay as they are</summary>
          <BidList label="Winning bids" lines={linesOf(you.standing)} />
        </details>
      )}
      {limits.length > 0 && (
        <p>
          Your own limits:{" "}
          {limits
            .map(
              ({ name, measure, most }) =>
                `${name} ${(measure === "money" ? money : written)(most)}`,
            )
            .join("; ")}
          .
        </p>
      )}
      {review && !review.acceptable && (
        <Problem text={`These bids cannot be submitted. ${sheetRefusal(auction, review) ?? ""}`} />
      )}
      {toDrop.length > 0 && (
        <button onClick={() => draft.setLines(notIn(lines, toDrop))}>
          Drop {toDrop.map(packageName).slice(0, 5).join(", ")}
          {toDrop.length > 5 && " and more"}
        </button>
      )}
      {live.standingInFor && you.submitted && (
        <Notice tone="warn">
          The bidder has already submitted. Only the bids listed here will count, so ask for all of
          them.
        </Notice>
      )}
      {!live.connected && (
        <Notice tone="warn">
          The connection is lost. Nothing is submitted until a receipt comes.
        </Notice>
      )}
      {review?.acceptable && (
        <>
          <div className="exposure">
            <span>
              {exposureWords(auction, review.most_payable_exact)}
              {you.standing.length > 0 && ", winning bids included"}:
            </span>{" "}
            <b>{money(review.most_payable)}</b>
          </div>
          {isPaidMore(auction) && <small>You are paid at least your winning bids.</small>}
          {you.credit && <small>That is before your credit.</small>}
          {auction.format === "rounds" && (
            <ActivityNotice auction={auction} outcome={review.activity} />
          )}
          {suspicious.length > 0 && (
            <Notice tone="warn">
              <Check
                label={`Yes, I mean ${suspicious.map((b) => `${money(b.amount)} for ${packageName(b)}`).join(", and ")}.`}
                hint={side.suspicious}
                checked={confirmed === content}
                onChange={(yes) => setConfirmed(yes ? content : undefined)}
              />
            </Notice>
          )}
        </>
      )}
      <small>
        A bid that wins cannot be withdrawn.
        {you.submitted &&
          ` This replaces what ${you.submitted_by_proxy ? "your proxy has" : "was"} submitted in this round.`}
        {live.standingInFor && " The bidder and the record will show that you entered these bids."}
      </small>
      <Problem text={error ?? checked.error} />
      <Actions>
        <button onClick={onClose}>Go back</button>
        <button
          className="primary"
          disabled={busy || !review?.acceptable || (suspicious.length > 0 && confirmed !== content)}
          onClick={() => run(send)}
        >
          {busy ? "Sending…" : "Submit"}
        </button>
      </Actions>
    </Dialog>
  );
}
