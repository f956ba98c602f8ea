import { about, api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import { lastRound, type Live } from "../api/live";
import type { Auction, Schemas } from "../api/types";
import { money } from "../ui/format";
import { Chart } from "./Chart";

const MOST_PRICE_LINES = 10;

const point = (x: number, amount: string) => ({ x, y: Number(amount), text: money(amount) });

export function RevenueByLevel({
  levels,
}: {
  levels: { level: number; revenue: string | null }[];
}) {
  const points = levels.flatMap(({ level, revenue }) => (revenue ? [point(level, revenue)] : []));
  if (!points.length) return null;
  return (
    <Chart title="Revenue by level" xName="Level" steps series={[{ name: "Revenue", points }]} />
  );
}

export function RevenueByRound({ auction }: { auction: Auction }) {
  const points = auction.history.map(({ round, revenue }) => point(round, revenue));
  return <Chart title="Revenue by round" xName="Round" series={[{ name: "Revenue", points }]} />;
}

export function PricePaths({ rounds }: { rounds: Schemas["RoundPrices"][] }) {
  // Items whose prices have always been equal share one line, which would hide them anyway.
  const alike = new Map<string, string[]>();
  const latest = Object.entries(rounds.at(-1)?.prices ?? {});
  for (const [item] of latest.toSorted((a, b) => Number(b[1]) - Number(a[1]))) {
    const path = rounds.map(({ prices }) => prices[item]).join();
    alike.set(path, [...(alike.get(path) ?? []), item]);
  }
  const series = [...alike.values()].slice(0, MOST_PRICE_LINES).map((items) => ({
    name: items.length > 2 ? `${items[0]}, ${items.length - 1} more` : items.join(", "),
    points: rounds.map(({ round, prices }) => point(round, prices[items[0]!]!)),
  }));
  const which = alike.size > series.length ? ", dearest items" : "";
  return <Chart title={`Prices by round${which}`} xName="Round" series={series} />;
}

export function PricesByRound({ live: { access, auction } }: { live: Live }) {
  const { data } = useLoad(`${lastRound(auction)}`, () =>
    reply(api(access.token).GET("/api/auctions/{auction_id}/prices", about(access))),
  );
  return data?.length ? <PricePaths rounds={data} /> : null;
}
