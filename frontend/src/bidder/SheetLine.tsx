import { Pencil, Trash2, type LucideIcon } from "lucide-react";
import type { MouseEvent, ReactNode } from "react";
import type { Schemas } from "../api/types";
import { packageName } from "../ui/format";
import { Badge } from "../ui/parts";
import { Money, Package } from "../ui/sale";
import type { Line } from "./lines";
import { Worth } from "./values";

export interface LineProps {
  line: Line;
  isUnsent: boolean;
  appraisal?: Schemas["Appraisal"];
  terms?: Schemas["BidReview"];
  refusal?: string;
  onEdit: () => void;
  onRemove: () => void;
}

export const tool = (
  label: string,
  Icon: LucideIcon,
  onClick: (event: MouseEvent<HTMLElement>) => void,
) => (
  <button className="icon quiet" aria-label={label} title={label} onClick={onClick}>
    <Icon aria-hidden />
  </button>
);

export function SheetLine(props: LineProps & { handle?: ReactNode; arrows?: ReactNode }) {
  const { line, terms, refusal } = props;
  const name = packageName(line);
  return (
    <>
      <div className="row nowrap top">
        {props.handle}
        <span className="grow">
          <Package of={line} />
        </span>
        <b>
          <Money of={line.amount} />
        </b>
      </div>
      <div className="row spread nowrap">
        <span className="row tight">
          {props.isUnsent && <Badge tone="warn">Not sent</Badge>}
          {terms?.kept && <Badge>Lost, can still win</Badge>}
          {terms?.fine && !refusal && <Badge>Fine bid</Badge>}
          {terms?.must_drop && <Badge tone="bad">Past your eligibility</Badge>}
          {line.group && <Badge>Either/or {line.group}</Badge>}
        </span>
        <span className="row nowrap tight end grow">
          {props.arrows}
          {tool(`Change ${name}`, Pencil, props.onEdit)}
          {tool(`Remove ${name}`, Trash2, props.onRemove)}
        </span>
      </div>
      <Worth appraisal={props.appraisal} />
      {terms?.ranked_as && (
        <small>You have a better bid on this, so this one takes rank {terms.ranked_as}.</small>
      )}
      {refusal && (
        <p className="fault" role="alert">
          {refusal}
        </p>
      )}
    </>
  );
}
