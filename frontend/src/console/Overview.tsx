/** An auction's set-up, to be read whole. */
import type { Auction, Item } from "../api/types";
import { itemColumns } from "../reading/columns";
import { activityOf, DISCLOSURES, paymentsFor } from "../setup/intents";
import { roughly, written } from "../ui/amounts";
import { count, lookUp } from "../ui/format";
import { LotMap, placesOf } from "../ui/LotMap";
import { Card, Pairs } from "../ui/parts";
import { Money, useMoney } from "../ui/sale";
import { Table } from "../ui/Table";
import { length } from "../ui/times";

const named = (options: [string, string, ...unknown[]][], value: string) =>
  options.find(([each]) => each === value)?.[1];

export function Summary({ auction }: { auction: Auction }) {
  const { rules, format, items, currency, conditions, timetable } = auction;
  const money = useMoney();
  const chained = format === "rounds";
  const hours =
    timetable?.hours &&
    `, from ${timetable.hours.start.slice(0, 5)} to ${timetable.hours.end.slice(0, 5)} in ${timetable.zone}`;
  const options = [
    chained && rules.proxies && "proxy bids",
    rules.phone_bids && "bids by phone",
    auction.groups_allowed && !rules.exclusive && "either/or bids",
    rules.own_limits && "budgets of their own",
  ].filter(Boolean);
  return (
    <Card title="Set-up">
      <Pairs
        look="facts"
        of={[
          [
            "Auction",
            `You ${rules.direction} ${count(items.length, "lot")} ${chained ? "in live rounds" : "by sealed bids"}${currency ? `, in ${currency}` : ""}.`,
          ],
          [
            chained ? "Rounds" : "Bidding",
            rules.round_seconds
              ? `${length(rules.round_seconds)}${hours || ""}`
              : "Open until you close it",
          ],
          chained && [
            "Increment",
            `${written(rules.increment_percent)}%, and at least ${money(rules.min_increment)}`,
          ],
          chained && ["Activity rule", activityOf(rules)],
          !chained && ["Payment", named(paymentsFor(rules.direction), rules.payment)],
          ["Names come out", named(DISCLOSURES, rules.disclosure)],
          options.length > 0 && [
            "Bidders may use",
            options.join(", ").replace(/^./, (first) => first.toUpperCase()),
          ],
          ["Terms", conditions ? "Each bidder accepts them before it bids" : "None"],
        ]}
      />
    </Card>
  );
}

export function LotTable({ auction: { items, prices, history } }: { auction: Auction }) {
  const places = placesOf(items);
  const cell = (id: string) => {
    const price = lookUp(prices, id);
    return { look: "", spoken: id, lines: [<b>{id}</b>, price && roughly(price)] };
  };
  return (
    <Card title={count(items.length, "lot")}>
      {places && <LotMap places={places} label="Map of the lots" cell={cell} />}
      <Table
        label="Lots"
        rows={items}
        columns={[
          ...itemColumns(items),
          history.length > 0 && {
            title: "Price",
            numeric: true,
            cell: ({ id }: Item) => <Money of={lookUp(prices, id)} />,
          },
        ]}
      />
    </Card>
  );
}
