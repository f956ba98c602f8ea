import { useState } from "react";
import { written } from "../ui/amounts";
import { Actions, Dialog } from "../ui/Dialog";
import { NumberField } from "../ui/numbers";
import { Form, Notice } from "../ui/parts";
import { useMoney } from "../ui/sale";
import type { OwnLimit } from "./lines";
import type { Seat } from "./seat";

/** A budget and a capacity, which are submitted with the sheet. */
export function OwnLimits({ seat: { auction, side, draft, proxy } }: { seat: Seat }) {
  const money = useMoney();
  const [editing, setEditing] = useState<OwnLimit[]>();
  const field = (name: string, measure: OwnLimit["measure"], hint: string) => {
    const isIt = (limit: OwnLimit) => limit.measure === measure && !limit.items.length;
    const shown = draft.limits.find(isIt);
    const others = editing!.filter((limit) => !isIt(limit));
    return (
      <NumberField
        label={name}
        hint={hint}
        isMoney={measure === "money"}
        decimals={measure === "money" ? auction.rules.decimals : 0}
        start={shown?.most}
        onChange={(most) =>
          setEditing(
            most === null ? others : [...others, { name, measure, items: [], ...shown, most }],
          )
        }
      />
    );
  };
  const save = () => {
    draft.setLimits(editing!);
    setEditing(undefined);
  };
  return (
    <>
      <div className="row spread">
        <span>
          {draft.limits
            .map(
              ({ name, measure, most }) =>
                `${name} ${(measure === "money" ? money : written)(most)}`,
            )
            .join(" · ")}
        </span>
        <button className="small" onClick={() => setEditing(draft.limits)}>
          Limit what you win
        </button>
      </div>
      {draft.limitsChanged && (
        <Notice tone="warn">
          Not in force yet. Submit yourself while a round is open, even with no new bid.
          {proxy.offered && " Until then your proxy can win more than this allows."}
        </Notice>
      )}
      {editing && (
        <Dialog title="Your own limits" onClose={() => setEditing(undefined)}>
          <Form onSubmit={save}>
            <p>
              Once you submit these with your bids, you will not win more than this in all. They
              hold until you change them. Whoever gets to see your losing bids can see these too.
            </p>
            {field(
              side.buys ? "Most work" : "Budget",
              "money",
              "In money. Leave it empty for no limit.",
            )}
            {field("Capacity", "items", "In lots. Leave it empty for no limit.")}
            <Actions>
              <button type="button" onClick={() => setEditing(undefined)}>
                Cancel
              </button>
              <button className="primary">Add to my bids</button>
            </Actions>
          </Form>
        </Dialog>
      )}
    </>
  );
}
