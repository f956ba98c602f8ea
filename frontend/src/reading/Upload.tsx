import { count, sentence } from "../ui/format";
import { FileButton, Notice, Problem } from "../ui/parts";
import { Table } from "../ui/Table";
import type { Columns } from "./columns";
import { Questions, Remark } from "./Questions";
import type { Answer, Parsed, Reading } from "./useReading";

const ROWS_SHOWN = 15;
const NAMES_SHOWN = 40;

interface Props<Row> {
  label: string;
  reading: Reading<Row>;
  columns: Columns<NoInfer<Row>>;
  multiple?: boolean;
  removable?: boolean;
  /** Whether the rows show at once, and not on request. */
  unfolded?: boolean;
}

/** A button for files, then the reader's questions or its preview of what it read. */
export function Upload<Row>({ label, reading, multiple, removable, ...shown }: Props<Row>) {
  const { answers, fileNames, parsed } = reading;
  const onAnswer = (answer: Answer) => reading.setAnswers([...answers, answer]);
  const names = fileNames.length > 3 ? count(fileNames.length, "file") : fileNames.join(", ");
  return (
    <>
      <div className="row">
        <FileButton label={label} multiple={multiple} onFiles={reading.upload} />
        <small>{reading.isBusy ? "Reading…" : names}</small>
        {removable && reading.isGiven && (
          <button type="button" className="link" onClick={() => reading.upload()}>
            Remove
          </button>
        )}
      </div>
      {answers.length > 0 && (
        <div className="row">
          <small>You chose: {answers.map((answer) => answer.label).join("; ")}.</small>
          <button
            type="button"
            className="link"
            onClick={() => reading.setAnswers(answers.slice(0, -1))}
          >
            Undo
          </button>
        </div>
      )}
      <Problem text={reading.error} />
      <Questions findings={reading.findings} onAnswer={onAnswer} />
      {parsed && <Preview parsed={parsed} onAnswer={onAnswer} {...shown} />}
    </>
  );
}

const some = (names: string[]) =>
  names.slice(0, NAMES_SHOWN).join(", ") +
  (names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "");

interface PreviewProps<Row> extends Pick<Props<Row>, "columns" | "unfolded"> {
  parsed: Parsed<Row>;
  onAnswer: (answer: Answer) => void;
}

function Preview<Row>({
  parsed: { rows, preview },
  columns,
  unfolded,
  onAnswer,
}: PreviewProps<Row>) {
  // Where all is from one table, its name need not stand in every row.
  const first = preview.skipped[0]?.place.replace(/(row|line|cell|column|entry) \w+$/, "") ?? "";
  const isShared =
    first.endsWith(", ") && preview.skipped.every((row) => row.place.startsWith(first));
  const shared = isShared ? first : "";
  // A list has few notes, and each may mean that a reserve is lost.
  const isList = !rows.some((row) => "amount" in (row as object));
  return (
    <>
      <Notice tone={rows.length ? "good" : "warn"}>{preview.summary}</Notice>
      {preview.notes.map((note, at) => (
        <Remark key={at} finding={note} onAnswer={onAnswer} isOpen={isList} />
      ))}
      <details open={unfolded}>
        <summary>What was read</summary>
        <div className="stack tight">
          {preview.bidders.length > 1 && <small>Bidders: {some(preview.bidders)}</small>}
          {preview.lots.length > 0 && <small>Lots: {some(preview.lots)}</small>}
          <Table label="What was read" rows={rows} columns={columns(rows)} pageSize={ROWS_SHOWN} />
        </div>
      </details>
      {preview.skipped.length > 0 && (
        <details open={unfolded}>
          <summary>What was skipped</summary>
          <Table
            label="What was skipped"
            rows={preview.skipped}
            pageSize={ROWS_SHOWN}
            columns={[
              { title: "Where", cell: (row) => sentence(row.place.slice(shared.length)) },
              { title: "Why", cell: (row) => sentence(row.reason) },
              { title: "It holds", cell: (row) => row.content },
            ]}
          />
        </details>
      )}
    </>
  );
}
