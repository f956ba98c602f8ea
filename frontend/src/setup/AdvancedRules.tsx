import { Fragment, useState } from "react";
import type { Rules, Schemas } from "../api/types";
import { Check, SelectField, TextField } from "../ui/inputs";
import { DurationField, NumberField } from "../ui/numbers";
import { activityOf } from "./intents";
import type { Editing } from "./plan";

interface Setting {
  label: string;
  hint: string;
  only?: "rounds" | "sealed";
  kind?: "duration" | "optional" | "rounds" | "percentages";
  /** An edition is the defaults of these settings. */
  byEdition?: true;
}

const guard = (label: string, hint: string): Setting => ({
  label,
  hint,
  only: "rounds",
  byEdition: true,
});

const SETTINGS: Partial<Record<keyof Rules, Setting>> = {
  decimals: { label: "Decimals of money", hint: "2 for cents, 0 for whole amounts." },
  max_priority: { label: "Packages a bidder may rank", hint: "0 allows bids on single lots only." },
  deadline_seconds: {
    label: "Time to find the winners",
    kind: "duration",
    hint: "More lets lower-ranked packages count.",
  },
  payment_seconds: {
    label: "Time for payments",
    only: "sealed",
    kind: "duration",
    hint: "If VCG or core takes longer, the auction pauses.",
  },
  final_round: {
    label: "Final round",
    only: "rounds",
    kind: "optional",
    hint: "Leave it empty to go on until the bidding stops.",
  },
  activity_shares: {
    label: "Activity in each stage, percent",
    only: "rounds",
    kind: "percentages",
    hint: "Such as 80; 95.",
  },
  stage_rounds: {
    label: "Rounds that start a stage",
    only: "rounds",
    kind: "rounds",
    hint: "Leave it empty to advance the stage yourself.",
  },
  waivers: {
    label: "Waivers",
    only: "rounds",
    hint: "How often a bidder may fall short without losing eligibility.",
  },
  solver: { label: "Solver", hint: "The method that proves the winners." },
  edition: {
    label: "Edition of the rules",
    only: "rounds",
    hint: "2 has fine bids, proxies and guards against gaming. 1 has none of them.",
  },
  fine_bids: guard("Fine bids on each package", "Bids that may fall short of a full increment."),
  quiet_rounds: guard("Quiet rounds that close it", "Rounds in a row with no new bid."),
  slow_rounds: guard(
    "Slow rounds before a final one",
    "Rounds in a row that add less than the smallest increment. 0 turns this off.",
  ),
  count_reserves: {
    label: "Count reserves",
    hint: "A lot that stays unsold counts at its reserve.",
  },
  keep_losing_bids: {
    label: "Keep losing bids",
    only: "rounds",
    hint: "They stay in play, and may win later.",
  },
  increment_follows_competition: {
    label: "Faster increments on contested lots",
    only: "rounds",
    hint: "Up to twice the percentage.",
  },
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

const LABELS: Partial<Record<keyof Rules, string>> = {
  ...Object.fromEntries(settings.map(([key, { label }]) => [key, label])),
  round_seconds: "Round length",
  break_seconds: "Break between rounds",
  min_increment: "Smallest increment",
  increment_percent: "Increment, percent",
};

/** Rewrites a refusal that names a rule by its key to name it as the form does. */
export const withLabels = (message: string) =>
  Object.entries(LABELS).reduce(
    (text, [key, label]) =>
      text.replace(
        new RegExp(
          `rules\\.${key}(\\.\\d+)?|\\b${key}${key.includes("_") ? "\\b" : "(?= must)"}`,
          "g",
        ),
        `“${label}”`,
      ),
    message.replace(/^(rules|timetable|body)(\.hours)?: /gm, ""),
  );

function NumberList(props: {
  label: string;
  hint: string;
  start: number[];
  onChange: (numbers: number[]) => void;
}) {
  const [text, setText] = useState(props.start.join("; "));
  const type = (typed: string) => {
    setText(typed);
    props.onChange((typed.match(/\d+(\.\d+)?/g) ?? []).map(Number));
  };
  return (
    <TextField
      label={props.label}
      hint={props.hint}
      pattern="[ ;,]*(\d+(\.\d+)?( |;|, |$)[ ;]*)*"
      value={text}
      onChange={type}
    />
  );
}

export function AdvancedRules({
  plan: { rules, format },
  changeRules,
  catalogue,
}: Editing & { catalogue?: Schemas["Catalogue"] }) {
  // A field keeps what is typed in it, so it is made afresh when a choice elsewhere sets its rule.
  const [own, setOwn] = useState({ rules: "", renewals: 0 });
  const outside = (of: Rules) => `${activityOf(of)} ${of.edition}`;
  if (own.rules !== outside(rules)) setOwn({ rules: outside(rules), renewals: own.renewals + 1 });
  const set = (part: Partial<Rules>) => {
    setOwn({ ...own, rules: outside({ ...rules, ...part }) });
    changeRules(part);
  };
  const setEdition = (edition: string) => {
    const defaults = (edition === "1" ? catalogue!.defaults : catalogue!.recommended) as Rules;
    const keys = settings.flatMap(([key, { byEdition }]) => (byEdition ? key : []));
    changeRules(
      Object.fromEntries(
        [...keys, "proxies" as const, "edition" as const].map((key) => [key, defaults[key]]),
      ),
    );
  };

  const field = (key: keyof Rules, { label, hint, kind }: Setting) => {
    const [value, named] = [rules[key], { label, hint }];
    const to = (next: unknown) => set({ [key]: next });
    if (typeof value === "boolean") return <Check {...named} checked={value} onChange={to} />;
    if (key === "solver" || key === "edition") {
      const options = key === "solver" ? catalogue?.solvers : ["2", "1"];
      return (
        catalogue && (
          <SelectField
            {...named}
            value={`${value}`}
            onChange={key === "solver" ? to : setEdition}
            options={options!.map((each) => [each, each])}
          />
        )
      );
    }
    if (Array.isArray(value)) {
      const scale = kind === "percentages" ? 100 : 1;
      const start = value.map((each) => Number((Number(each) * scale).toFixed(6)));
      return (
        <NumberList
          {...named}
          start={start}
          onChange={(all) =>
            to(all.map((each) => (scale > 1 ? `${Number((each / scale).toFixed(8))}` : each)))
          }
        />
      );
    }
    if (kind === "duration")
      return (
        <DurationField
          {...named}
          required
          start={value as number}
          onChange={(seconds) => seconds !== null && to(seconds)}
        />
      );
    const required = kind !== "optional";
    return (
      <NumberField
        {...named}
        required={required}
        start={value}
        onChange={(whole) => (whole || !required) && to(whole && Number(whole))}
      />
    );
  };

  const shown = settings.filter(
    ([key, { only }]) =>
      (!only || only === format) && !(key === "count_reserves" && rules.direction === "buy"),
  );
  return (
    <details>
      <summary>Advanced settings</summary>
      <div className="fields">
        {shown.map(([key, setting]) => (
          <Fragment key={key === "edition" ? key : `${key} ${own.renewals}`}>
            {field(key, setting)}
          </Fragment>
        ))}
      </div>
    </details>
  );
}
