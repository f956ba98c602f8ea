import { useState } from "react";
import { api, reply } from "../api/client";
import { useAction } from "../api/hooks";
import type { Item, Schemas } from "../api/types";
import { bidColumns, itemColumns } from "../reading/columns";
import { Upload } from "../reading/Upload";
import { useReading, type Files, type Query } from "../reading/useReading";
import { AllBids } from "../results/AllBids";
import { Allocation, Payments } from "../results/Allocation";
import { RevenueByLevel } from "../results/charts";
import { RoundFigures } from "../results/Outcome";
import { itemReader } from "../setup/listings";
import { saveFile } from "../ui/Download";
import { SelectField, TableField, TextField } from "../ui/inputs";
import { Card, Check, Form, Notice, Page, Problem } from "../ui/parts";

// Longer than the longest deadline and the payments together.
const PATIENCE_MS = 1_500_000;

function bidFiles(files: Files, query: Query, items?: Item[]) {
  const form = new FormData();
  for (const file of files) form.append("files", file);
  if (items) form.append("items", new Blob([JSON.stringify(items)]));
  return { params: { query }, body: "", bodySerializer: () => form };
}

export function ClearPage({ token }: { token: string }) {
  const { POST } = api(token, PATIENCE_MS);
  const [pasted, setPasted] = useState("");
  const stock = useReading(itemReader(token));
  const items = stock.parsed?.rows as Item[] | undefined;
  // The item table settles which lots there are, so the bids are read against it.
  const table = useReading(
    (files, query) => reply(POST("/api/tables/bids", bidFiles(files, query, items))),
    { dependsOn: stock.isGiven && !items ? null : (stock.key ?? "") },
  );
  const [payment, setPayment] = useState<"pay-as-bid" | "vcg" | "core">("pay-as-bid");
  const [deadline, setDeadline] = useState("10");
  const [seed, setSeed] = useState("0");
  const [exclusive, setExclusive] = useState(false);
  const { run, busy, error } = useAction();
  // A result or an error is shown only beside the very inputs that it came from.
  const inputs = [table.key, stock.key, payment, deadline, seed, exclusive];
  const [done, setDone] = useState<{ inputs: unknown[]; cleared: Schemas["TableResult"] }>();
  const isPresent = (earlier?: unknown[]) => earlier?.every((input, at) => input === inputs[at]);
  const cleared = isPresent(done?.inputs) ? done?.cleared : undefined;

  const [tried, setTried] = useState<unknown[]>();

  const clear = async () => {
    setTried(inputs);
    if (!table.isGiven) throw new Error("Upload or paste the bids first.");
    if (stock.isGiven && !items) throw new Error("Settle the table of items, or remove it.");
    const body = {
      bids: await table.rows("bids"),
      title: table.fileNames.join(", ").slice(0, 200) || undefined,
      items,
      payment,
      exclusive,
      deadline: Number(deadline),
      seed: Number(seed),
    };
    setDone({ inputs, cleared: await reply(POST("/api/clearings", { body })) });
  };

  return (
    <Page title="Clear a table of bids">
      <Form onSubmit={() => run(clear)}>
        <div className="halves">
          <div className="stack">
            <Card title="Bids">
              <small>
                A row for each bid, a grid of bidders and lots, or a sheet or file for each bidder.
                Excel, OpenDocument, CSV and tables from web pages all work.
              </small>
              <details>
                <summary>Paste cells instead</summary>
                <TableField
                  label="Pasted bids"
                  hint="Copy the cells with their headings."
                  value={pasted}
                  onChange={(text) => {
                    setPasted(text);
                    table.type("Pasted bids", text);
                  }}
                />
              </details>
              <Upload label="Upload bids" reading={table} columns={bidColumns} multiple unfolded />
            </Card>
            <Card title="Items">
              <small>Optional. A table of items settles their names, reserves and map.</small>
              <Upload label="Upload items" reading={stock} columns={itemColumns} removable />
            </Card>
          </div>
          <Card title="Rules">
            <SelectField
              label="Payment"
              value={payment}
              onChange={setPayment}
              options={[
                ["pay-as-bid", "Winners pay their bids"],
                ["vcg", "VCG"],
                ["core", "Core, nearest to VCG"],
              ]}
            />
            <div className="row nowrap">
              <TextField
                label="Deadline, seconds"
                type="number"
                required
                min={0}
                max={600}
                value={deadline}
                onChange={setDeadline}
              />
              <TextField
                label="Seed for ties"
                type="number"
                required
                value={seed}
                onChange={setSeed}
              />
            </div>
            <Check label="One win for each bidder" checked={exclusive} onChange={setExclusive} />
            <Problem text={isPresent(tried) ? error : undefined} />
            <button className="primary" disabled={busy}>
              {busy ? "Clearing…" : "Find the winners"}
            </button>
          </Card>
        </div>
      </Form>
      {cleared && <Cleared cleared={cleared} items={items ?? []} />}
    </Page>
  );
}

function Cleared({ cleared, items }: { cleared: Schemas["TableResult"]; items: Item[] }) {
  const { result } = cleared;
  const workbook = () => Uint8Array.from(atob(cleared.xlsx_base64), (char) => char.charCodeAt(0));
  return (
    <Card title="Result">
      {!result.complete && (
        <Notice tone="warn">
          The deadline came at level {result.level_reached}, so bids of a higher priority were not
          counted.
        </Notice>
      )}
      <RoundFigures result={result} />
      <Allocation items={items} result={result} />
      <Payments result={result} />
      <RevenueByLevel levels={result.levels} />
      <AllBids result={result} />
      <small>The server keeps nothing of this. Save what you need.</small>
      <div className="row">
        <button onClick={() => saveFile("report.html", new Blob([cleared.report]))}>Report</button>
        <button onClick={() => saveFile("record.json", new Blob([cleared.record]))}>Record</button>
        <button onClick={() => saveFile("result.xlsx", new Blob([workbook()]))}>
          Tables (xlsx)
        </button>
      </div>
    </Card>
  );
}
