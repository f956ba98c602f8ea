/** The lots, each with its price and where this bidder stands on it. */
import { Check as Tick } from "lucide-react";
import { useState } from "react";
import type { Item } from "../api/types";
import { trimmed, written } from "../ui/amounts";
import { count, leftIn, lookUp, sentence, sizeOf } from "../ui/format";
import { Choice } from "../ui/inputs";
import { placesOf } from "../ui/LotMap";
import { Badge, Empty } from "../ui/parts";
import { LotLink, useMoney } from "../ui/sale";
import { BiddersMap } from "./BiddersMap";
import type { Line } from "./lines";
import { FEW_LOTS } from "./Packages";
import { positionsOf, priceWord, type Positions } from "./positions";
import type { Seat } from "./seat";
import { canDraft } from "./sheets";
import { useValues } from "./values";

const PAGE = 36;
const SEARCH_FROM = 16;

export function Lots({ seat }: { seat: Seat }) {
  const { auction } = seat;
  const places = placesOf(auction.items);
  const [view, setView] = useState<"map" | "list">("map");
  const [shown, setShown] = useState(PAGE);
  const [search, setSearch] = useState("");
  const [which, setWhich] = useState<"all" | "mine">("all");
  const positions = positionsOf(seat);
  const asMap = places && view === "map";
  const views = places && (
    <Choice
      segments
      label="View"
      value={view}
      onChange={setView}
      options={[
        ["map", "Map"],
        ["list", "List"],
      ]}
    />
  );
  const searchable = !asMap && auction.items.length >= SEARCH_FROM;
  const words = search.toLowerCase().split(/\s+/);
  const isMine = (id: string) =>
    [positions.held, positions.bid, positions.lost, positions.limited].some((of) => of.has(id));
  const found = auction.items.filter(
    ({ id, name, description }) =>
      (which === "all" || isMine(id)) &&
      words.every((word) =>
        `${id} ${name ?? ""} ${description ?? ""}`.toLowerCase().includes(word),
      ),
  );
  return (
    <>
      {!asMap && (places || searchable) && (
        <div className="row toolbar">
          {views}
          {searchable && (
            <>
              <input
                type="search"
                aria-label="Search lots"
                placeholder={`Search ${count(auction.items.length, "lot")}`}
                value={search}
                onChange={(event) => setSearch(event.target.value)}
              />
              <Choice
                segments
                label="Lots to show"
                value={which}
                onChange={setWhich}
                options={[
                  ["all", "All"],
                  ["mine", "Mine"],
                ]}
              />
            </>
          )}
        </div>
      )}
      {asMap ? (
        <BiddersMap seat={seat} places={places} positions={positions} tools={views} />
      ) : (
        <ul
          className={`lots ${auction.items.some((item) => item.name || item.description) ? "described" : ""} ${auction.items.length <= FEW_LOTS ? "few" : ""}`}
          aria-label="Lots"
        >
          {found.slice(0, shown).map((item) => (
            <LotCard key={item.id} seat={seat} item={item} positions={positions} />
          ))}
        </ul>
      )}
      {!asMap && found.length === 0 && <Empty>No lot matches.</Empty>}
      {!asMap && found.length > shown && (
        <button onClick={() => setShown(shown + 4 * PAGE)}>
          Show more ({written(found.length - shown)} left)
        </button>
      )}
    </>
  );
}

function LotCard({ seat, item, positions }: { seat: Seat; item: Item; positions: Positions }) {
  const { auction, side, maker } = seat;
  const money = useMoney();
  const worth = lookUp(useValues()?.item_values, item.id);
  const value = Number(worth) > 0 ? worth : undefined;
  const price = lookUp(auction.prices, item.id);
  const [held, bid, limit] = [
    positions.held.get(item.id),
    positions.bid.get(item.id),
    positions.limited.get(item.id),
  ];
  const isIdle = seat.proxy.warnings.some(({ index }) => seat.proxy.limits[index ?? -1] === limit);
  const isLeft =
    auction.status === "closed" &&
    item.quantity === 1 &&
    !!seat.result &&
    leftIn(seat.result).items.includes(item.id);
  const picked = !!maker.making?.items.includes(item.id);
  const own = (line: Line) =>
    sizeOf(line) > 1 ? "In your package" : `Your bid ${money(trimmed(line.amount))}`;
  return (
    <li
      className={`lot ${held ? "held" : ""} ${picked ? "picked" : ""} ${item.link ? "linked" : ""}`}
    >
      <button
        type="button"
        aria-pressed={picked}
        disabled={!canDraft(auction)}
        onClick={() => maker.toggle(item.id)}
      >
        <span className="tick">{picked && <Tick aria-hidden />}</span>
        <span className="name">
          <b>{item.id}</b> {item.name}
        </span>{" "}
        {item.description && <small className="about">{item.description}</small>}{" "}
        <span className="price">
          {Number(price) > 0 || auction.history.length ? (
            <>
              <small>{sentence(priceWord(seat))}</small> <b>{money(trimmed(price))}</b>{" "}
              {item.quantity > 1 && <small>each</small>}
            </>
          ) : (
            <small>No {side.bound}</small>
          )}
        </span>{" "}
        {(value || item.quantity > 1 || item.units !== 1) && (
          <small>
            {[
              value && `Worth ${written(trimmed(value))} to you`,
              item.quantity > 1 && `${written(item.quantity)} of them`,
              item.units !== 1 && auction.format === "rounds" && count(item.units, "bidding unit"),
            ]
              .filter(Boolean)
              .join(" · ")}
          </small>
        )}{" "}
        <span className="row tight">
          {held && <Badge tone="good">{auction.status === "closed" ? "Won" : "Winning"}</Badge>}{" "}
          {bid && (
            <Badge tone={positions.unsent.has(bid) ? "warn" : "plain"}>
              {own(bid)}
              {positions.unsent.has(bid) && ", not sent"}
            </Badge>
          )}{" "}
          {!held && !bid && positions.lost.has(item.id) && <Badge tone="bad">{side.beaten}</Badge>}{" "}
          {limit &&
            (isIdle ? <Badge tone="warn">Proxy cannot bid</Badge> : <Badge>Proxy on</Badge>)}{" "}
          {isLeft && <Badge>{side.left}</Badge>}
        </span>
      </button>
      <LotLink item={item} />
    </li>
  );
}
