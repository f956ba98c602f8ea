import { useSortable } from "@dnd-kit/sortable";
import { CSS } from "@dnd-kit/utilities";
import type { ReactNode } from "react";
import type { Schemas } from "../api/types";
import { AMOUNT_HINT, money, packageName, sentence, typedAmount } from "../ui/format";
import { Badge, Package } from "../ui/parts";
import { askedIn, finestIn, reaches, type Side } from "../ui/sides";
import type { Line } from "./draft";
import { Worth } from "./values";

export interface LineProps {
  line: Line;
  side: Side;
  appraisal?: Schemas["Appraisal"];
  terms?: Schemas["BidReview"];
  problem?: Schemas["Problem"];
  /** The either/or groups to choose from, where the auction has them. */
  groups?: string[];
  onChange: (change: Partial<Line>) => void;
  onRemove: () => void;
}

export const FixedLine = (props: LineProps) => (
  <li className="line">
    <LineFields {...props} />
  </li>
);

interface RankedProps extends LineProps {
  priority: number;
  firstUnreached: boolean;
  onMove: (by: number) => void;
}

export function RankedLine({ priority, firstUnreached, onMove, ...props }: RankedProps) {
  const { setNodeRef, listeners, transform, transition, isDragging } = useSortable({
    id: props.line.key,
  });
  const name = packageName(props.line);
  const arrow = (by: number, word: string, symbol: string) => (
    <button
      className="icon"
      aria-label={`Move ${name} ${word}`}
      onClick={({ currentTarget }) => {
        onMove(by);
        // Moving an element in the page drops its focus.
        requestAnimationFrame(() => currentTarget.focus());
      }}
    >
      {symbol}
    </button>
  );
  return (
    <li
      ref={setNodeRef}
      className={`line ${isDragging ? "dragging" : ""}`}
      style={{ transform: CSS.Translate.toString(transform), transition }}
    >
      {firstUnreached && <p className="cutoff">The last round did not get this far</p>}
      <LineFields
        {...props}
        handle={
          <span className="handle" title="Drag to rank" {...listeners}>
            <span aria-hidden>⠿</span> {priority}
          </span>
        }
        arrows={
          <>
            {arrow(-1, "up", "↑")}
            {arrow(1, "down", "↓")}
          </>
        }
      />
    </li>
  );
}

function LineFields(props: LineProps & { handle?: ReactNode; arrows?: ReactNode }) {
  const { line, side, terms, problem, groups, onChange, onRemove } = props;
  const name = packageName(line);
  const fault = typedAmount(line.amount) === null ? AMOUNT_HINT : problem?.detail;
  const asked = askedIn(terms);
  const raisable =
    asked && (terms?.kept || terms?.fine || problem) && !reaches(side, line.amount, asked);
  return (
    <>
      <div className="row nowrap">
        {props.handle}
        <span className="grow">
          <Package of={line} /> {terms?.kept && <Badge>Kept</Badge>}
          {terms?.fine && !problem && <Badge tone="warn">Fine bid</Badge>}
          {terms?.must_drop && <Badge tone="bad">Past your eligibility</Badge>}
        </span>
        <span className="row nowrap tight">
          {props.arrows}
          <button className="icon" aria-label={`Remove ${name}`} onClick={onRemove}>
            ✕
          </button>
        </span>
      </div>
      <div className="row">
        <input
          className="amount"
          inputMode="decimal"
          aria-label={`Amount for ${name}`}
          aria-invalid={!!fault}
          value={line.amount}
          onChange={(event) => onChange({ amount: event.target.value })}
        />
        {groups && (
          <select
            className="fit"
            aria-label={`Either/or group for ${name}`}
            value={line.group ?? ""}
            onChange={(event) => onChange({ group: event.target.value || null })}
          >
            <option value="">No group</option>
            {groups.map((group) => (
              <option key={group} value={group}>
                Either/or {group}
              </option>
            ))}
          </select>
        )}
        {raisable && (
          <button onClick={() => onChange({ amount: asked })}>
            {side.improve} to {money(asked)}
          </button>
        )}
      </div>
      <Worth appraisal={props.appraisal} />
      {terms?.fine && !fault && (
        <small>
          {sentence(side.worse)} the {side.asked.toLowerCase()}, so it earns no activity. Fine bids
          left for this after it: {terms.fine_bids_left! - 1}.
        </small>
      )}
      {terms?.kept && finestIn(terms) && (
        <small>
          You may also {side.improve.toLowerCase()} it by less, as a fine bid (
          {terms.fine_bids_left} left).
        </small>
      )}
      {terms?.ranked_as && (
        <small>
          Only your {side.best} bid on this is always counted. This one takes priority{" "}
          {terms.ranked_as}.
        </small>
      )}
      {fault && (
        <p className="fault" role="alert">
          ⚠ {fault}
        </p>
      )}
    </>
  );
}
