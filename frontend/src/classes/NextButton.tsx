import { Link } from "wouter";
import type { Room } from "./board";

/** The one thing to press next, if there is one. */
export function NextButton({ room }: { room: Room }) {
  const { board, any, running, busy, control, prepareStep } = room;
  const button = (label: string, onClick: () => void) => (
    <button
      className="primary"
      disabled={busy}
      // The second half of a double click could land on the step after.
      onClick={({ detail }) => detail < 2 && onClick()}
    >
      {label}
    </button>
  );
  if (any("draft"))
    return button(board.lesson ? `Next: start auction ${board.game}` : "Start all groups", () =>
      control("start"),
    );
  if (any("paused")) return button("Resume", () => control("resume"));
  if (running || !board.lesson) return null;
  if (board.next_step && !board.archived)
    return button(`Next: prepare auction ${board.game + 1}`, () => prepareStep());
  return (
    <Link className="button primary" href={`/class/${board.id}/slides`}>
      Next: debrief
    </Link>
  );
}
