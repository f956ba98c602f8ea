/** A student's private values. Outside a class there are none, and all of this shows nothing. */
import { createContext, useContext } from "react";
import { about, api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import type { Live } from "../api/live";
import type { Schemas, SheetBid } from "../api/types";
import { written } from "../ui/amounts";

/** Null outside a class, and undefined while they load. */
export const ValuesContext = createContext<Schemas["PrivateValues"] | null | undefined>(null);

export const useValues = () => useContext(ValuesContext) ?? undefined;

export const SHORT_EXPLANATION = 120;

/** The server writes values with a point. */
export const withAmountsWritten = (text: string, isLot: (text: string) => boolean) =>
  text.replace(/\b\d+\.\d\d\b/g, (value) => (isLot(value) ? value : written(value)));

export function useAppraisals({ access, connected, auction }: Live, bids: SheetBid[]) {
  const wanted = useValues() && connected && bids.length > 0;
  const { data, fresh } = useLoad(
    wanted ? JSON.stringify([auction.history.length, bids]) : null,
    () =>
      reply(
        api(access.token).POST("/api/auctions/{auction_id}/values", {
          ...about(access),
          body: { bids },
        }),
      ),
    { delayMs: 100 },
  );
  return fresh ? data : undefined;
}

export const isLoss = (appraisal?: { profit: string }) => Number(appraisal?.profit) < 0;

export const gain = (profit: string) =>
  isLoss({ profit }) ? `a loss of ${written(profit.slice(1))}` : `a profit of ${written(profit)}`;

export function Worth({
  appraisal,
  priced = true,
}: {
  appraisal?: Schemas["Appraisal"];
  priced?: boolean;
}) {
  const values = useValues();
  if (!values) return null;
  if (!appraisal) return <small>Working out its value…</small>;
  const { value, added_value: added, profit } = appraisal;
  return (
    <small className={priced && isLoss(appraisal) ? "fault" : ""}>
      Worth {written(value)} to you
      {added !== value && `, or ${written(added)} beside your winning bids`}
      {priced && `: ${gain(profit)}`}
      {priced && values.payment !== "pay-as-bid" && " if you pay your full bid"}.
    </small>
  );
}
