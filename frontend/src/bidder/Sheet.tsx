import { closestCenter, DndContext, PointerSensor, useSensor, useSensors } from "@dnd-kit/core";
import { arrayMove, SortableContext, verticalListSortingStrategy } from "@dnd-kit/sortable";
import type { Live } from "../api/live";
import type { Review } from "../api/types";
import { count, money } from "../ui/format";
import { Badge, Card, Package, Problem } from "../ui/parts";
import { sideOf } from "../ui/sides";
import { bidsOf, type Draft, type Line } from "./draft";
import { SheetFile } from "./SheetFile";
import { FixedLine, RankedLine, type LineProps } from "./SheetLine";
import { useAppraisals } from "./values";

/** The server's latest word on the draft, with the lines that it was about. */
export interface Verdict {
  lines: Line[];
  review: Review;
}

export function Sheet({ live, draft, verdict }: { live: Live; draft: Draft; verdict?: Verdict }) {
  const { auction } = live;
  const { lines, setLines } = draft;
  const { standing } = auction.you!;
  const sensors = useSensors(useSensor(PointerSensor, { activationConstraint: { distance: 4 } }));
  const always = lines.filter((line) => !line.ranked);
  const ranked = lines.filter((line) => line.ranked);
  const last = auction.history.at(-1);
  const reorder = (from: number, to: number) =>
    setLines([...always, ...arrayMove(ranked, from, to)]);
  const rankOf = (key: unknown) => ranked.findIndex((line) => line.key === key);
  const appraisals = useAppraisals(live, bidsOf(lines));
  const checkedAt = new Map(verdict?.lines.map((line, at) => [line.key, at]));
  const used = [...standing, ...lines].flatMap((bid) => bid.group ?? []);
  const spare = Array.from({ length: new Set(used).size + 1 }, (_, at) => `${at + 1}`);
  const groups = [...new Set([...used, ...spare])].sort();

  const propsOf = (line: Line): LineProps => {
    const at = checkedAt.get(line.key) ?? -1;
    return {
      line,
      side: sideOf(auction),
      appraisal: appraisals?.[lines.indexOf(line)],
      terms: verdict?.review.bids[at],
      problem: verdict?.review.problems.find(({ index }) => index === at),
      groups: auction.groups_allowed && !auction.rules.exclusive ? groups : undefined,
      onChange: (change) =>
        setLines(lines.map((l) => (l.key === line.key ? { ...l, ...change } : l))),
      onRemove: () => setLines(lines.filter(({ key }) => key !== line.key)),
    };
  };

  const toDrop = lines.filter((line) => propsOf(line).terms?.must_drop);

  const undo = draft.changed && (
    <button className="small" onClick={draft.discard}>
      Undo changes
    </button>
  );
  return (
    <Card title="Your sheet" aside={undo}>
      <Problem text={verdict?.review.problems.find(({ index }) => index === null)?.detail} />
      {toDrop.length > 0 && (
        <div className="row">
          <button onClick={() => setLines(lines.filter((line) => !toDrop.includes(line)))}>
            Drop {count(toDrop.length, "kept bid")}
          </button>
        </div>
      )}
      <div>
        <h3>Always counted</h3>
        <small>Single items, open packages and your standing bids.</small>
      </div>
      <ul className="lines" aria-label="Bids that are always counted">
        {standing.map((bid, at) => (
          <li key={at} className="row spread">
            <span>
              <Package of={bid} /> <Badge tone="good">★ Standing</Badge>{" "}
              {bid.group && <Badge>Either/or {bid.group}</Badge>}
            </span>
            <b>{money(bid.amount)}</b>
          </li>
        ))}
        {always.map((line) => (
          <FixedLine key={line.key} {...propsOf(line)} />
        ))}
        {standing.length + always.length === 0 && <li className="muted">None yet.</li>}
      </ul>
      {(auction.rules.max_priority > 0 || ranked.length > 0) && (
        <>
          <div>
            <h3>Ranked packages</h3>
            <small>
              Everyone's first package is counted, then everyone's second, until time is up. Put
              what matters most first.{" "}
              {last &&
                (last.complete
                  ? "The last round counted every bid."
                  : `The last round reached priority ${last.level_reached}.`)}
            </small>
          </div>
          <DndContext
            sensors={sensors}
            collisionDetection={closestCenter}
            onDragEnd={({ active, over }) => over && reorder(rankOf(active.id), rankOf(over.id))}
          >
            <SortableContext
              items={ranked.map(({ key }) => key)}
              strategy={verticalListSortingStrategy}
            >
              <ol className="lines" aria-label="Ranked packages">
                {ranked.map((line, at) => (
                  <RankedLine
                    key={line.key}
                    {...propsOf(line)}
                    priority={at + 1}
                    firstUnreached={!!last && !last.complete && at === last.level_reached}
                    onMove={(by) => ranked[at + by] && reorder(at, at + by)}
                  />
                ))}
                {ranked.length === 0 && <li className="muted">None yet.</li>}
              </ol>
            </SortableContext>
          </DndContext>
        </>
      )}
      {auction.rules.exclusive ? (
        <small>
          At most one of your bids can win, so a bidder who wins something else is freed from its
          standing bid.
        </small>
      ) : (
        <small>
          Bids that share no item can all win.
          {auction.items.some((item) => item.quantity > 1) &&
            " So can several on an item with units enough, standing bids included."}
          {auction.groups_allowed && " Of the bids in one either/or group, only one can."}
        </small>
      )}
      <SheetFile live={live} draft={draft} />
    </Card>
  );
}
