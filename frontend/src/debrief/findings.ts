import { api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import type { Schemas } from "../api/types";
import { aboutClass } from "../classes/board";
import { written } from "../ui/amounts";

export type Trial = Schemas["TrialScore"];
export type Debrief = Schemas["Debrief"];

export function useDebrief(token: string, id: string) {
  const [{ GET }, at] = [api(token), aboutClass(id)];
  return useLoad(id, async () => ({
    board: await reply(GET("/api/classes/{class_id}", at)),
    debrief: await reply(GET("/api/classes/{class_id}/debrief", at)),
  }));
}

export const percent = (share: number) => `${written((100 * share).toFixed(1))}%`;
export const final = (trial: Trial) => trial.rounds.at(-1)!;
export const hasStudents = ({ seats }: Trial) => seats.some((seat) => seat.student);
export const nameOf = (trial: Trial) =>
  `Auction ${trial.game}, group ${trial.group}${hasStudents(trial) ? "" : " (robots only)"}`;

export function auctionsNamed(games: number[]): string {
  const all = [games.slice(0, -1).join(", "), games.at(-1)].filter(Boolean).join(" and ");
  return `${games.length > 1 ? "auctions" : "auction"} ${all}`;
}

/** Which other auctions were played on one's values. */
export function valuesOf({ game, draw }: Schemas["GameSummary"], { games }: Debrief): string {
  const others = games.filter((each) => each.draw === draw && each.game !== game);
  return others.length ? `As in ${auctionsNamed(others.map((each) => each.game))}` : "Its own";
}
