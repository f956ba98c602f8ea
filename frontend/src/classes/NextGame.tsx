import { useState } from "react";
import { GameFields } from "../lessons/GameFields";
import { NEW_GAME } from "../lessons/games";
import { Card, Form } from "../ui/parts";
import type { Room } from "./board";

/** While a game runs the form is out of sight, and keeps its settings for the next. */
export function NextGame({ room, folded }: { room: Room; folded?: boolean }) {
  const { board, client, at, act, busy, isIdle } = room;
  const [game, setGame] = useState(NEW_GAME);
  const number = board.game + 1;
  if (!isIdle || board.archived) return null;
  const form = (
    <Form
      onSubmit={() =>
        act(() => client.POST("/api/classes/{class_id}/games", { ...at, body: game }))
      }
    >
      <GameFields game={game} isFirst={number === 1} onChange={setGame} />
      <div className="row">
        <button className={folded ? "" : "primary"} disabled={busy}>
          Prepare auction {number}
        </button>
        <small>Students then see their values and instructions.</small>
      </div>
    </Form>
  );
  return folded ? (
    <details className="card">
      <summary>Play an auction that is not in the lesson</summary>
      {form}
    </details>
  ) : (
    <Card title={`Auction ${number}`}>{form}</Card>
  );
}
