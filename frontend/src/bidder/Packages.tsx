/** Packages that are one tap away: those that won the last round, and a student's best bids. */
import { useState, type ReactNode } from "react";
import type { Goods } from "../api/types";
import { written } from "../ui/amounts";
import { countIn, lookUp, packageKey, samePackage } from "../ui/format";
import { Badge } from "../ui/parts";
import { Package, useMoney } from "../ui/sale";
import type { Making, Seat } from "./seat";
import { canDraft, openPackages } from "./sheets";
import { useValues } from "./values";

const SHOWN = 4;
/** With so few lots, all of them together is the package that most people want. */
export const FEW_LOTS = 3;

interface Offered {
  goods: Goods;
  note: ReactNode;
  making?: Partial<Making>;
}

function Shelf({ seat, title, offers }: { seat: Seat; title: string; offers: Offered[] }) {
  const [shown, setShown] = useState(SHOWN);
  const { making, open, set } = seat.maker;
  if (!offers.length || !canDraft(seat.auction)) return null;
  return (
    <section className="stack tight" aria-label={title}>
      {seat.auction.items.length > FEW_LOTS && <h3>{title}</h3>}
      <ul className={`lots packages ${seat.auction.items.length <= FEW_LOTS ? "few" : ""}`}>
        {offers.slice(0, shown).map(({ goods, note, making: more }) => {
          const hasCount = (id: string) =>
            (lookUp(making?.counts, id)?.text ?? "1") === `${countIn(goods, id)}`;
          const picked =
            !!making &&
            samePackage({ items: making.items }, { items: goods.items }) &&
            goods.items.every(hasCount);
          return (
            <li key={packageKey(goods)} className={`lot ${picked ? "picked" : ""}`}>
              <button
                type="button"
                onClick={() => (picked && !making.typed ? set(null) : open(goods, more))}
              >
                <span className="offscreen">Bid on </span>
                <Package of={goods} long={more ? "whole" : "cut"} /> <small>{note}</small>
              </button>
            </li>
          );
        })}
      </ul>
      {offers.length > shown && (
        <button className="link" onClick={() => setShown(shown + 50)}>
          Show more ({offers.length - shown} left)
        </button>
      )}
    </section>
  );
}

export function Packages({ seat }: { seat: Seat }) {
  const { auction, you, result } = seat;
  const money = useMoney();
  const open = openPackages(auction);
  const all = { items: auction.items.map(({ id }) => id) };
  const few =
    all.items.length > 1 && all.items.length <= FEW_LOTS && auction.rules.max_priority > 0;
  const offers = [
    ...open,
    ...(few && !open.some((goods) => samePackage(goods, all)) ? [all] : []),
  ].map((goods) => {
    const winner = result?.winners.find((bid) => samePackage(bid, goods));
    const line = seat.lineFor(goods);
    const note =
      winner?.bidder === you.bidder ? (
        <Badge tone="good">Winning at {money(winner.amount)}</Badge>
      ) : (
        [
          winner ? `Leading at ${money(winner.amount)}` : "Together, as one package",
          line && `your bid ${money(line.amount)}`,
        ]
          .filter(Boolean)
          .join(", ")
      );
    return { goods, note };
  });
  // A phone then has room for the whole game beside the panel for a bid.
  if (few && seat.maker.making && seat.maker.making.items.length < all.items.length) return null;
  return <Shelf seat={seat} title="Leading packages" offers={offers} />;
}

export function Suggestions({ seat }: { seat: Seat }) {
  const values = useValues();
  if (!values || seat.auction.items.length <= FEW_LOTS) return null;
  const orMore = values.payment === "pay-as-bid" ? "" : " or more";
  const offers = values.suggestions.map(({ items, minimum, profit }) => ({
    goods: { items },
    note: `Bid ${written(minimum)} for a profit of ${written(profit)}${orMore}`,
    making: { suggested: minimum },
  }));
  return <Shelf seat={seat} title="Your most profitable bids" offers={offers} />;
}
