/** The bidder's own bids: those that are winning, and the sheet for this round. */
import { lazy, Suspense } from "react";
import { count, naturally } from "../ui/format";
import { Badge, Card, Empty } from "../ui/parts";
import { useMoney } from "../ui/sale";
import { BidList } from "./BidList";
import { bidsOf, linesOf, notIn, type Line } from "./lines";
import { OwnLimits } from "./OwnLimits";
import { refusalOf } from "./refusals";
import type { Seat } from "./seat";

import { SheetLine, type LineProps } from "./SheetLine";
import { useAppraisals } from "./values";

const WINNING_UNFOLDED = 6;
const Ranking = lazy(() => import("./Ranking"));

export function Sheet({ seat, onUpload }: { seat: Seat; onUpload: () => void }) {
  const { live, auction, you, side, draft, verdict, maker } = seat;
  const { lines, setLines } = draft;
  const money = useMoney();
  const last = auction.history.at(-1);
  const packages = lines.filter((line) => line.ranked);
  // One package has no order to choose.
  const ranked = packages.length > 1 ? packages : [];
  const plain = ranked.length ? lines.filter((line) => !line.ranked) : lines;
  const appraisals = useAppraisals(live, bidsOf(lines));
  const checkedAt = new Map(verdict?.lines.map((line, at) => [line.key, at]));
  const unsent = new Set(notIn(lines, draft.counted.lines));

  const propsOf = (line: Line): LineProps => {
    const at = checkedAt.get(line.key) ?? -1;
    return {
      line,
      isUnsent: unsent.has(line),
      appraisal: appraisals?.[lines.indexOf(line)],
      terms: verdict?.review.bids[at],
      refusal: verdict && refusalOf(verdict.review, at, line.amount, side, money),
      onEdit: () => maker.open(line, { editing: line, group: line.group }),
      onRemove: () => setLines(lines.filter(({ key }) => key !== line.key)),
    };
  };

  const undo = draft.changed && !seat.inClass && (
    <button className="small" onClick={draft.discard}>
      Undo changes
    </button>
  );
  const winning = (
    <BidList
      label="Your winning bids"
      lines={linesOf(you.standing)}
      note={() => <Badge tone="good">Winning</Badge>}
    />
  );
  const total = lines.length + you.standing.length;
  return (
    <Card title="Your bids" aside={undo}>
      {total === 0 && <Empty>Pick a lot to make your first bid.</Empty>}
      {you.standing.length > WINNING_UNFOLDED ? (
        <details>
          <summary>{count(you.standing.length, "winning bid")}</summary>
          {winning}
        </details>
      ) : (
        you.standing.length > 0 && winning
      )}
      {plain.length > 0 && (
        <ul className="lines" aria-label="Your bids in this round">
          {[...plain]
            .sort(
              (a, b) =>
                Number(unsent.has(b)) - Number(unsent.has(a)) ||
                naturally(a.items[0]!, b.items[0]!),
            )
            .map((line) => (
              <li key={line.key}>
                <SheetLine {...propsOf(line)} />
              </li>
            ))}
        </ul>
      )}
      {ranked.length > 0 && (
        <>
          <div>
            <h3>Your {count(ranked.length, "package")}, by rank</h3>
            <small>
              If there are too many to count in time, everyone's first ones count. Put what matters
              most first.
            </small>
          </div>
          <Suspense>
            <Ranking
              lines={ranked.map(propsOf)}
              reached={last && !last.complete ? last.level_reached : undefined}
              onOrder={(order) => setLines([...plain, ...order])}
            />
          </Suspense>
        </>
      )}
      {total > 1 && (
        <small>
          {auction.rules.exclusive
            ? "Only one of your bids can win."
            : "Bids that share no lot can all win."}
          {!auction.rules.exclusive &&
            auction.items.some((item) => item.quantity > 1) &&
            " So can several on a lot with units enough, winning bids included."}
        </small>
      )}
      {auction.rules.own_limits && <OwnLimits seat={seat} />}
      {!live.standingInFor && !seat.inClass && (
        <button className="link" onClick={onUpload}>
          Use a spreadsheet
        </button>
      )}
    </Card>
  );
}
