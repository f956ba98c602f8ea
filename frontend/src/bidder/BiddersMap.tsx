/** The map with a bidder's own packages drawn on it. */
import type { ReactNode } from "react";
import { roughly, trimmed, written } from "../ui/amounts";
import { lookUp } from "../ui/format";
import { LotMap, type Cell, type Place } from "../ui/LotMap";
import { useMoney } from "../ui/sale";
import { priceWord, type Positions } from "./positions";
import type { Seat } from "./seat";
import { canDraft } from "./sheets";
import { useValues } from "./values";

interface MapProps {
  seat: Seat;
  places: Place[];
  positions: Positions;
  tools: ReactNode;
}

export function BiddersMap({ seat, places, positions, tools }: MapProps) {
  const { auction, you, draft, maker, side } = seat;
  const [money, values] = [useMoney(), useValues()];
  const items = new Map(auction.items.map((item) => [item.id, item]));
  const owned = values?.owned ?? [];
  const picked = new Set(maker.making?.items);
  const standing = new Map(you.standing.map((bid, at) => [bid, `held ${at}`]));

  const cell = (id: string, roomy: boolean): Cell => {
    const item = items.get(id);
    if (!item)
      return {
        look: "owned",
        spoken: `${id}, which you already own`,
        lines: [<b>{id}</b>, "Yours"],
      };
    const [held, bid] = [positions.held.get(id), positions.bid.get(id)];
    const [price, value] = [lookUp(auction.prices, id), lookUp(values?.item_values, id)];
    const [look, shape, words] = picked.has(id)
      ? ["picked", "picked", ""]
      : held
        ? ["held", standing.get(held), "you are winning it"]
        : bid
          ? ["bid", `bid ${draft.lines.indexOf(bid)}`, "you bid on it"]
          : positions.lost.has(id)
            ? ["lost", undefined, side.beaten.toLowerCase()]
            : ["", undefined, ""];
    const hasPrice = Number(price) > 0 || auction.history.length > 0;
    const spoken = [
      id,
      item.name,
      price && hasPrice && `${priceWord(seat)} ${money(price)}`,
      item.quantity > 1 && `${item.quantity} of them`,
      value && `worth ${written(value)} to you`,
      words,
    ];
    return {
      look,
      shape,
      spoken: spoken.filter(Boolean).join(", "),
      lines: [
        <b>
          {held && "✓"}
          {id}
        </b>,
        roomy && item.name,
        price && hasPrice && (roomy ? money(trimmed(price)) : roughly(price)),
        value && <i>{roughly(value)}</i>,
      ].filter(Boolean),
      picked: picked.has(id),
      onPress: canDraft(auction) ? () => maker.toggle(id) : undefined,
    };
  };

  const key = (look: string, name: string, shown: unknown) =>
    !!shown && <span className={`key ${look}`}>{name}</span>;
  const legend = (
    <>
      {key("held", "Winning", positions.held.size)}
      {key("bid", "Your bids", positions.bid.size)}
      {key("lost", side.beaten, positions.lost.size)}
      {key("owned", "Yours already", owned.length)}
      {values && <i>Your value</i>}
    </>
  );
  return (
    <LotMap
      places={[...places, ...owned]}
      label="Lots. The arrow keys move, Space picks, and Enter goes to the amount."
      cell={cell}
      legend={legend}
      tools={tools}
    />
  );
}
