import { ZoomIn, ZoomOut } from "lucide-react";
import {
  useEffect,
  useRef,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type ReactNode,
} from "react";
import type { Item } from "../api/types";

const MOST_CELLS = 1200;
/** In pixels. The smallest cell with room for a readable name and price, and the largest. */
const [READABLE, LARGEST] = [42, 132];
const ZOOM_STEP = 1.4;
const SIDES = { top: [-1, 0], right: [0, 1], bottom: [1, 0], left: [0, -1] } as const;
const ARROWS: Record<string, keyof typeof SIDES> = {
  ArrowUp: "top",
  ArrowRight: "right",
  ArrowDown: "bottom",
  ArrowLeft: "left",
};

export interface Place {
  id: string;
  row: number;
  column: number;
}

export interface Cell {
  /** Neighbours with the same shape are drawn as one. */
  shape?: string;
  look: string;
  /** All that the cell shows, in words. */
  spoken: string;
  lines: ReactNode[];
  /** A number for the corner of its shape. */
  mark?: number;
  picked?: boolean;
  onPress?: () => void;
}

function extent(places: Place[]) {
  const [rows, columns] = [places.map(({ row }) => row), places.map(({ column }) => column)];
  const [top, left] = [Math.min(...rows), Math.min(...columns)];
  return { top, left, height: Math.max(...rows) - top + 1, width: Math.max(...columns) - left + 1 };
}

/** The places of the items, if they make a map. */
export function placesOf(items: Item[]): Place[] | undefined {
  if (!items.length || items.some((item) => item.row === null)) return undefined;
  const { height, width } = extent(items as Place[]);
  return height * width <= MOST_CELLS ? (items as Place[]) : undefined;
}

function useRoom() {
  const ref = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState({ width: 0, height: 0 });
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) =>
      requestAnimationFrame(() => setRoom(entry!.contentRect)),
    );
    observer.observe(ref.current!);
    return () => observer.disconnect();
  }, []);
  return [ref, room] as const;
}

function nearest(places: Place[], from: Place, [down, right]: readonly [number, number]) {
  const ahead = (to: Place) => (to.row - from.row) * down + (to.column - from.column) * right;
  const aside = (to: Place) =>
    Math.abs((to.row - from.row) * right + (to.column - from.column) * down);
  return places
    .filter((to) => ahead(to) > 0)
    .sort((a, b) => aside(a) - aside(b) || ahead(a) - ahead(b))[0];
}

interface Props {
  places: Place[];
  label: string;
  cell: (id: string, roomy: boolean) => Cell;
  /** Fill the parent, with no zoom, as a projector does. */
  fill?: boolean;
  legend?: ReactNode;
  tools?: ReactNode;
}

/** Where cells can be pressed the map is one tab stop, and the arrow keys move within it. */
export function LotMap({ places, label, cell, fill, legend, tools }: Props) {
  const [ref, room] = useRoom();
  const [zoomed, setZoomed] = useState<number>();
  const [focused, setFocused] = useState<string>();
  const { top, left, width, height } = extent(places);
  const fitting = Math.floor(room.width / width);
  const size = fill
    ? fitting
    : Math.min(LARGEST, Math.max(fitting, zoomed === undefined ? READABLE : zoomed));
  const tall = fill
    ? Math.min(size, Math.floor(room.height / height))
    : Math.min(size === READABLE ? size + 6 : size, 84);
  const cells = new Map(places.map(({ id }) => [id, cell(id, size >= 100)]));
  const shapes = new Map(places.map((at) => [`${at.row} ${at.column}`, cells.get(at.id)!.shape]));
  const pressable = places.filter(({ id }) => cells.get(id)!.onPress);
  const move = (event: KeyboardEvent<HTMLElement>, from: Place) => {
    const side = ARROWS[event.key];
    const next = side && nearest(pressable, from, SIDES[side]);
    if (side) event.preventDefault();
    if (next)
      (event.currentTarget.parentElement!.children[places.indexOf(next)] as HTMLElement).focus();
  };

  const draw = (place: Place) => {
    const { shape, look, spoken, lines, mark, picked, onPress } = cells.get(place.id)!;
    const joins = Object.entries(SIDES)
      .filter(
        ([, [down, right]]) =>
          shape && shapes.get(`${place.row + down} ${place.column + right}`) === shape,
      )
      .map(([side]) => `joins-${side}`);
    const shared = {
      className: ["cell", look, ...joins].join(" "),
      style: { gridRow: place.row - top + 1, gridColumn: place.column - left + 1 },
      title: spoken,
      "data-mark": joins.includes("joins-top") || joins.includes("joins-left") ? undefined : mark,

      children: (fill || size >= READABLE ? lines : []).map((line, at) => (
        <span key={at} aria-hidden>
          {line}
        </span>
      )),
    };
    if (!onPress) return <div key={place.id} role="img" aria-label={spoken} {...shared} />;
    return (
      <button
        key={place.id}
        type="button"
        {...shared}
        aria-pressed={picked}
        tabIndex={place.id === (focused ?? pressable[0]!.id) ? 0 : -1}
        onFocus={() => setFocused(place.id)}
        onKeyDown={(event) => move(event, place)}
        onClick={onPress}
      >
        {shared.children}
        <span className="offscreen">{spoken}</span>
      </button>
    );
  };

  const zoomOut = () => setZoomed(size > READABLE ? Math.max(READABLE, size / ZOOM_STEP) : 0);
  const zoomIn = () => setZoomed(Math.max(READABLE, size * ZOOM_STEP));
  const measures = { "--columns": width, "--wide": `${size}px`, "--tall": `${tall}px` };
  return (
    <div className={`lot-map ${fill ? "fill" : ""}`}>
      {!fill && (tools || fitting < 84) && (
        <div className="row spread nowrap">
          {tools}
          <small className="grow">{size > fitting && "Scroll sideways for more"}</small>
          {fitting < 84 && (
            <div className="row tight nowrap">
              <button
                type="button"
                className="icon"
                aria-label="Zoom out"
                disabled={size <= fitting}
                onClick={zoomOut}
              >
                <ZoomOut aria-hidden />
              </button>
              <button
                type="button"
                className="icon"
                aria-label="Zoom in"
                disabled={size >= LARGEST}
                onClick={zoomIn}
              >
                <ZoomIn aria-hidden />
              </button>
            </div>
          )}
        </div>
      )}
      <div
        ref={ref}
        className="map-window"
        role="group"
        aria-label={label}
        tabIndex={pressable.length ? undefined : 0}
      >
        <div className="map" style={measures as CSSProperties}>
          {places.map(draw)}
        </div>
      </div>
      {legend && <div className="legend">{legend}</div>}
    </div>
  );
}
