import { Link } from "wouter";
import { api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import { ClassList } from "../classes/ClassList";
import { sentence } from "../ui/format";
import { Badge, Card, Problem, Tile } from "../ui/parts";
import { Table } from "../ui/Table";

export function AdminHome({ token }: { token: string }) {
  const catalogue = useLoad(token, () => reply(api(token).GET("/api/presets")));
  const auctions = useLoad(token, () => reply(api(token).GET("/api/auctions")));
  return (
    <>
      <Problem text={auctions.error} />
      <Card title="New auction">
        <div className="tiles">
          {catalogue.data?.presets.map((preset, at) => (
            <Tile key={at} href={`/new/${at}`} title={preset.name} text={preset.description} />
          ))}
          <Tile
            href="/new"
            title="Your own items"
            text="Type, paste or upload items and bidders."
          />
          <Tile
            href="/clear"
            title="Clear a table of bids"
            text="The bids are already in a spreadsheet."
          />
        </div>
      </Card>
      <ClassList token={token} demo={!!catalogue.data?.demo} />
      <Card title="Your auctions">
        {auctions.data?.length === 0 && <p className="muted">None yet. Start with one above.</p>}
        {!!auctions.data?.length && (
          <Table
            label="Your auctions"
            rows={auctions.data}
            pageSize={20}
            columns={[
              { title: "Name", cell: (row) => <Link href={`/console/${row.id}`}>{row.name}</Link> },
              {
                title: "Status",
                cell: ({ status }) => (
                  <Badge tone={status === "open" ? "good" : "plain"}>{sentence(status)}</Badge>
                ),
              },
              {
                title: "Round",
                cell: (row) => (row.format === "sealed" ? "Sealed" : row.round || "–"),
              },
              { title: "Created", cell: (row) => new Date(row.created_at).toLocaleDateString() },
            ]}
          />
        )}
      </Card>
    </>
  );
}
