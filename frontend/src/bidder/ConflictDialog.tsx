import { Actions, Dialog } from "../ui/Dialog";
import { samePackage } from "../ui/format";
import { Notice } from "../ui/parts";
import { Package } from "../ui/sale";
import { moment } from "../ui/times";
import { BidList } from "./BidList";
import { notIn } from "./lines";
import type { Seat } from "./seat";

/** Two people have changed one firm's sheet. Neither change goes until someone has seen both. */
export function ConflictDialog({
  seat: { draft, you },
  onClose,
}: {
  seat: Seat;
  onClose: () => void;
}) {
  const { base, together } = draft.conflict!;
  const theirs = notIn(draft.counted.lines, base.lines);
  const clashes = notIn(theirs, together.lines).filter((line) =>
    draft.lines.some((mine) => samePackage(mine, line)),
  );
  const choose = (sheet: typeof together) => () => {
    draft.resolve(sheet);
    onClose();
  };
  return (
    <Dialog title="Someone else has submitted for you" wide onClose={onClose}>
      <p>
        While you were editing,{" "}
        {you.submitted_by_auctioneer ? "the auctioneer" : "another of your devices"} submitted other
        bids, on {moment(you.received_at!)}. Those count now.
      </p>
      <div className="halves">
        <div>
          <h3>What counts now</h3>
          <BidList label="What counts now" lines={draft.counted.lines} />
        </div>
        <div>
          <h3>What you have here</h3>
          <BidList label="What you have here" lines={draft.lines} />
        </div>
      </div>
      {clashes.map((line) => (
        <Notice key={line.key} tone="warn">
          You have both bid on <Package of={line} />. Combining keeps your amount.
        </Notice>
      ))}
      <Actions>
        <button onClick={choose(draft.counted)}>Keep theirs</button>
        <button onClick={choose({ lines: draft.lines, limits: draft.limits })}>Keep mine</button>
        <button className="primary" onClick={choose(together)}>
          Combine both
        </button>
      </Actions>
    </Dialog>
  );
}
