import type { Schemas } from "../api/types";
import { bidderColumns, itemColumns, limitColumns, namesIn } from "../reading/columns";
import { Check, ProseField, SelectField, TextField } from "../ui/inputs";
import { NumberField } from "../ui/numbers";
import { ListEditor } from "./ListEditor";
import { bidderReader, itemReader, limitReader, LIMITS_HINT } from "./listings";
import type { Editing, Plan } from "./plan";

type Props = Editing & { token?: string };

const whole = (typed: string | null) => (typed === null ? null : Number(typed));

export function LotList({ plan, change, token }: Props) {
  const { direction, decimals } = plan.rules;
  const buys = direction === "buy";
  return (
    <ListEditor<Plan["items"][number]>
      noun="lot"
      rows={plan.items}
      onChange={(items) => change({ items })}
      nameOf={({ id }) => id}
      columns={(items) => itemColumns(items, buys)}
      blank={{ id: `Lot ${plan.items.length + 1}` }}
      read={token ? itemReader(token, direction) : undefined}
      tableHint={`One on each line. Or a table headed lot, with any of name, description, link, ${buys ? "ceiling" : "reserve"}, quantity, units, row and column.`}
      fields={(item, set) => (
        <>
          <div className="halves">
            <TextField
              label="Number or code"
              required
              maxLength={200}
              value={item.id}
              onChange={(id) => set({ id })}
            />
            <NumberField
              label={buys ? "Ceiling" : "Reserve"}
              hint={buys ? "The most that you would pay." : "The least that you would take."}
              isMoney
              decimals={decimals}
              start={buys ? item.ceiling : Number(item.reserve) ? item.reserve : null}
              onChange={(amount) => set(buys ? { ceiling: amount } : { reserve: amount ?? "0" })}
            />
          </div>
          <TextField
            label="Name of the lot"
            maxLength={200}
            value={item.name ?? ""}
            onChange={(name) => set({ name: name || null })}
          />
          <ProseField
            label="Description"
            rows={3}
            maxLength={2000}
            value={item.description ?? ""}
            onChange={(text) => set({ description: text || null })}
          />
          <TextField
            label="Link"
            type="url"
            pattern="https?://.+"
            placeholder="https://"
            value={item.link ?? ""}
            onChange={(link) => set({ link: link || null })}
          />
          <details>
            <summary>Quantity, weight and place on a map</summary>
            <div className="halves">
              <NumberField
                label="Quantity"
                hint="How many identical units there are."
                required
                start={item.quantity ?? 1}
                onChange={(n) => set({ quantity: whole(n) ?? 1 })}
              />
              <NumberField
                label="Bidding units"
                hint="Its weight under the activity rule."
                required
                start={item.units ?? 1}
                onChange={(n) => set({ units: whole(n) ?? 1 })}
              />
              <NumberField label="Row" start={item.row} onChange={(n) => set({ row: whole(n) })} />
              <NumberField
                label="Column"
                start={item.column}
                onChange={(n) => set({ column: whole(n) })}
              />
            </div>
          </details>
        </>
      )}
    />
  );
}

export function BidderList({ plan, change, token }: Props) {
  return (
    <ListEditor<Plan["bidders"][number]>
      noun="bidder"
      rows={plan.bidders}
      onChange={(bidders) => change({ bidders })}
      nameOf={({ id }) => id}
      columns={bidderColumns}
      blank={{ id: "" }}
      read={token ? bidderReader(token) : undefined}
      tableHint="One on each line. Or a table headed bidder, with any of eligibility, preference, credit and credit cap."
      fields={(bidder, set) => (
        <>
          <TextField
            label="Name of the bidder"
            hint={
              bidder.id && plan.bidders.length
                ? "A new name is a new seat, which needs a new link."
                : undefined
            }
            required
            maxLength={200}
            value={bidder.id}
            onChange={(id) => set({ id })}
          />
          <details>
            <summary>Eligibility, preference and credit</summary>
            <div className="halves">
              <NumberField
                label="Eligibility"
                hint="The most units that it may bid on at once."
                start={bidder.eligibility}
                onChange={(n) => set({ eligibility: whole(n) })}
              />
              <NumberField
                label="Most lots in one bid"
                start={bidder.max_items}
                onChange={(n) => set({ max_items: whole(n) })}
              />
              <NumberField
                label="Preference, percent"
                hint="In its favour when sealed bids are compared."
                decimals={2}
                start={bidder.preference}
                onChange={(preference) => set({ preference })}
              />
              <NumberField
                label="Credit, percent"
                hint="Off what it pays."
                decimals={2}
                start={bidder.credit}
                onChange={(credit) => set({ credit })}
              />
              <NumberField
                label="Credit cap"
                isMoney
                decimals={plan.rules.decimals}
                start={bidder.credit_cap}
                onChange={(credit_cap) => set({ credit_cap })}
              />
            </div>
          </details>
        </>
      )}
    />
  );
}

const MEASURES: [Schemas["LimitBody"]["measure"], string][] = [
  ["items", "Lots"],
  ["units", "Bidding units"],
  ["money", "Money"],
  ["winners", "Winners"],
];

function Some(props: {
  label: string;
  all: string[];
  chosen: string[];
  onChange: (chosen: string[]) => void;
}) {
  const { all, chosen, onChange } = props;
  return (
    <details open={chosen.length > 0 || undefined}>
      <summary>{props.label}</summary>
      <div className="fields">
        {[...new Set([...all, ...chosen])].map((name) => (
          <Check
            key={name}
            label={name}
            checked={chosen.includes(name)}
            onChange={(on) =>
              onChange(on ? [...chosen, name] : chosen.filter((each) => each !== name))
            }
          />
        ))}
      </div>
    </details>
  );
}

export function LimitList({ plan, change, token }: Props) {
  const bidders = plan.bidders.map(({ id }) => id);
  return (
    <ListEditor<Plan["limits"][number]>
      noun="limit"
      rows={plan.limits}
      onChange={(limits) => change({ limits })}
      nameOf={({ name }) => name}
      columns={limitColumns}
      blank={{ name: "", measure: "items", most: "" }}
      read={token ? limitReader(token, plan.items, bidders) : undefined}
      tableHint={LIMITS_HINT}
      fields={(limit, set) => {
        const isShare = `${limit.most}`.endsWith("%");
        const number = `${limit.most}`.replace("%", "");
        const isMoney = limit.measure === "money";
        return (
          <>
            <TextField
              label="Name of the limit"
              required
              maxLength={200}
              value={limit.name}
              onChange={(name) => set({ name })}
            />
            <div className="halves">
              <SelectField
                label="What it counts"
                value={limit.measure}
                onChange={(measure) => set({ measure, most: "" })}
                options={MEASURES}
              />
              <NumberField
                key={limit.measure}
                label="At most"
                required
                isMoney={isMoney}
                decimals={isMoney ? plan.rules.decimals : isShare ? 2 : 0}
                start={number || null}
                onChange={(most) => set({ most: `${most ?? ""}${isShare ? "%" : ""}` })}
              />
            </div>
            {["items", "units"].includes(limit.measure) && (
              <Check
                label="That is a percentage"
                checked={isShare}
                onChange={(on) => set({ most: on ? `${number}%` : number })}
              />
            )}
            <small>
              A limit binds each bidder alone, unless you name some, who then count together.
            </small>
            <Some
              label="Only these bidders, together"
              all={bidders}
              chosen={namesIn(limit.bidders)}
              onChange={(some) => set({ bidders: some })}
            />
            {!isMoney && (
              <Some
                label="Only these lots"
                all={plan.items.map(({ id }) => id)}
                chosen={namesIn(limit.items)}
                onChange={(some) => set({ items: some })}
              />
            )}
          </>
        );
      }}
    />
  );
}
