import { useState } from "react";
import { ApiError, rawBody } from "../api/client";
import { useLoad } from "../api/hooks";
import type { paths } from "../api/schema";
import type { Schemas } from "../api/types";

export type Query = NonNullable<paths["/api/tables/bids"]["post"]["parameters"]["query"]>;
export type Files = [File, ...File[]];
export type Answer = Pick<Schemas["Choice"], "label" | "settings">;
export interface Parsed<Row> {
  rows: Row[];
  preview: Schemas["Preview"];
}

interface Input {
  /** Tells one upload from the next, even of the same file. */
  serial: number;
  files?: Files;
  isTyped?: boolean;
  answers: Answer[];
}

interface Options {
  /** The files are read again whenever this changes, and not while it is null. */
  dependsOn?: string | null;
}

const TYPING_PAUSE_MS = 600;
const REPEATABLE = ["column", "ignore", "skip", "keep", "lots", "rate"];

function queryOf(answers: Answer[]): Query {
  const query: Record<string, string | string[]> = {};
  for (const { option, value } of answers.flatMap((answer) => answer.settings)) {
    query[option] = REPEATABLE.includes(option) ? [...(query[option] ?? []), value] : value;
  }
  return query;
}

const typedInput = (name: string, text: string, serial: number): Input => ({
  serial,
  files: text.trim() ? [new File([text], name)] : undefined,
  isTyped: true,
  answers: [],
});

/** Request options that send the first file as the raw body. */
export const oneFile = ([file]: Files, query: Query) => ({
  ...rawBody(file),
  params: { query: { filename: file.name, ...query } },
});

/** Request options that send the files as a form, with what they are to be read against. */
export function asForm(
  files: Files,
  query: Query,
  known: { items?: object[]; bidders?: string[] },
) {
  const form = new FormData();
  for (const file of files) form.append("files", file);
  for (const [name, rows] of Object.entries(known))
    if (rows) form.append(name, new Blob([JSON.stringify(rows)]));
  return { params: { query }, body: "", bodySerializer: () => form };
}

/** Has the server read files or typed text, again with each answer to one of its questions. */
export function useReading<Row>(
  read: (files: Files, query: Query) => Promise<Parsed<Row>>,
  { dependsOn = "" }: Options = {},
) {
  const [input, setInput] = useState<Input>({ serial: 0, answers: [] });
  const { files, answers } = input;

  async function attempt(): Promise<{ parsed?: Parsed<Row>; findings?: Schemas["Finding"][] }> {
    try {
      return { parsed: files && (await read(files, queryOf(answers))) };
    } catch (error) {
      if (error instanceof ApiError && error.findings) return { findings: error.findings };
      throw error;
    }
  }

  const key =
    files && dependsOn !== null ? JSON.stringify([input.serial, answers, dependsOn]) : null;
  const delayMs = input.isTyped && !answers.length ? TYPING_PAUSE_MS : 0;
  const { data, fresh, error } = useLoad(key, attempt, { delayMs });
  const { parsed, findings = [] } = (fresh && data) || {};

  return {
    key,
    parsed,
    findings,
    error,
    answers,
    isGiven: Boolean(files),
    isBusy: key !== null && !fresh && !error,
    fileNames: input.isTyped ? [] : (files ?? []).map((file) => file.name),
    upload: (files?: Files) => setInput({ serial: input.serial + 1, files, answers: [] }),
    // Answers name rows by their numbers, so none outlives a change to the text.
    type: (name: string, text: string) => setInput(typedInput(name, text, input.serial + 1)),
    setAnswers: (answers: Answer[]) => setInput({ ...input, answers }),
    /** The rows, without waiting for a pause in the typing. */
    async rows(what: string): Promise<Row[]> {
      const rows = (parsed ?? (key === null ? undefined : (await attempt()).parsed))?.rows;
      if (!rows) throw new Error(`The ${what} are not read yet. See what is said under them.`);
      return rows;
    },
  };
}

export type Reading<Row> = ReturnType<typeof useReading<Row>>;
