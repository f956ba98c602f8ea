import { api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import { useRemembered } from "../api/storage";
import { written } from "../ui/amounts";
import { Check } from "../ui/inputs";
import { aboutClass, isOver, type Board } from "./board";

const SHOWN = 10;

/** One setting for all that this browser projects. A student's own page tells it its number. */
export function useNames() {
  const [hidden, setHidden] = useRemembered<boolean>("hide-names");
  return {
    nameOf: (name: string, number: number) => (hidden ? `Student ${number}` : name),
    toggle: <Check label="Hide names" checked={!!hidden} onChange={setHidden} />,
  };
}

export type NameOf = ReturnType<typeof useNames>["nameOf"];

export function useLeaders(token: string, board: Board) {
  const key = JSON.stringify([board.game, isOver(board), board.roster.map(({ name }) => name)]);
  const load = () =>
    reply(api(token).GET("/api/classes/{class_id}/leaderboard", aboutClass(board.id)));
  return useLoad(key, load).data?.slice(0, SHOWN) ?? [];
}

export const Leaderboard = (props: { leaders: ReturnType<typeof useLeaders>; nameOf: NameOf }) => (
  <ol className="lines leaders" aria-label="Leaderboard">
    {props.leaders.map(({ rank, number, name, profit }) => (
      <li key={number}>
        <small>{rank}</small>
        <span>{props.nameOf(name, number)}</span>
        {profit !== null && <b>{written(profit)}</b>}
      </li>
    ))}
  </ol>
);
