import { Link, useLocation } from "wouter";
import { api, rawBody, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import type { Schemas } from "../api/types";
import { ConfirmButton } from "../ui/Dialog";
import { Downloads } from "../ui/Download";
import { Page, Pending } from "../ui/Page";
import { Badge, Card, FileButton, Problem } from "../ui/parts";
import { describe } from "./games";
import { MODELS } from "./ModelFields";

export const aboutLesson = (id: string) => ({ params: { path: { lesson_id: id } } });

export function LessonList({ token }: { token: string }) {
  const { GET, POST, DELETE } = api(token);
  const [, navigate] = useLocation();
  const { data, error, reload } = useLoad(token, () => reply(GET("/api/lessons")));
  const { run, error: refusal } = useAction();
  if (!data) return <Pending error={error} />;
  const importFile = async (file: File) =>
    navigate(`/lesson/${(await reply(POST("/api/lessons/import", rawBody(file)))).id}`);
  return (
    <Page title="Lessons">
      <div className="row">
        <Link className="button" href="/lesson/new">
          New lesson
        </Link>
        <FileButton label="Import a file" onFiles={([file]) => run(() => importFile(file))} />
      </div>
      <Problem text={refusal} />
      <div className="halves">
        {data.map((saved) => (
          <LessonCard
            key={saved.id}
            {...{ token, saved }}
            onDelete={() =>
              run(() => DELETE("/api/lessons/{lesson_id}", aboutLesson(saved.id)).then(reload))
            }
          />
        ))}
      </div>
    </Page>
  );
}

interface CardProps {
  token: string;
  saved: Schemas["SavedLesson"];
  onDelete: () => void;
}

function LessonCard({ token, saved: { id, shipped, lesson }, onDelete }: CardProps) {
  const file = { label: "Export", path: `/api/lessons/${id}/file`, name: `${lesson.name}.json` };
  return (
    <Card title={lesson.name} aside={!shipped && <Badge>Yours</Badge>}>
      <p className="prose">
        {lesson.summary || MODELS.find(([name]) => name === lesson.model.name)![1]}
      </p>
      <ol className="lines">
        {lesson.auctions.map((game, at) => (
          <li key={at}>
            <b>
              {at + 1}. {game.title || "Auction"}
            </b>{" "}
            <small>{describe(game)}</small>
          </li>
        ))}
      </ol>
      <div className="row">
        <Link className="button primary" href={`/new-class/${id}`}>
          Teach
        </Link>
        {!shipped && (
          <Link className="button" href={`/lesson/${id}`}>
            Edit
          </Link>
        )}
        <Link className="button" href={`/lesson/${id}/copy`}>
          Copy
        </Link>
        <Downloads token={token} files={[file]} />
        {!shipped && (
          <ConfirmButton
            className="danger"
            label="Delete"
            question="Classes that were made from this lesson keep their own copy."
            onConfirm={onDelete}
          />
        )}
      </div>
    </Card>
  );
}
