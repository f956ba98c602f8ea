import { useState } from "react";
import { lastRound, useRound, type Live } from "../api/live";

/** A cleared round, and a menu to choose another. A new result brings it back to the latest. */
export function usePickedRound(live: Live) {
  const { history } = live.auction;
  const latest = lastRound(live.auction);
  const [choice, setChoice] = useState<{ round: number; latest?: number }>();
  const round = choice && choice.latest === latest ? choice.round : latest;
  const picker = history.length > 1 && (
    <select
      aria-label="Round to show"
      className="fit"
      value={round}
      onChange={(event) => setChoice({ round: Number(event.target.value), latest })}
    >
      {history.map((each) => (
        <option key={each.round} value={each.round}>
          Round {each.round}
        </option>
      ))}
    </select>
  );
  return { result: useRound(live, round), picker, isLatest: round === latest };
}

export function resultTitle({ auction }: Live, round: number): string {
  const final = auction.status === "closed" && round === lastRound(auction);
  return final ? "Final result" : `Result of round ${round}`;
}
