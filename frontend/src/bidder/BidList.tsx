import type { ReactNode } from "react";
import { Badge } from "../ui/parts";
import { Money, Package } from "../ui/sale";
import type { Line } from "./lines";

/** Bids to be read, not edited. */
export function BidList(props: {
  label: string;
  lines: Line[];
  note?: (line: Line, at: number) => ReactNode;
}) {
  return (
    <ul className="lines" aria-label={props.label}>
      {props.lines.map((line, at) => (
        <li key={at} className="row spread nowrap top">
          <span>
            <Package of={line} /> {line.group && <Badge>Either/or {line.group}</Badge>}
            {props.note?.(line, at)}
          </span>
          <b>
            <Money of={line.amount} />
          </b>
        </li>
      ))}
      {props.lines.length === 0 && <li className="muted">No bids.</li>}
    </ul>
  );
}
