import { about, api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import { lastRound, type LadderStep, type Live } from "../api/live";
import type { Auction, Schemas } from "../api/types";
import { inOrder } from "../ui/format";
import { useMoney } from "../ui/sale";
import { sideIn, sideOf, totalOf } from "../ui/sides";
import { Chart } from "./Chart";

const MOST_PRICE_LINES = 8;

function usePoint() {
  const money = useMoney();
  return (x: number, amount: string) => ({ x, y: Number(amount), text: money(amount) });
}

export function TotalByLevel({ levels }: { levels: Omit<LadderStep, "round">[] }) {
  const point = usePoint();
  const points = levels.flatMap((each) =>
    totalOf(each) ? [point(each.level, totalOf(each)!)] : [],
  );
  if (points.length < 3 || points.every(({ y }) => y === points[0]!.y)) return null;
  const name = sideIn(levels[0]!).total;
  return (
    <Chart
      title={`${name} as more packages are counted`}
      xName="Rank"
      steps
      series={[{ name, points }]}
    />
  );
}

export function TotalByRound({ auction }: { auction: Auction }) {
  const point = usePoint();
  const points = auction.history.map((each) => point(each.round, totalOf(each)!));
  const name = sideOf(auction).total;
  return <Chart title={`${name} by round`} xName="Round" series={[{ name, points }]} />;
}

export function PricePaths({ rounds }: { rounds: Schemas["RoundPrices"][] }) {
  const point = usePoint();
  // Items whose prices have always been equal share one line, which would hide them anyway.
  const alike = new Map<string, string[]>();
  const latest = Object.entries(rounds.at(-1)?.prices ?? {});
  for (const [item] of latest.sort((a, b) => Number(b[1]) - Number(a[1]))) {
    const path = rounds.map(({ prices }) => prices[item]).join();
    alike.set(path, [...(alike.get(path) ?? []), item]);
  }
  const series = [...alike.values()]
    .slice(0, MOST_PRICE_LINES)
    .map(inOrder)
    .map((items) => ({
      name: items.length > 2 ? `${items[0]}, ${items.length - 1} more` : items.join(", "),
      points: rounds.map(({ round, prices }) => point(round, prices[items[0]!]!)),
    }));
  const which = alike.size > series.length ? ", dearest lots" : "";
  return <Chart title={`Prices by round${which}`} xName="Round" series={series} />;
}

export function PricesByRound({ live: { access, auction } }: { live: Live }) {
  const { data } = useLoad(`${lastRound(auction)}`, () =>
    reply(api(access.token).GET("/api/auctions/{auction_id}/prices", about(access))),
  );
  return data?.length ? <PricePaths rounds={data} /> : null;
}
