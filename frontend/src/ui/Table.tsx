import { useState, type ReactNode } from "react";
import { written } from "./amounts";

export interface Column<Row> {
  title: string;
  cell: (row: Row, index: number) => ReactNode;
  numeric?: boolean;
  /** Left out on a phone. */
  optional?: boolean;
}

interface Props<Row> {
  label: string;
  rows: readonly Row[];
  columns: (Column<Row> | false)[];
  pageSize?: number;
}

export function Table<Row>({ label, rows, columns, pageSize = 100 }: Props<Row>) {
  const [shown, setShown] = useState(pageSize);
  const present = columns.filter((column) => column !== false);
  const look = (column: Column<Row>) =>
    `${column.numeric ? "number" : ""} ${column.optional ? "optional" : ""}`;
  return (
    <div className="scroller" tabIndex={0} role="group" aria-label={label}>
      <table>
        <thead>
          <tr>
            {present.map((column, at) => (
              <th key={at} scope="col" className={look(column)}>
                {column.title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map((row, index) => (
            <tr key={index}>
              {present.map((column, at) => (
                <td key={at} className={look(column)}>
                  {column.cell(row, index)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown && (
        <button type="button" className="link" onClick={() => setShown(shown + 500)}>
          Show more ({written(rows.length - shown)} left)
        </button>
      )}
    </div>
  );
}
