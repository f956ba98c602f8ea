import { useState } from "react";
import { useAction, useLoad } from "../api/hooks";
import type { Live } from "../api/live";
import type { Auction } from "../api/types";
import { money, packageName } from "../ui/format";
import { Check, Dialog, Notice, Package, Problem } from "../ui/parts";
import { sideOf } from "../ui/sides";
import { Table } from "../ui/Table";
import { ActivityNotice } from "./Activity";
import { bidsOf, limitsOf, type Draft } from "./draft";
import { check, nextSequence, submit } from "./sheets";
import { useAppraisals } from "./values";

interface Props {
  live: Live;
  draft: Draft;
  onClose: () => void;
}

const isPaidMore = ({ rules }: Auction) =>
  rules.direction === "buy" && rules.payment !== "pay-as-bid";

function exposureWords(auction: Auction, exact: boolean): string {
  if (isPaidMore(auction)) return "Your winning bids could add up to at most";
  const pay = sideOf(auction).buys ? "be paid" : "pay";
  return exact ? `The most you could ${pay}` : `You could not ${pay} more than`;
}

export function ReviewDialog({ live, draft, onClose }: Props) {
  const [bids] = useState(() => bidsOf(draft.lines));
  const [limits] = useState(() => limitsOf(draft.limits));
  const side = sideOf(live.auction);
  const [confirmed, setConfirmed] = useState(false);
  const { data: review, error: unchecked } = useLoad("review", () => check(live, bids, limits));
  const { run, busy, error } = useAction();
  const flagged = (flag: "suspicious" | "fine") => bids.filter((_, at) => review?.bids[at]?.[flag]);
  const uncertain = review?.bids.flatMap((terms, at) =>
    terms.may_not_count ? (bids[at]!.priority ?? terms.ranked_as ?? []) : [],
  );
  const suspicious = flagged("suspicious");
  const appraisals = useAppraisals(live, bids);
  const losses = bids.filter((_, at) => Number(appraisals?.[at]?.profit) < 0);
  const receipt = live.auction.you!.receipt;

  const send = async () => {
    const sequence = nextSequence(live);
    draft.markSent(sequence);
    await submit(live, bids, limits, sequence);
    // If this fails, the sheet is in all the same, and the next snapshot shows it.
    await live.refresh().catch(() => undefined);
    draft.markReceived(sequence);
    onClose();
  };

  return (
    <Dialog title="Check your sheet" onClose={onClose}>
      {bids.length === 0 ? (
        <p>Your sheet is empty. Submitting it says that you have no bid to add.</p>
      ) : (
        <Table
          label="Your bids"
          rows={bids.map((bid, at) => ({ ...bid, terms: review?.bids[at] }))}
          columns={[
            { title: "Rank", cell: (bid) => bid.priority ?? bid.terms?.ranked_as ?? "–" },
            {
              title: "Items",
              cell: (bid) => (
                <>
                  <Package of={bid} /> {bid.group && <small>Either/or {bid.group}</small>}
                </>
              ),
            },
            {
              title: side.asked,
              numeric: true,
              cell: ({ terms }) => (terms?.kept ? "kept" : money(terms?.maximum ?? terms?.minimum)),
            },
            { title: "Bid", numeric: true, cell: (bid) => <b>{money(bid.amount)}</b> },
          ]}
        />
      )}
      {limits.length > 0 && (
        <p>
          Your own limits: {limits.map(({ name, most }) => `${name} ${money(most)}`).join("; ")}.
        </p>
      )}
      {review && !review.acceptable && (
        <Problem
          text={["This sheet is refused.", ...review.problems.map((p) => p.detail)].join("\n")}
        />
      )}
      {review?.acceptable && (
        <>
          <p className="exposure">
            {exposureWords(live.auction, review.most_payable_exact)}
            {live.auction.you!.standing.length > 0 && ", standing bids included"}:{" "}
            <b>{money(review.most_payable)}</b>
          </p>
          {isPaidMore(live.auction) && <small>You are paid at least your winning bids.</small>}
          {live.auction.you!.credit && <small>That is before your credit.</small>}
          {live.auction.format === "rounds" && <ActivityNotice outcome={review.activity} />}
          {flagged("fine").length > 0 && (
            <Notice tone="warn">
              Fine bids, {side.worse} their {side.asked.toLowerCase()}:{" "}
              {flagged("fine")
                .map((bid) => packageName(bid))
                .join(", and ")}
              . They can win, but earn no activity, and keep the auction open only if they change
              the winners.
            </Notice>
          )}
          {review.warnings.length > 0 && (
            <Notice tone="warn">
              Only your {side.best} bid on an item or open package is always counted. The others are
              ranked last, as shown.
            </Notice>
          )}
          {uncertain && uncertain.length > 0 && (
            <Notice tone="warn">
              Bids from priority {Math.min(...uncertain)} on earn activity only if this round gets
              deeper than the last.
            </Notice>
          )}
          {losses.length > 0 && (
            <Notice tone="warn">
              You bid more than your value for {losses.map((b) => packageName(b)).join(", and ")}.
            </Notice>
          )}
          {suspicious.length > 0 && (
            <Notice tone="warn">
              <Check
                label={`Yes, I mean ${suspicious.map((b) => `${money(b.amount)} for ${packageName(b)}`).join(", and ")}.`}
                hint={`That is ${side.buys ? "a tenth of the maximum or less" : "ten times the minimum or more"}, and a winning bid cannot be withdrawn.`}
                checked={confirmed}
                onChange={setConfirmed}
              />
            </Notice>
          )}
        </>
      )}
      {receipt && (
        <small>
          This replaces the sheet with receipt <code>{receipt}</code>
        </small>
      )}
      <Problem text={error ?? unchecked} />
      <div className="row end">
        <button onClick={onClose}>Go back</button>
        <button
          className="primary"
          disabled={busy || !review?.acceptable || (suspicious.length > 0 && !confirmed)}
          onClick={() => run(send)}
        >
          {busy ? "Sending…" : "Submit"}
        </button>
      </div>
    </Dialog>
  );
}
