/** A student's private values. Outside a class there are none, and all of this shows nothing. */
import { createContext, useContext } from "react";
import { about, api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import type { Live } from "../api/live";
import type { Schemas, SheetBid } from "../api/types";
import { money, packageName } from "../ui/format";
import { Card, Package } from "../ui/parts";
import { newLine, samePackage, type Draft } from "./draft";

export const ValuesContext = createContext<Schemas["PrivateValues"] | undefined>(undefined);

export function useItemValue() {
  const values = useContext(ValuesContext)?.item_values;
  return (item: string) => (values && Object.hasOwn(values, item) ? values[item] : undefined);
}

export function useAppraisals({ access, connected, auction }: Live, bids: SheetBid[]) {
  const wanted = useContext(ValuesContext) && connected && bids.length > 0;
  const { data, fresh } = useLoad(
    wanted ? JSON.stringify([auction.history.length, bids]) : null,
    () =>
      reply(
        api(access.token).POST("/api/auctions/{auction_id}/values", {
          ...about(access),
          body: { bids },
        }),
      ),
    { delayMs: 100 },
  );
  return fresh ? data : undefined;
}

export function Worth({
  appraisal,
  priced = true,
}: {
  appraisal?: Schemas["Appraisal"];
  priced?: boolean;
}) {
  if (!useContext(ValuesContext)) return null;
  if (!appraisal) return <small>Working out its value…</small>;
  const { value, added_value: added, profit } = appraisal;
  const loss = priced && Number(profit) < 0;
  return (
    <small className={loss ? "fault" : ""}>
      Worth {money(value)} to you
      {added !== value && `, or ${money(added)} beside your standing bids`}.{" "}
      {priced && (loss ? `⚠ A loss of ${money(profit.slice(1))}.` : `Profit ${money(profit)}.`)}
    </small>
  );
}

export function OwnProfit() {
  const values = useContext(ValuesContext);
  if (!values) return null;
  const profit = values.standing_profit;
  return (
    <>
      That is worth {money(values.standing_value)} to you:{" "}
      <b>
        {Number(profit) < 0
          ? `⚠ a loss of ${money(profit.slice(1))}`
          : `a profit of ${money(profit)}`}
      </b>
      .{" "}
    </>
  );
}

export function ValuesCard({ live: { auction }, draft }: { live: Live; draft: Draft }) {
  const values = useContext(ValuesContext);
  if (!values) return null;
  const add = ({ items, minimum: amount, needs_priority: ranked }: Schemas["Suggestion"]) => {
    const others = draft.lines.filter((line) => !samePackage(line, { items }));
    draft.setLines([...others, newLine({ items, amount, group: null, ranked })]);
  };
  const onSheet = ({ items, minimum }: Schemas["Suggestion"]) =>
    draft.lines.some(
      (line) => samePackage(line, { items }) && Number(line.amount) >= Number(minimum),
    );
  return (
    <Card title="Your values">
      <p>{values.explanation}</p>
      <details open={auction.status === "draft"}>
        <summary>Instructions</summary>
        <div className="stack">
          {values.instructions.map(({ title, text }) => (
            <p key={title}>
              <strong>{title}.</strong> {text}
            </p>
          ))}
        </div>
      </details>
      <details open>
        <summary>Your most profitable bids</summary>
        <ul className="lines">
          {values.suggestions.map((each) => (
            <li key={each.items.join()} className="row spread nowrap">
              <span>
                <Package of={each} />
                <small>
                  Bid {money(each.minimum)} for a profit of {money(each.profit)}
                  {each.fine && ", as a fine bid"}
                </small>
              </span>
              {onSheet(each) ? (
                <small>On your sheet</small>
              ) : (
                <button aria-label={`Add ${packageName(each)}`} onClick={() => add(each)}>
                  Add
                </button>
              )}
            </li>
          ))}
          {values.suggestions.length === 0 && (
            <li className="muted">No new bid would earn you more.</li>
          )}
        </ul>
      </details>
    </Card>
  );
}
