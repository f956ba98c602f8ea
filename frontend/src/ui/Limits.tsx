import type { Auction } from "../api/types";
import { money } from "./format";
import { Card } from "./parts";

/** What the auctioneer has set that binds or favours the viewer. */
export function Limits({ auction: { limits, you, rules } }: { auction: Auction }) {
  const lines = [
    ...limits.map(({ name, text }) => [name, text]),
    you?.preference && ["Preference", `${you.preference}% in your favour when bids are compared`],
    you?.credit && [
      "Credit",
      `${you.credit}% off what you pay${you.credit_cap ? `, up to ${money(you.credit_cap)}` : ""}`,
    ],
    rules.count_reserves && ["Reserves", "an item that stays unsold counts at its reserve"],
  ].filter((line) => !!line);
  if (!lines.length) return null;
  return (
    <Card title="Terms">
      <ul className="lines">
        {lines.map(([name, text], at) => (
          <li key={at}>
            <b>{name}</b>: {text}.
          </li>
        ))}
      </ul>
    </Card>
  );
}
