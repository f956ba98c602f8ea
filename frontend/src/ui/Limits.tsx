import type { Auction, Schemas } from "../api/types";
import { money } from "./format";
import { Card } from "./parts";

type Favoured = Pick<Schemas["SeatView"], "preference" | "credit" | "credit_cap">;

function favours({ preference, credit, credit_cap }: Favoured, id?: string) {
  const [of, whose, pays] = id ? [` of ${id}`, "its", "it pays"] : ["", "your", "you pay"];
  const cap = credit_cap ? `, up to ${money(credit_cap)}` : "";
  return [
    preference && [`Preference${of}`, `${preference}% in ${whose} favour when bids are compared`],
    credit && [`Credit${of}`, `${credit}% off what ${pays}${cap}`],
  ];
}

/** What the auctioneer has set that binds or favours bidders, as far as the viewer may know it. */
export function Limits({ auction: { limits, you, bidders, rules } }: { auction: Auction }) {
  const lines = [
    ...limits.map(({ name, text }) => [name, text]),
    ...favours(you ?? {}),
    ...(bidders ?? []).flatMap((seat) => favours(seat, seat.id)),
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
