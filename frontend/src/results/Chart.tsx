import {
  CartesianGrid,
  Line,
  LineChart,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
} from "recharts";
import { roughly } from "../ui/amounts";
import { Table } from "../ui/Table";

export interface Series {
  name: string;
  /** `text` is the exact figure; `y` only places it. */
  points: { x: number; y: number; text: string }[];
}

interface Props {
  title: string;
  xName: string;
  series: Series[];
  steps?: boolean;
}

const DASHES = [undefined, "7 3", "2 3", "9 3 2 3"];
const colour = (at: number) => `var(--hue${at % 8})`;

/** Lines differ in dash as well as colour, and the figures are there as a table. One point is no chart. */
export function Chart({ title, xName, series, steps }: Props) {
  const xs = [...new Set(series.flatMap((line) => line.points.map((point) => point.x)))].sort(
    (a, b) => a - b,
  );
  if (xs.length < 2) return null;
  const rows = xs.map((x) => ({
    x,
    points: series.map((line) => line.points.find((point) => point.x === x)),
  }));
  type Row = (typeof rows)[number];
  return (
    <figure className="chart">
      <figcaption>{title}</figcaption>
      <div className="plot" role="img" aria-label={`${title}; the figures follow`}>
        <ResponsiveContainer initialDimension={{ width: 300, height: 220 }}>
          <LineChart
            data={rows}
            accessibilityLayer={false}
            margin={{ top: 8, right: 12, bottom: 16, left: 0 }}
          >
            <CartesianGrid vertical={false} stroke="var(--edge)" />
            <XAxis
              dataKey="x"
              type="number"
              domain={["dataMin", "dataMax"]}
              ticks={xs.length <= 12 ? xs : undefined}
              allowDecimals={false}
              tickLine={false}
              stroke="var(--control)"
              label={{ value: xName, position: "bottom", offset: 0 }}
            />
            <YAxis width={56} axisLine={false} tickLine={false} tickFormatter={roughly} />
            <Tooltip
              wrapperClassName="tip"
              labelFormatter={(x) => `${xName} ${x}`}
              formatter={(_, name, { payload }) =>
                (payload as Row).points[series.findIndex((line) => line.name === name)]?.text
              }
            />
            {series.map(({ name }, at) => (
              <Line
                key={at}
                name={name}
                dataKey={(row: Row) => row.points[at]?.y}
                type={steps ? "stepAfter" : "linear"}
                stroke={colour(at)}
                strokeWidth={2.5}
                strokeDasharray={DASHES[at % DASHES.length]}
                dot={false}
                isAnimationActive={false}
              />
            ))}
          </LineChart>
        </ResponsiveContainer>
      </div>
      {series.length > 1 && (
        <div className="legend">
          {series.map(({ name }, at) => (
            <span key={at}>
              <svg width="24" height="8" aria-hidden>
                <path
                  d="M0 4h24"
                  stroke={colour(at)}
                  strokeWidth="2.5"
                  strokeDasharray={DASHES[at % DASHES.length]}
                />
              </svg>{" "}
              {name}
            </span>
          ))}
        </div>
      )}
      <details>
        <summary>Figures</summary>
        <Table
          label={title}
          rows={rows}
          columns={[
            { title: xName, cell: ({ x }) => x },
            ...series.map(({ name }, at) => ({
              title: name,
              numeric: true,
              cell: (row: Row) => row.points[at]?.text,
            })),
          ]}
        />
      </details>
    </figure>
  );
}
