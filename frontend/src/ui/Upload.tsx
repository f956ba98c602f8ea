import { useState } from "react";
import { rawBody } from "../api/client";
import { useAction } from "../api/hooks";
import type { paths } from "../api/schema";
import { SelectField, TextField } from "./inputs";
import { FileButton, Notice, Problem } from "./parts";

type Query = NonNullable<paths["/api/tables/bids"]["post"]["parameters"]["query"]>;
type Typed = Record<
  "decimal" | "separator" | "case" | "sheet" | "encoding" | "column" | "ignore" | "round_to",
  string
>;

export type UploadRequest = ReturnType<typeof rawBody> & { params: { query: Query } };

export const uploadRequest = (file: Blob, query: Query): UploadRequest => ({
  ...rawBody(file),
  params: { query },
});

const NO_OPTIONS: Typed = {
  decimal: "",
  separator: "",
  case: "",
  sheet: "",
  encoding: "",
  column: "",
  ignore: "",
  round_to: "",
};
const CHOICES: Partial<Record<keyof Typed, string[]>> = {
  decimal: ["point", "comma"],
  case: ["fold", "keep"],
};

const flag = (key: string) => `--${key.replace("_", "-")}`;

interface Props<Row> {
  label: string;
  read: (request: UploadRequest) => Promise<{ rows: Row[]; warnings: string[] }>;
  onRead: (rows: Row[], name: string) => void;
}

/** Reads a file on the server. Where the server asks for an option, this offers a field for it. */
export function Upload<Row>({ label, read, onRead }: Props<Row>) {
  const [file, setFile] = useState<File>();
  const [options, setOptions] = useState(NO_OPTIONS);
  const [warnings, setWarnings] = useState<string[]>([]);
  const { run, busy, error } = useAction();

  const send = (chosen: File, typed: Typed) =>
    run(async () => {
      setFile(chosen);
      setOptions(typed);
      setWarnings([]);
      const given = Object.entries(typed).filter(([, value]) => value);
      const query = given.map(([key, value]) => [
        key,
        ["column", "ignore"].includes(key) ? value.split(";") : value,
      ]);
      const parsed = await read(
        uploadRequest(chosen, { filename: chosen.name, ...Object.fromEntries(query) }),
      );
      setWarnings(parsed.warnings);
      onRead(parsed.rows, chosen.name);
    });

  const said = [error, ...warnings].join();
  const asked = (Object.keys(options) as (keyof Typed)[]).filter((key) => said.includes(flag(key)));
  return (
    <>
      <div className="row">
        <FileButton label={label} onFile={(chosen) => send(chosen, NO_OPTIONS)} />
        {file && <small>{busy ? "Reading…" : file.name}</small>}
      </div>
      <Problem text={error && ` ${error}`} />
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      {file && asked.length > 0 && (
        <div className="row bottom">
          {asked.map((key) => {
            const field = {
              label: flag(key),
              value: options[key],
              onChange: (value: string) => setOptions({ ...options, [key]: value }),
            };
            const choices = CHOICES[key]?.map((choice): [string, string] => [choice, choice]);
            return choices ? (
              <SelectField key={key} {...field} options={[["", "Choose…"], ...choices]} />
            ) : (
              <TextField key={key} {...field} />
            );
          })}
          <button type="button" disabled={busy} onClick={() => send(file, options)}>
            Read it again
          </button>
        </div>
      )}
    </>
  );
}
