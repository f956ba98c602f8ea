import type { Schemas } from "../api/types";
import { describe } from "../lessons/games";
import { Badge, Card } from "../ui/parts";
import type { Room } from "./board";

/** The whole plan between auctions, and only the present one's note during it. */
export function LessonPlan({ room, lesson }: { room: Room; lesson: Schemas["Lesson-Output"] }) {
  const { board, isIdle, busy, prepareStep } = room;
  const current = isIdle ? board.next_step : board.step;
  if (!current && !isIdle) return null;
  return (
    <Card title={lesson.name}>
      <ol className="lines">
        {lesson.auctions.map((game, at) => {
          const [step, isCurrent] = [at + 1, at + 1 === current];
          return (
            (isIdle || isCurrent) && (
              <li key={at} className="stack tight">
                <div className="row spread nowrap top">
                  <div>
                    <b>
                      {step}. {game.title || "Auction"}
                    </b>
                    <br />
                    <small>{describe(game)}</small>
                  </div>
                  {isCurrent ? (
                    <Badge tone="good">{isIdle ? "Next" : "Now"}</Badge>
                  ) : (
                    <button
                      className="small"
                      aria-label={`Go to ${step}. ${game.title}`}
                      disabled={busy || board.archived}
                      onClick={() => prepareStep(step)}
                    >
                      Go to
                    </button>
                  )}
                </div>
                {isCurrent && game.note && <p className="prose">{game.note}</p>}
              </li>
            )
          );
        })}
      </ol>
    </Card>
  );
}
