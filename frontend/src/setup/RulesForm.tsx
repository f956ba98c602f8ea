import type { Rules, Schemas } from "../api/types";
import { SelectField, TextField } from "../ui/inputs";
import { Check } from "../ui/parts";

/** Rules as typed. The server reads and checks them. */
export type TypedRules = Record<keyof Rules, string | boolean>;

interface Setting {
  label: string;
  hint: string;
  only?: "rounds" | "sealed";
  kind?: "list" | "optional";
  /** An edition is the defaults of these settings, which stay folded away. */
  byEdition?: true;
}

const guard = (label: string, hint: string): Setting => ({
  label,
  hint,
  only: "rounds",
  byEdition: true,
});

const SETTINGS: Record<keyof Rules, Setting> = {
  direction: { label: "Direction", hint: "It is asked at the top of the page." },
  round_seconds: {
    label: "Round length, seconds",
    kind: "optional",
    hint: "Leave it empty to close each round yourself.",
  },
  break_seconds: {
    label: "Break, seconds",
    only: "rounds",
    hint: "The wait between a result and the next round.",
  },
  deadline_seconds: {
    label: "Clearing deadline, seconds",
    hint: "More time lets lower-ranked packages count.",
  },
  max_priority: {
    label: "Packages a bidder may rank",
    hint: "0 allows bids on single items only.",
  },
  decimals: { label: "Decimals of money", hint: "2 for cents, 0 for whole amounts." },
  min_increment: {
    label: "Smallest increment",
    only: "rounds",
    hint: "A new bid betters each item's price by at least this.",
  },
  increment_percent: {
    label: "Increment, percent",
    only: "rounds",
    hint: "Or by this share of the price, if that is more.",
  },
  activity_shares: {
    label: "Activity shares",
    only: "rounds",
    kind: "list",
    hint: "For each stage, the share of eligibility to bid on. 0 turns this off.",
  },
  stage_rounds: {
    label: "Rounds that start a stage",
    only: "rounds",
    kind: "list",
    hint: "Leave it empty to advance the stage yourself.",
  },
  waivers: {
    label: "Waivers",
    only: "rounds",
    hint: "How often a bidder may fall short without losing eligibility.",
  },
  final_round: {
    label: "Final round",
    only: "rounds",
    kind: "optional",
    hint: "Leave it empty to go on until the bidding stops.",
  },
  disclosure: {
    label: "Disclosure",
    hint: "Open shows everyone the names and losing bids after each round.",
  },
  payment: {
    label: "Payment",
    only: "sealed",
    hint: "As bid, or better for the winners under VCG or the core rule. Give every item of a purchase a ceiling, or those may have no bound.",
  },
  payment_seconds: {
    label: "Time for payments, seconds",
    only: "sealed",
    hint: "If VCG or core takes longer, the auction pauses.",
  },
  edition: {
    label: "Edition of the rules",
    hint: "2 has fine bids, proxies and guards against gaming. 1 has none of them.",
  },
  solver: { label: "Solver", hint: "The method that proves the winners." },
  close_when_all_submitted: {
    label: "Close when all have submitted",
    hint: "The round closes once every seat has submitted.",
  },
  exclusive: { label: "One win for each bidder", hint: "All of a bidder's bids are either/or." },
  count_reserves: {
    label: "Count reserves",
    hint: "An item that stays unsold counts at its reserve.",
  },
  own_limits: {
    label: "Bidders' own limits",
    hint: "A bidder may add a budget or a capacity. That can slow the clearing.",
  },
  allow_groups: {
    label: "Either/or groups",
    only: "rounds",
    hint: "Bidders may mark bids of which only one can win.",
  },
  keep_losing_bids: {
    label: "Keep losing bids",
    only: "rounds",
    hint: "They stay on the sheet, and may win later.",
  },
  increment_follows_competition: {
    label: "Faster increments on contested items",
    only: "rounds",
    hint: "Up to twice the percentage.",
  },
  fine_bids: guard("Fine bids on each package", "Bids that may fall short of a full increment."),
  quiet_rounds: guard("Quiet rounds that close it", "Rounds in a row with no new bid."),
  slow_rounds: guard(
    "Slow rounds before a final one",
    "Rounds in a row that add less than the smallest increment. 0 turns this off.",
  ),
  proxies: guard("Proxy bids", "Bidders may leave secret limits for the server to bid up to."),
  prices_skip_decoys: guard("Prices skip decoys", "A winner's own losing bids move no price."),
  lower_bids_lapse: guard(
    "Lower bids lapse",
    "A win ends its bidder's worse bids on that package.",
  ),
  kept_bids_need_eligibility: guard(
    "Kept bids need eligibility",
    "Nobody can win more than its first eligibility.",
  ),
  first_bids_set_eligibility: guard(
    "First bids set eligibility",
    "For bidders whom you give none.",
  ),
  waivers_only_for_cuts: guard("Spare the waivers", "One is spent only if eligibility would fall."),
  quiet_rounds_stall: guard("Quiet rounds raise the increment", "They count as stalls."),
  pause_without_bids: guard(
    "Pause an empty first round",
    "If time runs out with no bid at all, the auction waits.",
  ),
};

const settings = Object.entries(SETTINGS) as [keyof Rules, Setting][];
const settingsOf = (format: string, typed: TypedRules) =>
  settings.filter(
    ([key, { only }]) =>
      (!only || only === format) && !(key === "count_reserves" && typed.direction === "buy"),
  );

export function typedRules(rules: Partial<Rules>): TypedRules {
  const typed = (value: unknown) =>
    typeof value === "boolean" ? value : Array.isArray(value) ? value.join(", ") : `${value ?? ""}`;
  return Object.fromEntries(settings.map(([key]) => [key, typed(rules[key])])) as TypedRules;
}

export function rulesToSend(typed: TypedRules, format: string): Partial<Rules> {
  const read = (value: string | boolean, { kind }: Setting) => {
    if (typeof value === "boolean") return value;
    if (kind === "list") return value.split(/[\s,;]+/).filter(Boolean);
    return kind === "optional" ? value.trim() || null : value.trim();
  };
  return Object.fromEntries(
    settingsOf(format, typed).map(([key, how]) => [key, read(typed[key], how)]),
  );
}

interface Props {
  format: string;
  rules: TypedRules;
  catalogue: Schemas["Catalogue"];
  onChange: (rules: TypedRules) => void;
}

export function RulesForm({ format, rules, catalogue, onChange }: Props) {
  const choices: Partial<Record<keyof Rules, string[]>> = {
    disclosure: ["anonymous", "open"],
    payment: ["pay-as-bid", "vcg", "core"],
    solver: catalogue.solvers,
    edition: ["2", "1"],
  };
  const shown = settingsOf(format, rules).filter(
    ([key]) => key !== "direction" && (key !== "edition" || format === "rounds"),
  );
  const ofEdition = (edition: string | boolean) => {
    const defaults = typedRules(edition === "1" ? catalogue.defaults : catalogue.recommended);
    const its = settings.filter(([, { byEdition }]) => byEdition);
    return Object.fromEntries(its.map(([key]) => [key, defaults[key]]));
  };
  const fields = (folded: boolean) => (
    <div className="fields">
      {shown
        .filter(([, { byEdition }]) => !!byEdition === folded)
        .map(([key, { label, hint }]) => {
          const value = rules[key];
          const set = (typed: string | boolean) =>
            onChange({ ...rules, ...(key === "edition" && ofEdition(typed)), [key]: typed });
          if (typeof value === "boolean") {
            return <Check key={key} label={label} hint={hint} checked={value} onChange={set} />;
          }
          const field = { label, hint, value, onChange: set };
          const options = choices[key]?.map((choice): [string, string] => [choice, choice]);
          return options ? (
            <SelectField key={key} {...field} options={options} />
          ) : (
            <TextField key={key} {...field} />
          );
        })}
    </div>
  );
  return (
    <>
      {fields(false)}
      {format === "rounds" && (
        <details>
          <summary>The edition's settings, one by one</summary>
          {fields(true)}
        </details>
      )}
    </>
  );
}

/** Rewrites a refusal that names a rule by its key to name it as the form does. */
export function withLabels(message: string): string {
  return settings.reduce(
    (text, [key, { label }]) =>
      text.replace(new RegExp(`rules\\.${key}(\\.\\d+)?|\\b${key}(?= must)`, "g"), `“${label}”`),
    message.replace(/^rules: /gm, ""),
  );
}
