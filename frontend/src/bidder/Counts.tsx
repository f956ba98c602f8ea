import type { Auction, Goods } from "../api/types";
import { countIn } from "../ui/format";
import { Field } from "../ui/parts";

interface Props {
  auction: Auction;
  selected: Goods;
  onSelect: (goods: Goods) => void;
}

/** How many of each picked item, for those that come in several units. */
export function Counts({ auction, selected, onSelect }: Props) {
  const several = auction.items.filter((i) => i.quantity > 1 && selected.items.includes(i.id));
  if (!several.length || !auction.rules.max_priority) return null;
  return (
    <div className="fields">
      {several.map(({ id, quantity }) => (
        <Field key={id} label={`How many of ${id}`} hint={`There are ${quantity}.`}>
          {(control) => (
            <input
              {...control}
              type="number"
              required
              min={1}
              max={quantity}
              value={countIn(selected, id) || ""}
              onChange={({ target }) =>
                onSelect({
                  ...selected,
                  quantities: { ...selected.quantities, [id]: Math.trunc(Number(target.value)) },
                })
              }
            />
          )}
        </Field>
      ))}
    </div>
  );
}
