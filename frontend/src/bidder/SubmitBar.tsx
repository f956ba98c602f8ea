import { useState } from "react";
import type { Live } from "../api/live";
import type { You } from "../api/types";
import { clockTime, count } from "../ui/format";
import type { Draft } from "./draft";
import { ReviewDialog } from "./ReviewDialog";

/** Only what the server has confirmed is ever called submitted. */
function stateOf(you: You, changed: boolean): [tone: string, headline: string, detail: string] {
  const receipt =
    you.receipt && `Receipt ${you.receipt.slice(0, 10)}, ${clockTime(you.received_at!)}`;
  if (changed && you.submitted)
    return ["warn", "⚠ Changes not submitted", "What you sent before counts."];
  if (you.submitted_by_robot)
    return ["warn", "⚠ A robot submitted this for you", "It counts, unless you submit your own."];
  if (you.choice === "waive") return ["good", "✓ Waiver submitted", "You sit this round out."];
  if (you.submitted_by_proxy) return ["good", "✓ Submitted", "By your proxy. You can replace it."];
  if (you.submitted) return ["good", "✓ Submitted", receipt ?? "With your earlier link."];
  const standing = you.standing.length ? `${count(you.standing.length, "standing bid")} and ` : "";
  const kept =
    you.sheet.length && `Only your ${standing}${count(you.sheet.length, "kept bid")} will count.`;
  return ["warn", "⚠ Not submitted", kept || "No new bid counts until you submit."];
}

export function SubmitBar({ live, draft }: { live: Live; draft: Draft }) {
  const { auction } = live;
  const you = auction.you!;
  const [reviewing, setReviewing] = useState<number>();
  const open = auction.status === "open";
  const between = ["draft", "break"].includes(auction.status);
  const [tone, headline, detail] = between
    ? ["", "Prepare your sheet", "You can submit it once the round opens."]
    : stateOf(you, open && draft.changed);
  return (
    <div className={`actionbar ${tone}`}>
      <div role="status" data-testid="submission">
        <strong>{headline}</strong>
        <small>{detail}</small>
      </div>
      <button
        className={tone === "good" ? "" : "primary"}
        disabled={!open}
        onClick={() => setReviewing(auction.round)}
      >
        Review and submit
      </button>
      {open && reviewing === auction.round && (
        <ReviewDialog
          live={live}
          draft={draft}
          onClose={() => setReviewing((round) => (round === auction.round ? undefined : round))}
        />
      )}
    </div>
  );
}
