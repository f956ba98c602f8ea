import { useEffect, useRef, useState } from "react";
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

const HEIGHT = 200;
const DASHES = ["", "7 3", "2 3", "9 3 2 3"];
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumFractionDigits: 2 });

/** Round values from `low` to at least `high`. */
function ticks(low: number, high: number, least = 0): number[] {
  const rough = Math.max((high - low) / 4, least) || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough)!;
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
  return Array.from({ length: Math.max(2, last - first + 1) }, (_, at) => (first + at) * step);
}

function useWidth() {
  const ref = useRef<HTMLElement>(null);
  const [width, setWidth] = useState(300);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry!.contentRect.width));
    observer.observe(ref.current!);
    return () => observer.disconnect();
  }, []);
  return [ref, width] as const;
}

/** Lines are named at their ends and differ in dash, and the figures are there as a table. */
export function Chart({ title, xName, series, steps }: Props) {
  const [ref, width] = useWidth();
  const points = series.flatMap((line) => line.points);
  const xs = [...new Set(points.map((point) => point.x))].sort((a, b) => a - b);
  const [first = 0, final = 1] = [xs[0], xs.at(-1)];
  const ys = points.map((point) => point.y);
  const yTicks = ticks(Math.min(0, ...ys), Math.max(0, ...ys));
  const [lowest = 0, highest = 1] = [yTicks[0], yTicks.at(-1)];
  const named = series.length > 1;
  const [left, right, top, bottom] = [46, width - (named ? 84 : 16), 10, HEIGHT - 38];
  const x = (value: number) =>
    left + 8 + ((value - first) / (final - first || 1)) * (right - left - 8);
  const y = (value: number) => bottom - ((value - lowest) / (highest - lowest)) * (bottom - top);

  const labels = series
    .map((line, at) => ({ at, name: line.name, y: y(line.points.at(-1)?.y ?? 0) }))
    .sort((a, b) => a.y - b.y);
  labels.forEach((label, at) => {
    const below = at ? labels[at - 1]!.y + 13 : top;
    label.y = Math.min(Math.max(label.y, below), HEIGHT - 8 - 13 * (labels.length - 1 - at));
  });

  return (
    <figure className="chart" ref={ref}>
      <figcaption>{title}</figcaption>
      <svg width="100%" height={HEIGHT} role="img" aria-label={`${title}; the figures follow`}>
        {yTicks.map((tick) => (
          <g key={tick}>
            <line className="rule" x1={left} x2={right} y1={y(tick)} y2={y(tick)} />
            <text x={left - 6} y={y(tick) + 4} textAnchor="end">
              {compact.format(tick)}
            </text>
          </g>
        ))}
        {ticks(first, final, 1)
          .filter((tick) => tick >= first && tick <= final)
          .map((tick) => (
            <text key={tick} x={x(tick)} y={bottom + 16} textAnchor="middle">
              {tick}
            </text>
          ))}
        <text x={(left + right) / 2} y={HEIGHT - 4} textAnchor="middle">
          {xName}
        </text>
        {series.map((line, at) => (
          <g key={at} className={`series hue${at % 8}`}>
            <path
              strokeDasharray={DASHES[at % DASHES.length]}
              d={line.points
                .map(
                  (p, i) =>
                    `${!i ? `M${x(p.x)} ` : steps ? `H${x(p.x)}V` : `L${x(p.x)} `}${y(p.y)}`,
                )
                .join("")}
            />
            {xs.length <= (named ? 8 : 30) &&
              line.points.map((p) => <circle key={p.x} cx={x(p.x)} cy={y(p.y)} r={3} />)}
          </g>
        ))}
        {named &&
          labels.map((label) => (
            <text
              key={label.at}
              className={`name hue${label.at % 8}`}
              x={right + 8}
              y={label.y + 4}
            >
              {label.name.length > 11 ? `${label.name.slice(0, 10)}…` : label.name}
            </text>
          ))}
      </svg>
      <details>
        <summary>Figures</summary>
        <Table
          label={title}
          rows={xs}
          columns={[
            { title: xName, cell: (value) => value },
            ...series.map((line) => ({
              title: line.name,
              numeric: true,
              cell: (value: number) => line.points.find((point) => point.x === value)?.text,
            })),
          ]}
        />
      </details>
    </figure>
  );
}
