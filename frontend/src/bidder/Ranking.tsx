/** Packages in the order in which they are counted, which dragging or the arrows change. */
import { closestCenter, DndContext, PointerSensor, useSensor, useSensors } from "@dnd-kit/core";
import {
  arrayMove,
  SortableContext,
  useSortable,
  verticalListSortingStrategy,
} from "@dnd-kit/sortable";
import { CSS } from "@dnd-kit/utilities";
import { ArrowDown, ArrowUp, GripVertical, type LucideIcon } from "lucide-react";
import { packageName } from "../ui/format";
import type { Line } from "./lines";
import { SheetLine, tool, type LineProps } from "./SheetLine";

interface Props {
  lines: LineProps[];
  /** The rank after which the last round ran out of time. */
  reached?: number;
  onOrder: (lines: Line[]) => void;
}

export default function Ranking({ lines, reached, onOrder }: Props) {
  const sensors = useSensors(useSensor(PointerSensor, { activationConstraint: { distance: 4 } }));
  const order = lines.map(({ line }) => line);
  const keys = order.map(({ key }) => key);
  const move = (from: number, to: number) => order[to] && onOrder(arrayMove(order, from, to));
  return (
    <DndContext
      sensors={sensors}
      collisionDetection={closestCenter}
      onDragEnd={({ active, over }) =>
        over && move(keys.indexOf(`${active.id}`), keys.indexOf(`${over.id}`))
      }
    >
      <SortableContext items={keys} strategy={verticalListSortingStrategy}>
        <ol className="lines" aria-label="Ranked packages">
          {lines.map((props, at) => (
            <RankedLine
              key={props.line.key}
              {...props}
              rank={at + 1}
              firstUnreached={at === reached}
              onMove={(by) => move(at, at + by)}
            />
          ))}
        </ol>
      </SortableContext>
    </DndContext>
  );
}

interface RankedProps extends LineProps {
  rank: number;
  firstUnreached: boolean;
  onMove: (by: number) => void;
}

function RankedLine({ rank, firstUnreached, onMove, ...props }: RankedProps) {
  const { setNodeRef, listeners, transform, transition, isDragging } = useSortable({
    id: props.line.key,
  });
  const arrow = (by: number, word: string, Icon: LucideIcon) =>
    tool(`Move ${packageName(props.line)} ${word}`, Icon, ({ currentTarget }) => {
      onMove(by);
      // Moving an element in the page drops its focus.
      requestAnimationFrame(() => currentTarget.focus());
    });
  return (
    <li
      ref={setNodeRef}
      className={`line ${isDragging ? "dragging" : ""}`}
      style={{ transform: CSS.Translate.toString(transform), transition }}
    >
      {firstUnreached && <p className="cutoff">The last round did not get this far</p>}
      <SheetLine
        {...props}
        handle={
          <span className="handle" title="Drag to rank" {...listeners}>
            <GripVertical aria-hidden /> {rank}
          </span>
        }
        arrows={
          <>
            {arrow(-1, "up", ArrowUp)}
            {arrow(1, "down", ArrowDown)}
          </>
        }
      />
    </li>
  );
}
