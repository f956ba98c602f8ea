/** The lots and the currency of the auction on this page, for whatever names a lot or an amount. */
import { createContext, Fragment, useContext, useMemo, useState, type ReactNode } from "react";
import type { Goods, Item } from "../api/types";
import { written } from "./amounts";
import { counted, inOrder } from "./format";

interface Sale {
  currency?: string | null;
  lots: Map<string, Item>;
}

const SaleContext = createContext<Sale>({ lots: new Map() });

export function SaleOf(props: { items: Item[]; currency?: string | null; children: ReactNode }) {
  const { items, currency } = props;
  const sale = useMemo(
    () => ({ currency, lots: new Map(items.map((item) => [item.id, item])) }),
    [items, currency],
  );
  return <SaleContext value={sale}>{props.children}</SaleContext>;
}

export const useSale = () => useContext(SaleContext);

export function useMoney() {
  const { currency } = useSale();
  return (amount: Parameters<typeof written>[0]) => written(amount, currency);
}

export const Money = ({ of: amount }: { of: Parameters<typeof written>[0] }) => (
  <span className="money">{useMoney()(amount)}</span>
);

const LOTS_SHOWN = { named: 3, bare: 8 };

/** A package's lots with their names. A long one unfolds on request, unless `long` says what to do. */
export function Package({ of: goods, long }: { of: Goods; long?: "cut" | "whole" | "unnamed" }) {
  const { lots } = useSale();
  const [whole, setWhole] = useState(long === "whole");
  const items = inOrder(goods.items);
  const nameOf = (id: string) =>
    long === "unnamed" && items.length > 1 ? undefined : lots.get(id)?.name;
  const most = items.some(nameOf) ? LOTS_SHOWN.named : LOTS_SHOWN.bare;
  const shown = whole || items.length <= most + 1 ? items : items.slice(0, most);

  const more = `and ${items.length - shown.length} more`;
  return (
    <span className="package">
      {shown.map((id, at) => (
        <Fragment key={id}>
          {at > 0 && " + "}
          <b>{counted(goods, id)}</b>
          {nameOf(id) && <span className="lot-name"> {nameOf(id)}</span>}
        </Fragment>
      ))}
      {shown !== items && " "}
      {shown !== items &&
        (long ? (
          <span className="lot-name">{more}</span>
        ) : (
          <button type="button" className="link" onClick={() => setWhole(true)}>
            {more}
          </button>
        ))}
    </span>
  );
}

/** The server takes only web addresses as links. */
export const LotLink = ({ item }: { item: { id: string; link?: string | null } }) =>
  item.link ? (
    <a href={item.link} target="_blank" rel="noreferrer" aria-label={`Details of ${item.id}`}>
      Details ↗
    </a>
  ) : null;
