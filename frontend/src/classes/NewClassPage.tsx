import { useState } from "react";
import { useLocation } from "wouter";
import { api, reply } from "../api/client";
import { useAction } from "../api/hooks";
import type { Schemas } from "../api/types";
import { bidColumns } from "../reading/columns";
import { Upload } from "../reading/Upload";
import { oneFile, useReading } from "../reading/useReading";
import { count } from "../ui/format";
import { Choice, TextField } from "../ui/inputs";
import { Page } from "../ui/Page";
import { Card, Form, Problem } from "../ui/parts";

type ModelName = Schemas["Model-Input"]["name"];

const MODELS: [name: ModelName, label: string, hint: string, seats?: number][] = [
  [
    "lesson",
    "Two items",
    "One bidder wants both, two want one each. Shows the exposure and threshold problems.",
    3,
  ],
  ["small-grid", "A small grid", "Licences are worth more beside one another. Random values."],
  ["gsvm", "Global synergies (GSVM)", "18 items, six regional bidders and a national one.", 7],
  ["lsvm", "Local synergies (LSVM)", "18 items on a map, worth more in connected groups.", 6],
  ["grid", "The paper's 153 licences", "Park and Rothkopf's test problem. Best on laptops.", 3],
  ["table", "Your own values", "A table with the columns bidder, items and value."],
];

export function NewClassPage({ token }: { token: string }) {
  const [, navigate] = useLocation();
  const [name, setName] = useState("");
  const [model, setModel] = useState<ModelName>("lesson");
  const values = useReading((files, query) =>
    reply(api(token).POST("/api/tables/values", oneFile(files, query))),
  );
  const table = values.parsed?.rows ?? [];
  const [typed, setTyped] = useState({
    students: "30",
    rows: "3",
    columns: "4",
    bidders: "3",
    seed: "",
  });
  const { run, busy, error } = useAction();
  const field = (key: keyof typeof typed) => ({
    value: typed[key],
    onChange: (value: string) => setTyped({ ...typed, [key]: value }),
  });
  const number = { type: "number", min: 1, required: true };

  const ownSeats =
    model === "table" ? new Set(table.map((row) => row.bidder)).size : Number(typed.bidders);
  const seats = MODELS.find(([each]) => each === model)![3] ?? ownSeats;
  const groups = Math.max(1, Math.ceil(Number(typed.students) / seats));

  const create = async () => {
    if (!seats) throw new Error("Upload your value table first.");
    const size = {
      rows: Number(typed.rows),
      columns: Number(typed.columns),
      bidders: Number(typed.bidders),
    };
    const design = {
      groups,
      model: { name: model, ...size, table: model === "table" ? table : [] },
    };
    const body = { name, design, seed: typed.seed || null };
    navigate(`/class/${(await reply(api(token).POST("/api/classes", { body }))).id}`);
  };

  return (
    <Page title="New class">
      <Form onSubmit={() => run(create)}>
        <div className="halves">
          <Card title="The class">
            <TextField label="Name" required maxLength={150} value={name} onChange={setName} />
            <TextField
              label="Students, at most"
              hint={
                seats
                  ? `${count(groups, "group")} of ${seats}. Robots fill the empty seats.`
                  : undefined
              }
              {...number}
              {...field("students")}
            />
            <TextField
              label="Seed"
              hint="Optional. Classes with the same seed get the same values, so keep it secret."
              {...field("seed")}
            />
          </Card>
          <Card title="Values">
            <Choice
              label="What the lots are worth"
              value={model}
              onChange={setModel}
              options={MODELS.map(([each, label, hint]) => [each, label, hint])}
            />
            {model === "small-grid" && (
              <div className="row nowrap">
                <TextField label="Rows" {...number} max={12} {...field("rows")} />
                <TextField label="Columns" {...number} max={15} {...field("columns")} />
                <TextField label="Bidders" {...number} {...field("bidders")} />
              </div>
            )}
            {model === "table" && (
              <Upload label="Upload values" reading={values} columns={bidColumns} />
            )}
          </Card>
        </div>
        <div className="actionbar">
          <div>
            {error ? <Problem text={error} /> : <small>Next, students join by one code.</small>}
          </div>
          <button className="primary" disabled={busy}>
            Create class
          </button>
        </div>
      </Form>
    </Page>
  );
}
