import { aboutRound, api } from "../api/client";
import { useAction } from "../api/hooks";
import type { Live } from "../api/live";
import type { Review, You } from "../api/types";
import { Figures } from "../results/Outcome";
import { Card, Check, Notice, Problem } from "../ui/parts";

/** What the server says that the activity rule will do. */
export function ActivityNotice({ outcome }: { outcome: Review["activity"] }) {
  const { activity, required, waiver, eligibility, eligibility_before: before } = outcome;
  if (waiver === "proactive") {
    return (
      <Notice>
        You are spending a waiver. You keep your eligibility, and the auction stays open.
      </Notice>
    );
  }
  if (outcome.sets_eligibility) {
    return (
      <Notice tone="warn">
        These bids set your eligibility at {eligibility}. You will never be able to bid on more
        units at once, so include all that you may want.
      </Notice>
    );
  }
  if (activity >= required) {
    return (
      <Notice tone="good">
        ✓ Your activity of {activity} meets the {required} required.
      </Notice>
    );
  }
  return (
    <Notice tone="warn">
      Your activity of {activity} is short of the {required} required.{" "}
      {waiver
        ? "That will cost you a waiver."
        : eligibility < before &&
          `Your eligibility will fall from ${before} to ${eligibility}, for good.`}
    </Notice>
  );
}

export function Activity({ live, review }: { live: Live; review?: Review }) {
  const { auction, access } = live;
  const you = auction.you!;
  const { run, busy, error } = useAction();
  const choose = (choice: You["choice"]) =>
    run(() =>
      api(access.token).PUT("/api/auctions/{auction_id}/rounds/{number}/choice", {
        ...aboutRound(access, auction.round),
        body: { choice },
      }),
    );
  const waiving = you.choice === "waive";
  const isOpen = you.first_eligibility === null && you.eligibility > 0;
  return (
    <Card title="Activity">
      <Figures
        figures={[
          ["Eligibility", isOpen ? "Not set" : you.eligibility],
          ["Required", you.required_activity],
          ["Waivers left", you.waivers],
        ]}
      />
      <small>
        Activity counts the units in your standing and new bids, but not in kept
        {auction.rules.fine_bids > 0 && " or fine"} ones. Eligibility is the most that you may bid
        on at once.
        {isOpen && <b> The units that you bid on in your first round with bids will set it.</b>}
      </small>
      {review && <ActivityNotice outcome={review.activity} />}
      {auction.status === "open" && you.waivers > 0 && (
        <>
          {!waiving && (
            <Check
              label="If I fall short, reduce my eligibility"
              hint="This saves the waiver."
              checked={you.choice === "reduce"}
              onChange={(reduce) => choose(reduce ? "reduce" : "automatic")}
            />
          )}
          <div className="row">
            <button disabled={busy} onClick={() => choose(waiving ? "automatic" : "waive")}>
              {waiving ? "Take back the waiver" : "Sit this round out with a waiver"}
            </button>
          </div>
        </>
      )}
      <Problem text={error} />
    </Card>
  );
}
