import { useState } from "react";
import { useLocation } from "wouter";
import { api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { randomKey } from "../api/storage";
import type { Schemas } from "../api/types";
import { ProseField, TextField } from "../ui/inputs";
import { Page, Pending } from "../ui/Page";
import { Card, Form, Problem } from "../ui/parts";
import { GameFields } from "./GameFields";
import { NEW_GAME, type Game } from "./games";
import { aboutLesson } from "./LessonList";
import { ModelFields } from "./ModelFields";

type Lesson = Schemas["Lesson-Input"];

const NEW_LESSON: Lesson = { name: "", model: { name: "lesson" }, auctions: [NEW_GAME] };

export function LessonEditor({ token, id, copy }: { token: string; id: string; copy?: boolean }) {
  const { data, error } = useLoad(token, () => reply(api(token).GET("/api/lessons")));
  if (id === "new") return <Editor token={token} start={NEW_LESSON} />;
  const saved = data?.find((each) => each.id === id);
  if (!saved) return <Pending error={data ? "There is no such lesson." : error} />;
  const { lesson, shipped } = saved;
  if (!copy && !shipped) return <Editor token={token} start={lesson} id={id} />;
  return <Editor token={token} start={{ ...lesson, name: `${lesson.name} (copy)` }} />;
}

/** The key follows an auction as it moves, and so do the texts in its number fields. */
const keyed = (game: Game) => ({ key: randomKey(), game });

function Editor({ token, start, id }: { token: string; start: Lesson; id?: string }) {
  const [, navigate] = useLocation();
  const [name, setName] = useState(start.name);
  const [summary, setSummary] = useState(start.summary ?? "");
  const [model, setModel] = useState(start.model);
  const [rows, setRows] = useState(() => start.auctions.map(keyed));
  const [questions, setQuestions] = useState(
    (start.questions ?? []).map((each) => each.replace(/\s*\n\s*/g, " ")).join("\n"),
  );
  const { run, busy, error } = useAction();
  const splice = (at: number, count: number, ...more: typeof rows) =>
    setRows([...rows.slice(0, at), ...more, ...rows.slice(at + count)]);

  const save = async () => {
    const body = {
      ...{ name, model, summary: summary.trim() },
      auctions: rows.map(({ game }) => ({
        ...game,
        title: game.title?.trim(),
        note: game.note?.trim(),
      })),
      questions: questions.split("\n").filter((line) => line.trim()),
    };
    const { POST, PUT } = api(token);
    await (id
      ? PUT("/api/lessons/{lesson_id}", { ...aboutLesson(id), body })
      : POST("/api/lessons", { body }));
    navigate("/lessons");
  };

  return (
    <Page title={id ? `Edit ${start.name}` : "New lesson"}>
      <Form onSubmit={() => run(save)}>
        <div className="halves">
          <Card title="The lesson">
            <TextField label="Name" required maxLength={150} value={name} onChange={setName} />
            <TextField label="Summary" maxLength={500} value={summary} onChange={setSummary} />
            <ProseField
              label="Questions for the debrief"
              hint="One on each line. Each gets a slide."
              rows={10}
              value={questions}
              onChange={setQuestions}
            />
          </Card>
          <Card title="Values">
            <ModelFields token={token} model={model} onChange={setModel} />
          </Card>
        </div>
        {rows.map((row, at) => {
          const { key, game } = row;
          const change = (to: Game) => splice(at, 1, { key, game: to });
          const tools = rows.length > 1 && (
            <div className="row">
              {at > 0 && (
                <button
                  type="button"
                  className="small"
                  onClick={() => splice(at - 1, 2, row, rows[at - 1]!)}
                >
                  Move up
                </button>
              )}
              <button type="button" className="small danger" onClick={() => splice(at, 1)}>
                Remove
              </button>
            </div>
          );
          return (
            <Card key={key} title={`Auction ${at + 1}`} aside={tools}>
              <div className="halves">
                <TextField
                  label="Title"
                  hint="The projector shows it."
                  maxLength={100}
                  value={game.title ?? ""}
                  onChange={(title) => change({ ...game, title })}
                />
                <ProseField
                  label="Note to yourself"
                  rows={2}
                  maxLength={2000}
                  value={game.note ?? ""}
                  onChange={(note) => change({ ...game, note })}
                />
              </div>
              <GameFields game={game} isFirst={at === 0} onChange={change} />
            </Card>
          );
        })}
        <div className="row">
          <button
            type="button"
            onClick={() =>
              splice(rows.length, 0, keyed({ ...rows.at(-1)!.game, title: "", note: "" }))
            }
          >
            Add an auction
          </button>
        </div>
        <div className="actionbar">
          <div>
            <Problem text={error} />
          </div>
          <button className="primary" disabled={busy}>
            Save lesson
          </button>
        </div>
      </Form>
    </Page>
  );
}
