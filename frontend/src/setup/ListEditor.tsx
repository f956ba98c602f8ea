/** A list of lots, bidders or limits: edited row by row, or pasted or uploaded whole. */
import { Pencil, Trash2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { Columns } from "../reading/columns";
import { Upload } from "../reading/Upload";
import { useReading, type Files, type Parsed, type Query } from "../reading/useReading";
import { Actions, Dialog } from "../ui/Dialog";
import { count } from "../ui/format";
import { TableField } from "../ui/inputs";
import { Empty, Form, Problem } from "../ui/parts";
import { Table } from "../ui/Table";

const SEARCH_FROM = 24;

interface Props<Row> {
  noun: string;
  rows: Row[];
  onChange: (rows: Row[]) => void;
  nameOf: (row: Row) => string;
  columns: Columns<Row>;
  blank: Row;
  fields: (row: Row, change: (part: Partial<Row>) => void) => ReactNode;
  /** How the server reads a table of them, and what to tell people of its columns. */
  read?: (files: Files, query: Query) => Promise<Parsed<Row>>;
  tableHint: string;
}

function clashIn<Row>({ nameOf, noun }: Props<Row>, rows: Row[]) {
  const seen = new Set<string>();
  const twice = rows.map(nameOf).find((name) => seen.size === seen.add(name).size);
  return twice && `There is already a ${noun} called “${twice}”.`;
}

export function ListEditor<Row>(props: Props<Row>) {
  const { noun, rows, onChange, nameOf } = props;
  const [editing, setEditing] = useState<number | "table">();
  const close = () => setEditing(undefined);
  const [search, setSearch] = useState("");
  const isLong = rows.length > SEARCH_FROM;
  const found = isLong
    ? rows.filter((row) =>
        Object.values(row as object)
          .join(" ")
          .toLowerCase()
          .includes(search.toLowerCase()),
      )
    : rows;
  const tools = (row: Row) => (
    <span className="row tight nowrap end">
      <button
        type="button"
        className="icon quiet"
        aria-label={`Edit ${nameOf(row)}`}
        onClick={() => setEditing(rows.indexOf(row))}
      >
        <Pencil aria-hidden />
      </button>
      <button
        type="button"
        className="icon quiet"
        aria-label={`Remove ${nameOf(row)}`}
        onClick={() => onChange(rows.filter((each) => each !== row))}
      >
        <Trash2 aria-hidden />
      </button>
    </span>
  );
  return (
    <>
      {isLong && (
        <input
          type="search"
          aria-label={`Search ${noun}s`}
          placeholder={`Search ${count(rows.length, noun)}`}
          value={search}
          onChange={(event) => setSearch(event.target.value)}
          onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
        />
      )}
      {rows.length ? (
        <Table
          label={`The ${noun}s`}
          rows={found}
          pageSize={12}
          columns={[...props.columns(rows), { title: "Change", numeric: true, cell: tools }]}
        />
      ) : (
        <Empty>No {noun}s yet.</Empty>
      )}
      <div className="row">
        <button type="button" onClick={() => setEditing(rows.length)}>
          Add a {noun}
        </button>
        {props.read && (
          <button type="button" onClick={() => setEditing("table")}>
            Paste or upload {noun}s
          </button>
        )}
        {rows.length > 1 && <small>{count(rows.length, noun)}</small>}
      </div>
      {editing === "table" && <TableDialog {...props} onClose={close} />}
      {typeof editing === "number" && <RowDialog {...props} at={editing} onClose={close} />}
    </>
  );
}

function RowDialog<Row>(props: Props<Row> & { at: number; onClose: () => void }) {
  const { noun, rows, at, onClose } = props;
  const [row, setRow] = useState(rows[at] ?? props.blank);
  const next = [...rows.slice(0, at), row, ...rows.slice(at + 1)];
  const [isTried, setTried] = useState(false);
  const clash = clashIn(props, next);
  const save = () => {
    setTried(true);
    if (clash) return;
    props.onChange(next);
    onClose();
  };
  return (
    <Dialog title={rows[at] ? `Edit ${props.nameOf(rows[at])}` : `Add a ${noun}`} onClose={onClose}>
      <Form onSubmit={save}>
        {props.fields(row, (part) => setRow((old) => ({ ...old, ...part })))}
        <Problem text={isTried ? clash : undefined} />
        <Actions>
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button className="primary">{rows[at] ? "Keep changes" : `Add the ${noun}`}</button>
        </Actions>
      </Form>
    </Dialog>
  );
}

function TableDialog<Row>(props: Props<Row> & { onClose: () => void }) {
  const { noun, rows, onClose } = props;
  const [text, setText] = useState("");
  const reading = useReading(props.read!);
  const read = reading.parsed?.rows;
  const take = (all: Row[]) => () => {
    props.onChange(all);
    onClose();
  };
  const together = read && [...rows, ...read];
  return (
    <Dialog title={`Paste or upload ${noun}s`} wide onClose={onClose}>
      <TableField
        label={`List of ${noun}s`}
        hint={props.tableHint}
        value={text}
        onChange={(typed) => {
          setText(typed);
          reading.type(`Pasted ${noun}s`, typed);
        }}
      />
      <Upload label={`Upload ${noun}s`} reading={reading} columns={props.columns} unfolded />
      <Actions>
        <button type="button" onClick={onClose}>
          Cancel
        </button>
        {together && rows.length > 0 && !clashIn(props, together) && (
          <button type="button" onClick={take(together)}>
            Add to the list
          </button>
        )}
        <button type="button" className="primary" disabled={!read?.length} onClick={take(read!)}>
          {rows.length ? "Replace the list" : `Use these ${noun}s`}
        </button>
      </Actions>
    </Dialog>
  );
}
