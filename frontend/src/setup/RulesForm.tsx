import { Check, Choice } from "../ui/inputs";
import { NumberField } from "../ui/numbers";
import { ACTIVITY, ACTIVITY_OPTIONS, activityOf, DISCLOSURES, paymentsFor } from "./intents";
import type { Editing } from "./plan";

type Switch = "proxies" | "allow_groups" | "exclusive" | "own_limits" | "phone_bids";

/** The rules that most auctioneers have a view on. */
export function RulesForm({ plan: { rules, format }, changeRules }: Editing) {
  const chained = format === "rounds";
  const activity = activityOf(rules);
  const option = (key: Switch, label: string, hint: string) => (
    <Check
      label={label}
      hint={hint}
      checked={rules[key]}
      onChange={(on) => changeRules({ [key]: on })}
    />
  );
  return (
    <>
      {chained && (
        <>
          <div className="halves">
            <NumberField
              label="Increment, percent"
              hint="A new bid betters each lot's price by this share."
              required
              decimals={2}
              start={rules.increment_percent}
              onChange={(percent) => percent && changeRules({ increment_percent: percent })}
            />
            <NumberField
              key={rules.decimals}
              label="Smallest increment"
              hint="And by at least this amount."
              required
              isMoney
              decimals={rules.decimals}
              start={rules.min_increment}
              onChange={(least) => least && changeRules({ min_increment: least })}
            />
          </div>
          <Choice<string>
            label="Activity rule"
            hint={
              activity === "Custom"
                ? "The advanced settings below hold a rule of your own."
                : undefined
            }
            value={activity}
            onChange={(to) =>
              changeRules({ ...ACTIVITY[to as keyof typeof ACTIVITY], stage_rounds: [] })
            }
            options={ACTIVITY_OPTIONS}
          />
        </>
      )}
      {!chained && (
        <Choice
          label="Payment"
          value={rules.payment}
          onChange={(payment) => changeRules({ payment })}
          options={paymentsFor(rules.direction)}
        />
      )}
      <Choice
        label="Names come out"
        value={rules.disclosure}
        onChange={(disclosure) => changeRules({ disclosure })}
        options={DISCLOSURES}
      />
      <div className="fields">
        {chained &&
          option(
            "proxies",
            "Proxy bids",
            "Bidders may leave secret limits for the server to bid to.",
          )}
        {option(
          "phone_bids",
          "Bids by phone",
          "You may enter bids for a bidder. It sees them, and the record marks them. It must accept any terms itself first.",
        )}
        {chained &&
          option(
            "allow_groups",
            "Either/or bids",
            "Bidders may mark bids of which only one can win.",
          )}
        {option("exclusive", "One win for each bidder", "All of a bidder's bids are either/or.")}
        {option(
          "own_limits",
          "Bidders' own limits",
          "A bidder may add a budget or a capacity. That can slow the clearing.",
        )}
      </div>
    </>
  );
}
