import { written } from "../ui/amounts";
import { Table } from "../ui/Table";
import { valuesOf, type Debrief } from "./findings";

export const GamesPlayed = ({ debrief, secret }: { debrief: Debrief; secret?: boolean }) => (
  <Table
    label="What we played"
    rows={debrief.games}
    columns={[
      { title: "Auction", cell: ({ game, title }) => (title ? `${game}. ${title}` : game) },
      { title: "Treatment", cell: (row) => row.treatment },
      { title: "Values", cell: (row) => valuesOf(row, debrief) },
      {
        title: "Best possible",
        numeric: true,
        optional: true,
        cell: (row) => (secret ? "Not yet shown" : written(row.optimal_value)),
      },
    ]}
  />
);
