import type { Live } from "../api/live";
import { AMOUNT_HINT, typedAmount } from "../ui/format";
import { TextField } from "../ui/inputs";
import { Card, Notice, Problem } from "../ui/parts";
import { sideOf } from "../ui/sides";
import type { Draft, OwnLimit } from "./draft";

/** A budget and a capacity, which are submitted with the sheet. */
export function OwnLimits({ live, draft }: { live: Live; draft: Draft }) {
  const field = (name: string, measure: OwnLimit["measure"], hint: string) => {
    const shown = draft.limits.find((limit) => limit.measure === measure && !limit.items.length);
    const others = draft.limits.filter((limit) => limit !== shown);
    return (
      <TextField
        label={name}
        hint={hint}
        inputMode="decimal"
        autoComplete="off"
        value={shown?.most ?? ""}
        onChange={(most) =>
          draft.setLimits(most ? [...others, { name, measure, items: [], ...shown, most }] : others)
        }
      />
    );
  };
  return (
    <Card title="Your own limits">
      <small>
        Once you submit these with a sheet, you will not win more than this in all. They hold until
        you change them. Whoever gets to see your losing bids can see these too.
      </small>
      <div className="row nowrap">
        {field(sideOf(live.auction).buys ? "Most work" : "Budget", "money", "In money.")}
        {field("Capacity", "items", "In items.")}
      </div>
      {draft.limitsChanged && (
        <Notice tone="warn">
          Not in force yet. Submit a sheet yourself while a round is open, even an empty one.
          {live.auction.rules.proxies && " A proxy's sheet does not carry them in."}
        </Notice>
      )}
      {draft.limits.some(({ most }) => typedAmount(most) === null) && (
        <Problem text={AMOUNT_HINT} />
      )}
    </Card>
  );
}
