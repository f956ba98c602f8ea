import type { CSSProperties, ReactNode } from "react";
import type { Item } from "../api/types";

const MOST_CELLS = 1200;
/** Past this many columns a cell has room for one short line only. */
const ROOMY_COLUMNS = 8;

function extent(items: Item[]) {
  const rows = items.map((item) => item.row!);
  const columns = items.map((item) => item.column!);
  const [top, left] = [Math.min(...rows), Math.min(...columns)];
  return { top, left, height: Math.max(...rows) - top + 1, width: Math.max(...columns) - left + 1 };
}

export function hasMap(items: Item[]): boolean {
  if (!items.length || items.some((item) => item.row === null)) return false;
  const { height, width } = extent(items);
  return height * width <= MOST_CELLS;
}

interface Props {
  items: Item[];
  label: string;
  cell: (item: Item, style: CSSProperties) => ReactNode;
  focusable?: boolean;
}

export function ItemMap({ items, label, cell, focusable }: Props) {
  const { top, left, width } = extent(items);
  return (
    <div className="scroller" role="group" aria-label={label} tabIndex={focusable ? 0 : undefined}>
      <div
        className={`map ${width > ROOMY_COLUMNS ? "dense" : ""}`}
        style={{ "--columns": width } as CSSProperties}
      >
        {items.map((item) =>
          cell(item, { gridRow: item.row! - top + 1, gridColumn: item.column! - left + 1 }),
        )}
      </div>
    </div>
  );
}
