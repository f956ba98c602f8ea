/** Whether the bids are in, and the one thing to press next. */
import { useState, type ReactNode } from "react";
import { recall } from "../api/storage";
import type { Schemas } from "../api/types";
import { count, inPlainWords } from "../ui/format";
import { ToneIcon, type Tone } from "../ui/parts";
import { moment } from "../ui/times";
import { ConflictDialog } from "./ConflictDialog";
import { linesOf, notIn } from "./lines";
import { ReviewDialog } from "./ReviewDialog";
import type { Seat } from "./seat";
import { ownReceiptKey } from "./sheets";
import { TermsDialog } from "./TermsDialog";

type State = [tone: Tone, headline: string, detail: string];

/** Only what the server has confirmed is ever called submitted or placed. */
function stateOf(seat: Seat): State {
  const { live, auction, you, draft, inClass, sending, mustAccept, missed } = seat;
  const { status } = auction;
  const unsent = inClass
    ? "Not placed yet"
    : you.submitted
      ? "Changes not submitted"
      : "Not submitted";
  if (live.standingInFor && status === "draft")
    return ["plain", "Preview", "Nothing here is submitted."];
  if (mustAccept) return ["warn", "Terms not accepted", "No bid counts until they are."];
  if (draft.conflict)
    return ["warn", "Changed by someone else", "Your own changes are not submitted."];
  if (draft.changed && status !== "open") {
    const when = `when the round ${status === "paused" ? "resumes" : "opens"}`;
    return [
      "warn",
      unsent,
      inClass ? `Keep this page open: they go in ${when}.` : `Submit ${when}.`,
    ];
  }
  if (sending.error) return ["bad", "Not placed", inPlainWords(sending.error)];
  if (draft.changed && inClass)
    return ["warn", unsent, live.connected ? "Sending…" : "Waiting for the connection."];
  if (draft.changed)
    return [
      "warn",
      unsent,
      you.submitted ? "What you sent before still counts." : "No new bid counts until you submit.",
    ];
  const hasActed = status === "open" && !!you.receipt && !you.submitted_by_proxy;
  if (missed && !hasActed)
    return [
      "warn",
      `Too late for round ${missed.round}`,
      "Your last changes did not count. See the top of the page.",
    ];
  if (["draft", "break"].includes(auction.pause?.during ?? status))
    return ["plain", "Bidding is not open", "You can prepare your bids now."];
  if (you.submitted_by_robot)
    return ["warn", "A robot has bid for you", "That counts, unless you change it."];
  if (you.choice === "waive") return ["good", "Waiver submitted", "You sit this round out."];
  if (you.submitted_by_proxy)
    return ["good", "Submitted", "By your proxy. You can still bid yourself."];
  if (you.submitted_by_auctioneer)
    return [
      "warn",
      "Entered by the auctioneer",
      `For you, ${moment(you.received_at!)}. Check your bids.`,
    ];
  if (inClass && you.submitted)
    return ["good", "Done", "You can change your bids until the round closes."];
  const fresh = notIn(
    draft.counted.lines,
    linesOf(seat.result?.bids.filter(({ bidder }) => bidder === you.bidder) ?? []),
  );
  if (inClass && you.receipt && fresh.length)
    return ["good", `${count(fresh.length, "bid")} placed`, "They count even if time runs out."];
  if (you.submitted && !you.receipt)
    return live.standingInFor
      ? ["warn", "The bidder has submitted", "You cannot see those bids. Yours would replace them."]
      : ["good", "Submitted", "With your earlier link."];
  if (you.receipt) {
    const where = recall(ownReceiptKey(live)) === you.receipt ? "" : "From another device. ";
    return [
      "good",
      "Submitted",
      `${where}Receipt ${you.receipt.slice(0, 10)}, ${moment(you.received_at!)}`,
    ];
  }
  const earlier = you.standing.length + you.sheet.length;
  return [
    "plain",
    inClass || you.standing.length ? "No new bid" : "Not submitted",
    earlier
      ? `Your ${count(earlier, "earlier bid")} still count${earlier > 1 ? "" : "s"}.`
      : "You have no bids yet.",
  ];
}

export function Dock({
  seat,
  onSubmitted,
}: {
  seat: Seat;
  onSubmitted?: (receipt: Schemas["Receipt"]) => void;
}) {
  const { live, auction, you, draft, inClass, sending } = seat;
  const [dialog, setDialog] = useState<string>();
  const [tone, headline, detail] = stateOf(seat);
  const open = auction.status === "open";
  // The review is of one round, and must not outlive it.
  const review = `review ${auction.round}`;
  const close = (name: string) => () => setDialog((shown) => (shown === name ? undefined : shown));
  const opener = (name: string, label: string, isPrimary = true) => (
    <button className={isPrimary ? "primary" : ""} onClick={() => setDialog(name)}>
      {label}
    </button>
  );

  let action: ReactNode;
  if (seat.mustAccept) action = opener("terms", "Read the terms");
  else if (draft.conflict) action = opener("conflict", "Compare");
  else if (open && !inClass)
    action = opener(
      review,
      "Review and submit",
      draft.changed ||
        (!you.submitted && (!you.standing.length || auction.rules.close_when_all_submitted)),
    );
  else if (open && sending.error)
    action = (
      <>
        {draft.changed && <button onClick={draft.discard}>Undo</button>}
        <button className="primary" onClick={() => sending.send(you.submitted)}>
          Try again
        </button>
      </>
    );
  else if (open && !you.submitted)
    action = (
      <button
        className="primary"
        disabled={sending.busy || draft.changed}
        onClick={() => sending.send(true)}
      >
        I'm done
      </button>
    );

  return (
    <section className={`dock submission ${tone}`} aria-label="Submitting">
      <ToneIcon tone={tone} />
      <div role="status" data-testid="submission">
        <strong>{headline}</strong>
        <small>{detail}</small>
      </div>
      {action}
      {dialog === "terms" && seat.mustAccept && (
        <TermsDialog live={live} onClose={close("terms")} />
      )}
      {draft.conflict && (dialog === "conflict" || dialog === review) && (
        <ConflictDialog seat={seat} onClose={() => setDialog(undefined)} />
      )}
      {open && dialog === review && !draft.conflict && (
        <ReviewDialog seat={seat} onClose={close(review)} onSubmitted={onSubmitted} />
      )}
    </section>
  );
}
