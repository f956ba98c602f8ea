/** A class's dashboard, kept fresh, and what an instructor can ask of it. */
import { api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import type { Schemas } from "../api/types";
import { sentence } from "../ui/format";

export type Board = Schemas["Dashboard"];
export type Group = Schemas["Group"];
export type Room = NonNullable<ReturnType<typeof useRoom>["room"]>;

const REFRESH_MS = 1500;

export const aboutClass = (id: string) => ({ params: { path: { class_id: id } } });

export function useRoom(token: string, id: string) {
  const [client, at] = [api(token), aboutClass(id)];
  const load = async () => {
    const board = await reply(client.GET("/api/classes/{class_id}", at));
    return { board, clockOffset: Date.parse(board.now) - performance.now() };
  };
  const loaded = useLoad(id, load, { everyMs: REFRESH_MS });
  const { run, busy, error } = useAction();
  if (!loaded.data) return { error: loaded.error };

  const { board } = loaded.data;
  const any = (...statuses: string[]) =>
    board.groups.some(({ status }) => statuses.includes(status ?? ""));
  const running = any("open", "clearing", "break", "paused");
  const rounds = Object.fromEntries(board.groups.map((group) => [group.number, group.round ?? 0]));
  const act = (work: () => Promise<unknown>) => run(() => work().then(loaded.reload));
  const control = (action: Schemas["ActionBody"]["action"]) =>
    act(() => client.POST("/api/classes/{class_id}/control", { ...at, body: { action, rounds } }));
  const prepareStep = (step?: number) =>
    act(() =>
      client.POST("/api/classes/{class_id}/next", { ...at, body: { game: board.game, step } }),
    );
  const room = {
    ...loaded.data,
    ...{ token, client, at, any, running, busy, act, control, prepareStep },
    isIdle: !running && !any("draft"),
    reload: loaded.reload,
  };
  return { room, error: error ?? loaded.error };
}

export function headline({ board, running, any }: Room): string {
  if (!board.game) return "Students are joining";
  const state = any("open", "clearing", "break")
    ? "is running"
    : running
      ? "is paused"
      : any("draft")
        ? "is ready"
        : "has ended";
  return `Auction ${board.game} ${state}`;
}

export const isSealed = ({ games }: Board) => games.at(-1)?.treatment?.format === "sealed";

export const isOver = ({ groups }: Board) =>
  groups.every(({ status }) => status === "closed" || status === "cancelled");

export function groupState({ status, round }: Group, board: Board): string {
  if (!status || status === "draft") return "Ready";
  if (["paused", "closed", "cancelled"].includes(status)) return sentence(status);
  return isSealed(board) ? "Bidding" : `Round ${round}`;
}
