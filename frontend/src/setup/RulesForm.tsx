import type { Rules } from "../api/types";
import { SelectField, TextField } from "../ui/inputs";
import { Check } from "../ui/parts";

/** Rules as typed. The server reads and checks them. */
export type TypedRules = Record<keyof Rules, string | boolean>;

interface Setting {
  label: string;
  hint: string;
  only?: "rounds" | "sealed";
  kind?: "list" | "optional";
}

const SETTINGS: Record<keyof Rules, Setting> = {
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
    hint: "A new bid tops each item's price by at least this.",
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
    hint: "Winners pay their bids, or less under VCG or the core rule.",
  },
  payment_seconds: {
    label: "Time for payments, seconds",
    only: "sealed",
    hint: "If VCG or core takes longer, the auction pauses.",
  },
  solver: { label: "Solver", hint: "The method that proves the winners." },
  close_when_all_submitted: {
    label: "Close when all have submitted",
    hint: "The round closes once every seat has submitted.",
  },
  exclusive: { label: "One win for each bidder", hint: "All of a bidder's bids are either/or." },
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
};

const settings = Object.entries(SETTINGS) as [keyof Rules, Setting][];
const settingsOf = (format: string) => settings.filter(([, { only }]) => !only || only === format);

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
  return Object.fromEntries(settingsOf(format).map(([key, how]) => [key, read(typed[key], how)]));
}

interface Props {
  format: string;
  rules: TypedRules;
  solvers: string[];
  onChange: (rules: TypedRules) => void;
}

export function RulesForm({ format, rules, solvers, onChange }: Props) {
  const choices: Partial<Record<keyof Rules, string[]>> = {
    disclosure: ["anonymous", "open"],
    payment: ["pay-as-bid", "vcg", "core"],
    solver: solvers,
  };
  return (
    <div className="fields">
      {settingsOf(format).map(([key, { label, hint }]) => {
        const value = rules[key];
        const set = (typed: string | boolean) => onChange({ ...rules, [key]: typed });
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
}

/** Rewrites a refusal that names a rule by its key to name it as the form does. */
export function withLabels(message: string): string {
  return settings.reduce(
    (text, [key, { label }]) =>
      text.replace(new RegExp(`rules\\.${key}(\\.\\d+)?|\\b${key}(?= must)`, "g"), `“${label}”`),
    message.replace(/^rules: /gm, ""),
  );
}
