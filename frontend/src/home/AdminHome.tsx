import { FilePlus2, Gavel, Sheet } from "lucide-react";
import { useState } from "react";
import { Link } from "wouter";
import { about, api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { ClassList } from "../classes/ClassList";
import { sentence } from "../ui/format";
import { Badge, Card, Empty, Problem, Tile } from "../ui/parts";
import { Table } from "../ui/Table";
import { day } from "../ui/times";
import { Shelves, type Shelf } from "./Shelves";

const RUNNING = ["open", "clearing", "break"];

export default function AdminHome({ token }: { token: string }) {
  const catalogue = useLoad(token, () => reply(api(token).GET("/api/presets")));
  return (
    <>
      <Auctions token={token} />
      <Card title="Start an auction">
        <div className="tiles">
          <Tile
            href="/new"
            icon={<FilePlus2 aria-hidden />}
            title="Your own lots"
            text="Type, paste or upload lots and bidders."
          />
          <Tile
            href="/clear"
            icon={<Sheet aria-hidden />}
            title="Clear a table of bids"
            text="The bids are already in a spreadsheet."
          />
          {catalogue.data?.presets.map((preset, at) => (
            <Tile
              key={at}
              href={`/new/${at}`}
              icon={<Gavel aria-hidden />}
              title={preset.name}
              text={preset.description}
            />
          ))}
        </div>
      </Card>
      <ClassList token={token} demo={!!catalogue.data?.demo} />
    </>
  );
}

function Auctions({ token }: { token: string }) {
  const { data = [], error, reload } = useLoad(token, () => reply(api(token).GET("/api/auctions")));
  const [shelf, setShelf] = useState<Shelf>("current");
  const action = useAction();
  const restore = (id: string) =>
    api(token)
      .PUT("/api/auctions/{auction_id}/archived", {
        ...about({ id, token }),
        body: { archived: false },
      })
      .then(reload);
  if (!data.length) return <Problem text={error} />;
  const rows = data.filter(({ archived }) => !!archived === (shelf === "archived"));
  const shelves = <Shelves label="Auctions to show" of={data} shelf={shelf} onChange={setShelf} />;
  return (
    <Card title="Your auctions" aside={shelves}>
      <Problem text={action.error} />
      {rows.length === 0 ? (
        <Empty>There are none here.</Empty>
      ) : (
        <Table
          label="Your auctions"
          rows={rows}
          pageSize={8}
          columns={[
            { title: "Name", cell: (row) => <Link href={`/console/${row.id}`}>{row.name}</Link> },
            {
              title: "Status",
              cell: ({ status, format, round }) =>
                RUNNING.includes(status) ? (
                  <Badge tone="good">{format === "sealed" ? "Open" : `Round ${round}`}</Badge>
                ) : (
                  <Badge tone={status === "paused" ? "warn" : "plain"}>{sentence(status)}</Badge>
                ),
            },
            {
              title: "Format",
              optional: true,
              cell: (row) => (row.format === "sealed" ? "Sealed bids" : "Live rounds"),
            },
            { title: "Created", optional: true, cell: (row) => day(row.created_at) },
            shelf === "archived" && {
              title: "Archive",
              numeric: true,
              cell: ({ id, name }) => (
                <button
                  className="small"
                  aria-label={`Restore ${name}`}
                  onClick={() => action.run(() => restore(id))}
                >
                  Restore
                </button>
              ),
            },
          ]}
        />
      )}
    </Card>
  );
}
