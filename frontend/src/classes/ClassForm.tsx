/** The form for a new class, which also corrects one. */
import { useState } from "react";
import { useLocation } from "wouter";
import { api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import type { Schemas } from "../api/types";
import { ModelFields, seatsIn, type Model } from "../lessons/ModelFields";
import { count } from "../ui/format";
import { Choice, TextField, type Option } from "../ui/inputs";
import { NumberField } from "../ui/numbers";
import { Page, Pending } from "../ui/Page";
import { Card, Form, Problem } from "../ui/parts";
import { aboutClass, type Board } from "./board";
import { PayoutFields } from "./PayoutFields";

type Design = Schemas["Design-Input"];

const [OWN, NONE] = ["own", "none"];
const NEW_DESIGN = { groups: null, takeover_seconds: 30, conversion_rate: "0.1", show_up_fee: "5" };

export function ClassFormPage(props: { token: string; id?: string; lessonId?: string }) {
  const { GET } = api(props.token);
  const { data, error } = useLoad(props.id ?? "", async () => ({
    lessons: await reply(GET("/api/lessons")),
    board: props.id ? await reply(GET("/api/classes/{class_id}", aboutClass(props.id))) : undefined,
  }));
  return data ? <ClassForm {...props} {...data} /> : <Pending error={error} />;
}

interface Props {
  token: string;
  lessons: Schemas["SavedLesson"][];
  lessonId?: string;
  board?: Board;
}

function ClassForm({ token, lessons, lessonId, board }: Props) {
  const [, navigate] = useLocation();
  const first = lessons.find(({ id }) => id === lessonId) ?? lessons[0]!;
  const [name, setName] = useState(board?.name ?? "");
  const [seed, setSeed] = useState("");
  const [picked, setPicked] = useState(board ? (board.lesson ? OWN : NONE) : first.id);
  const [design, setDesign] = useState<Design>(
    board?.design ?? { ...NEW_DESIGN, model: first.lesson.model },
  );
  const [isFixed, setFixed] = useState(!!design.groups);
  const { run, busy, error } = useAction();
  const change = (changes: Partial<Design>) => setDesign((old) => ({ ...old, ...changes }));
  const hasStarted = !!board && (board.game > 1 || board.groups.some((group) => group.round));
  const lessonOf = (id: string) =>
    id === OWN ? board?.lesson : lessons.find((each) => each.id === id)?.lesson;
  const pick = (id: string) => {
    setPicked(id);
    if (lessonOf(id) && !hasStarted) change({ model: lessonOf(id)!.model });
  };
  const options: Option<string>[] = [
    ...(board?.lesson
      ? [[OWN, board.lesson.name, "This class's own copy."] as Option<string>]
      : []),
    ...lessons.map(({ id, lesson }): Option<string> => [id, lesson.name, lesson.summary]),
    [NONE, "No lesson", "You set up each auction as you go."],
  ];

  const save = async () => {
    if (!seatsIn(design.model as Model)) throw new Error("Upload your value table first.");
    const groups = isFixed ? design.groups : null;
    const body = {
      name,
      design: { ...design, groups, when_full: "take-turns" as const },
      lesson: lessonOf(picked),
    };
    const { POST, PUT } = api(token);
    const saved = board
      ? PUT("/api/classes/{class_id}", { ...aboutClass(board.id), body })
      : POST("/api/classes", { body: { ...body, seed: seed || null } });
    navigate(`/class/${(await reply(saved)).id}`);
  };

  const seats = seatsIn(design.model as Model);
  return (
    <Page title={board ? `Edit ${board.name}` : "New class"}>
      <Form onSubmit={() => run(save)}>
        <div className="halves">
          <div className="stack">
            <Card title="The class">
              <TextField label="Name" required maxLength={150} value={name} onChange={setName} />
              <Choice label="Lesson" value={picked} onChange={pick} options={options} />
            </Card>
            <Card title="Groups">
              <Choice
                label={seats ? `Each group has ${count(seats, "seat")}` : "Groups"}
                value={isFixed ? "fixed" : "formed"}
                onChange={(to) => setFixed(to === "fixed")}
                options={[
                  ["formed", "From those who come", "Robots fill up one group at most."],
                  [
                    "fixed",
                    "A fixed number",
                    "Robots fill the empty seats. If more come than fit, they take turns.",
                  ],
                ]}
              />
              {isFixed && (
                <NumberField
                  label="Number of groups"
                  required
                  start={design.groups}
                  onChange={(to) => to && change({ groups: Number(to) })}
                />
              )}
              <NumberField
                label="Seconds offline before a robot takes over"
                hint="Only time in an open round counts. Empty for never."
                decimals={1}
                start={design.takeover_seconds}
                onChange={(to) => change({ takeover_seconds: to === null ? null : Number(to) })}
              />
              {board && <small>These hold from the next auction that you prepare.</small>}
            </Card>
          </div>
          <div className="stack">
            <Card title="Values">
              {hasStarted ? (
                <p>An auction has started, so the values stay. For others, make a new class.</p>
              ) : (
                <ModelFields
                  key={picked}
                  token={token}
                  model={design.model as Model}
                  onChange={(model) => change({ model })}
                />
              )}
              {!board && (
                <TextField
                  label="Seed"
                  hint="Optional. Classes with the same seed get the same values, so keep it secret."
                  value={seed}
                  onChange={setSeed}
                />
              )}
            </Card>
            <Card title="Payouts">
              <div className="row nowrap top">
                <PayoutFields terms={design} onChange={change} />
              </div>
              <small>A student gets the fee, plus the rate times any positive profit.</small>
            </Card>
          </div>
        </div>
        <div className="actionbar">
          <div>
            <Problem text={error} />
            {!error && !board && <small>Next, students join by one code.</small>}
          </div>
          <button className="primary" disabled={busy}>
            {board ? "Save class" : "Create class"}
          </button>
        </div>
      </Form>
    </Page>
  );
}
