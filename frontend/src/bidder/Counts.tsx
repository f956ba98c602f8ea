import { useState } from "react";
import type { Auction, Goods, Item } from "../api/types";
import { countIn } from "../ui/format";
import { TextField } from "../ui/inputs";

interface Props {
  auction: Auction;
  selected: Goods;
  onSelect: (goods: Goods) => void;
}

/** Anything but plain digits counts as 0, which no bid or limit can hold. */
const countTyped = (text: string) => (/^\d{1,10}$/.test(text.trim()) ? Number(text) : 0);

export const unreadCount = (goods: Goods) => goods.items.find((item) => !countIn(goods, item));

export function requireCounts(goods: Goods) {
  const unread = unreadCount(goods);
  if (unread) throw new Error(`Say how many of ${unread} in digits alone, such as 1500.`);
}

/** How many of each picked item, for those that come in several units. */
export function Counts({ auction, selected, onSelect }: Props) {
  const several = auction.items.filter((i) => i.quantity > 1 && selected.items.includes(i.id));
  if (!several.length || !auction.rules.max_priority) return null;
  return (
    <div className="fields">
      {several.map((item) => (
        <Count
          key={item.id}
          item={item}
          count={countIn(selected, item.id)}
          onCount={(count) =>
            onSelect({ ...selected, quantities: { ...selected.quantities, [item.id]: count } })
          }
        />
      ))}
    </div>
  );
}

function Count(props: { item: Item; count: number; onCount: (count: number) => void }) {
  const [typed, setTyped] = useState("1");
  return (
    <TextField
      label={`How many of ${props.item.id}`}
      hint={`There are ${props.item.quantity}.`}
      inputMode="numeric"
      autoComplete="off"
      value={countTyped(typed) === props.count ? typed : `${props.count}`}
      onChange={(text) => {
        setTyped(text);
        props.onCount(countTyped(text));
      }}
    />
  );
}
