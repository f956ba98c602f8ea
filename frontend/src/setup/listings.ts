/** Items and bidders as the text that the form shows. Only the server reads that text. */
import { api, reply } from "../api/client";
import type { Schemas } from "../api/types";
import { oneFile, type Files, type Query } from "../reading/useReading";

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

export const itemsText = (items: Schemas["Item-Output"][]) =>
  csv(
    ["item", "name", "reserve", "units", "row", "column"],
    items.map((item) => [item.id, item.name, item.reserve, item.units, item.row, item.column]),
    (cell, column) =>
      cell === null ||
      (column === "reserve" && !Number(cell)) ||
      (column === "units" && cell === 1),
  );

export const biddersText = (bidders: Schemas["Bidder-Output"][]) =>
  csv(
    ["bidder", "eligibility", "max items"],
    bidders.map((bidder) => [bidder.id, bidder.eligibility, bidder.max_items]),
    (cell) => cell === null,
  );

export const itemReader = (token: string) => (files: Files, query: Query) =>
  reply(api(token).POST("/api/tables/items", oneFile(files, query)));

export const bidderReader = (token: string) => (files: Files, query: Query) =>
  reply(api(token).POST("/api/tables/bidders", oneFile(files, query)));
