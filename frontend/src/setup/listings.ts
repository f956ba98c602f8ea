/** Items, bidders and limits as the text that the form shows. Only the server reads that text. */
import { api, reply } from "../api/client";
import type { Schemas } from "../api/types";
import { asForm, oneFile, type Files, type Query } from "../reading/useReading";
import type { Direction } from "./DirectionField";

type Cell = string | number | null | undefined;

function csv(header: string[], rows: Cell[][], blank: (cell: Cell, column: string) => boolean) {
  const used = header.map((name, at) => !at || rows.some((row) => !blank(row[at], name)));
  const quoted = (cell: Cell) => {
    const text = `${cell ?? ""}`;
    return /[",;\t|]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const lines = [header, ...rows].map((row) =>
    row
      .filter((_, at) => used[at])
      .map(quoted)
      .join(","),
  );
  return lines.join("\n");
}

export const itemsText = (direction: Direction) => (items: Schemas["Item-Input"][]) =>
  csv(
    ["item", "name", "reserve", "ceiling", "quantity", "units", "row", "column"],
    items.map((item) => [
      item.id,
      item.name,
      item.reserve,
      item.ceiling,
      item.quantity,
      item.units,
      item.row,
      item.column,
    ]),
    (cell, column) =>
      ((cell ?? null) === null && !(column === "ceiling" && direction === "buy")) ||
      (column === "reserve" && !Number(cell)) ||
      (["units", "quantity"].includes(column) && cell === 1),
  );

export const biddersText = (bidders: Schemas["Bidder-Input"][]) =>
  csv(
    ["bidder", "eligibility", "max items", "preference", "credit", "credit cap"],
    bidders.map((bidder) => [
      bidder.id,
      bidder.eligibility,
      bidder.max_items,
      ...[bidder.preference, bidder.credit].map((percent) => percent && `${percent}%`),
      bidder.credit_cap,
    ]),
    (cell) => (cell ?? null) === null,
  );

export const limitsText = (limits: Schemas["Limit"][]) =>
  limits.length
    ? csv(
        ["name", "measure", "most", "bidders", "items"],
        limits.map((each) => [
          each.name,
          each.measure,
          each.most,
          each.bidders?.join("+"),
          each.items?.join("+"),
        ]),
        () => false,
      )
    : "";

export const LIMITS_HINT =
  "A table headed name, measure, most, bidders and items. A measure is items, units, money or winners. With no bidders, a limit binds each of them.";

export const itemReader = (token: string, direction: Direction) => (files: Files, query: Query) =>
  reply(api(token).POST("/api/tables/items", oneFile(files, { ...query, direction })));

export const bidderReader = (token: string) => (files: Files, query: Query) =>
  reply(api(token).POST("/api/tables/bidders", oneFile(files, query)));

export const limitReader =
  (token: string, items?: object[], bidders?: string[]) => (files: Files, query: Query) =>
    reply(api(token).POST("/api/tables/limits", asForm(files, query, { items, bidders })));
