import { useEffect, useEffectEvent } from "react";
import { api, reply } from "../api/client";
import type { Schemas } from "../api/types";
import { bidColumns } from "../reading/columns";
import { Upload } from "../reading/Upload";
import { oneFile, useReading } from "../reading/useReading";
import { count } from "../ui/format";
import { Choice } from "../ui/inputs";
import { NumberField } from "../ui/numbers";

export type Model = Schemas["Model-Input"];

export const MODELS: [name: Model["name"], label: string, hint: string, seats?: number][] = [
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
const SMALL_GRID = { rows: 3, columns: 4, bidders: 3 };

export function seatsIn({ name, table = [], bidders = SMALL_GRID.bidders }: Model): number {
  const own = name === "table" ? new Set(table.map((row) => row.bidder)).size : bidders;
  return MODELS.find(([each]) => each === name)![3] ?? own;
}

interface Props {
  token: string;
  model: Model;
  onChange: (model: Model) => void;
}

export function ModelFields({ token, model, onChange }: Props) {
  const values = useReading((files, query) =>
    reply(api(token).POST("/api/tables/values", oneFile(files, query))),
  );
  const rows = values.parsed?.rows;
  const adopt = useEffectEvent((table: Model["table"]) => onChange({ ...model, table }));
  useEffect(() => {
    if (rows) adopt(rows);
  }, [rows]);
  const size = (key: keyof typeof SMALL_GRID) => ({
    required: true,
    start: model[key] ?? SMALL_GRID[key],
    onChange: (to: string | null) => to && onChange({ ...model, [key]: Number(to) }),
  });
  return (
    <>
      <Choice
        label="What the lots are worth"
        value={model.name}
        onChange={(name) => onChange({ ...model, name })}
        options={MODELS.map(([each, label, hint]) => [each, label, hint])}
      />
      {model.name === "small-grid" && (
        <div className="row nowrap top">
          <NumberField label="Rows" {...size("rows")} />
          <NumberField label="Columns" {...size("columns")} />
          <NumberField label="Bidders" {...size("bidders")} />
        </div>
      )}
      {model.name === "table" && (
        <>
          {!rows && !!model.table?.length && (
            <p>
              The table in use has {count(model.table.length, "value")} for{" "}
              {count(seatsIn(model), "bidder")}. A file that is read without a fault replaces it.
            </p>
          )}
          <Upload label="Upload values" reading={values} columns={bidColumns} />
        </>
      )}
    </>
  );
}
