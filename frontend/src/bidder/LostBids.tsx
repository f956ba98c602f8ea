import { packageName } from "../ui/format";
import { Notice } from "../ui/parts";
import { useMoney } from "../ui/sale";
import { reaches } from "../ui/sides";
import { newLine, type Line } from "./lines";
import type { Seat } from "./seat";
import { canDraft, needsRank } from "./sheets";

const NAMED = 5;

interface Props {
  seat: Seat;
  cause: string;
  lines: Line[];
  dismiss: () => void;
}

/** Names bids that do not count, and offers to put them on the sheet again. */
export function LostBids({ seat, cause, lines: unplaced, dismiss }: Props) {
  const { auction, side, draft } = seat;
  const money = useMoney();
  // A better bid that has been made since stays.
  const again = () => {
    const add = (lines: Line[], line: Line) => {
      const old = seat.lineFor(line, line.group);
      const fresh = newLine({ ...line, ranked: needsRank(auction, line) });
      if (!old) return [...lines, fresh];
      return reaches(side, old.amount, line.amount)
        ? lines
        : lines.map((each) => (each === old ? fresh : each));
    };
    draft.setLines(unplaced.reduce(add, draft.lines));
    dismiss();
  };
  const actions = (
    <div className="row">
      {canDraft(auction) && unplaced.length > 0 && (
        <button className="small" onClick={again}>
          Add again
        </button>
      )}
      <button className="small" onClick={dismiss}>
        Dismiss
      </button>
    </div>
  );
  const named = unplaced
    .slice(0, NAMED)
    .map((line) => `${money(line.amount)} for ${packageName(line)}`);
  const more = unplaced.length > NAMED ? ` and ${unplaced.length - NAMED} more` : "";
  return (
    <Notice tone="warn" urgent action={actions}>
      {cause}
      {named.length ? `: ${named.join("; ")}${more}.` : "."}
    </Notice>
  );
}
