import { useState, type KeyboardEvent } from "react";
import type { Auction, Goods, Item } from "../api/types";
import { goodsIn, money } from "../ui/format";
import { hasMap, ItemMap } from "../ui/ItemMap";
import { sideOf } from "../ui/sides";
import { useItemValue } from "./values";

const LIST_PAGE = 50;
const SEARCH_FROM = 9;
const MOVES: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

interface Props {
  auction: Auction;
  selected: Goods;
  onSelect: (goods: Goods) => void;
}

interface Picking {
  auction: Auction;
  picked: Set<string>;
  held: Set<string>;
  toggle: (item: Item) => void;
}

export function ItemPicker({ auction, selected, onSelect }: Props) {
  const mapped = hasMap(auction.items);
  const valueOf = useItemValue();
  const [asList, setAsList] = useState(false);
  const picked = new Set(selected.items);
  const packages = auction.rules.max_priority > 0;
  const stays = (id: string) => packages && picked.has(id);
  const picking: Picking = {
    auction,
    picked,
    held: new Set(auction.you!.standing.flatMap((bid) => bid.items)),
    toggle: ({ id }) =>
      onSelect(
        goodsIn({
          ...selected,
          items: auction.items
            .map((item) => item.id)
            .filter((i) => (i === id ? !picked.has(i) : stays(i))),
        }),
      ),
  };
  return (
    <>
      <div className="row spread nowrap">
        <small>
          {packages
            ? "Pick one item, or several for a package."
            : "Pick one item at a time: this auction has no packages."}
          {mapped &&
            auction.items.some(({ id }) => valueOf(id)) &&
            " Each shows its price, and below that your value."}
          {picking.held.size > 0 && " ★ marks what you are winning."}
        </small>
        {mapped && (
          <button type="button" className="small" onClick={() => setAsList(!asList)}>
            {asList ? "Show map" : "Show list"}
          </button>
        )}
      </div>
      {mapped && !asList ? <MapPicker {...picking} /> : <ListPicker {...picking} />}
    </>
  );
}

const priceWord = (auction: Auction) => (auction.history.length ? "price" : sideOf(auction).bound);

/** One tab stop; the arrow keys move within it. */
function MapPicker({ auction, picked, held, toggle }: Picking) {
  const { items, prices } = auction;
  const valueOf = useItemValue();
  const [focused, setFocused] = useState(items[0]!.id);
  const move = (event: KeyboardEvent<HTMLElement>, from: Item) => {
    const [down, right] = MOVES[event.key] ?? [];
    if (down === undefined || right === undefined) return;
    event.preventDefault();
    const ahead = (to: Item) => (to.row! - from.row!) * down + (to.column! - from.column!) * right;
    const aside = (to: Item) =>
      Math.abs((to.row! - from.row!) * right + (to.column! - from.column!) * down);
    const [next] = items
      .filter((to) => ahead(to) > 0)
      .sort((a, b) => aside(a) - aside(b) || ahead(a) - ahead(b));
    const cells = event.currentTarget.parentElement!.children;
    if (next) (cells[items.indexOf(next)] as HTMLElement).focus();
  };
  return (
    <ItemMap
      items={items}
      label="Items. The arrow keys move, and space picks."
      cell={(item, style) => {
        const label = [item.id, item.name, `${priceWord(auction)} ${money(prices[item.id])}`];
        if (item.quantity > 1) label.push(`${item.quantity} of them`);
        if (held.has(item.id)) label.push("you are winning it");
        return (
          <button
            key={item.id}
            type="button"
            className="cell"
            style={style}
            title={label.filter(Boolean).join(", ")}
            aria-pressed={picked.has(item.id)}
            tabIndex={item.id === focused ? 0 : -1}
            onFocus={() => setFocused(item.id)}
            onKeyDown={(event) => move(event, item)}
            onClick={() => toggle(item)}
          >
            <b>{item.id}</b>
            <span className="offscreen">
              , {item.name} {priceWord(auction)}{" "}
            </span>
            <span className="price">
              {money(prices[item.id])}
              {item.quantity > 1 && item.id in prices && " each"}
            </span>
            {item.quantity > 1 && <span className="detail">{item.quantity} of them</span>}
            {valueOf(item.id) && (
              <span className="value">
                <span className="offscreen">, your value </span>
                {money(valueOf(item.id))}
              </span>
            )}
            {held.has(item.id) && (
              <span className="star" role="img" aria-label="you are winning it">
                ★
              </span>
            )}
          </button>
        );
      }}
    />
  );
}

function ListPicker({ auction, picked, held, toggle }: Picking) {
  const valueOf = useItemValue();
  const [search, setSearch] = useState("");
  const [shown, setShown] = useState(LIST_PAGE);
  const words = search.toLowerCase().split(/\s+/);
  const found = auction.items.filter(({ id, name }) =>
    words.every((word) => `${id} ${name ?? ""}`.toLowerCase().includes(word)),
  );
  return (
    <>
      {auction.items.length >= SEARCH_FROM && (
        <input
          type="search"
          aria-label="Search items"
          placeholder="Search items"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
      )}
      <ul className="picklist" aria-label="Items">
        {found.slice(0, shown).map((item) => (
          <li key={item.id}>
            <label>
              <input type="checkbox" checked={picked.has(item.id)} onChange={() => toggle(item)} />
              <span>
                <b>{item.id}</b> {item.name} {held.has(item.id) && "★"}
              </span>
              <small>
                {valueOf(item.id) && (
                  <span className="value">your value {money(valueOf(item.id))}</span>
                )}{" "}
                {[
                  item.quantity > 1 && `${item.quantity} of them`,
                  item.units !== 1 && `${item.units} units${item.quantity > 1 ? " each" : ""}`,
                  Number(auction.prices[item.id]) > 0 &&
                    `${priceWord(auction)} ${money(auction.prices[item.id])}${item.quantity > 1 ? " each" : ""}`,
                ]
                  .filter(Boolean)
                  .join(", ")}
              </small>
            </label>
          </li>
        ))}
        {found.length === 0 && <li className="muted">No item matches.</li>}
        {found.length > shown && (
          <li>
            <button type="button" className="link" onClick={() => setShown(shown + 4 * LIST_PAGE)}>
              Show more ({found.length - shown} left)
            </button>
          </li>
        )}
      </ul>
    </>
  );
}
