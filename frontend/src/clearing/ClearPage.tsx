import { useState } from "react";
import { api, reply } from "../api/client";
import { useAction } from "../api/hooks";
import type { Item, Schemas } from "../api/types";
import { AllBids } from "../results/AllBids";
import { Allocation, Payments } from "../results/Allocation";
import { RevenueByLevel } from "../results/charts";
import { RoundFigures } from "../results/Outcome";
import { saveFile } from "../ui/Download";
import { count } from "../ui/format";
import { SelectField, TextField } from "../ui/inputs";
import { Card, Check, Form, Notice, Page, Problem } from "../ui/parts";
import { Upload } from "../ui/Upload";

// Longer than the longest deadline and the payments together.
const PATIENCE_MS = 1_500_000;

export function ClearPage({ token }: { token: string }) {
  const { POST } = api(token, PATIENCE_MS);
  const [table, setTable] = useState<{ bids: Schemas["Bid-Output"][]; title: string }>();
  const [items, setItems] = useState<Item[]>();
  const [payment, setPayment] = useState<"pay-as-bid" | "vcg" | "core">("pay-as-bid");
  const [deadline, setDeadline] = useState("10");
  const [seed, setSeed] = useState("0");
  const [exclusive, setExclusive] = useState(false);
  const { run, busy, error } = useAction();
  // A result is shown only beside the very inputs that it came from.
  const inputs = [table, items, payment, deadline, seed, exclusive];
  const [done, setDone] = useState<{ inputs: unknown[]; cleared: Schemas["TableResult"] }>();
  const cleared = done?.inputs.every((input, at) => input === inputs[at])
    ? done.cleared
    : undefined;

  const clear = async () => {
    if (!table) throw new Error("Upload a table of bids first.");
    const body = {
      ...table,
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
          <Card title="Files">
            <small>
              CSV, xlsx, ods or JSON with the columns bidder, items and amount, and optionally
              priority and group.
            </small>
            <Upload
              label="Upload bids"
              read={(request) => {
                setTable(undefined);
                return reply(POST("/api/tables/bids", request));
              }}
              onRead={(bids, title) => setTable({ bids, title })}
            />
            {table && (
              <Notice tone="good">
                ✓ {count(table.bids.length, "bid")} from{" "}
                {count(new Set(table.bids.map((bid) => bid.bidder)).size, "bidder")}
              </Notice>
            )}
            <small>Optionally, a table of items, for reserves and a map.</small>
            <Upload
              label="Upload items"
              read={(request) => {
                setItems(undefined);
                return reply(POST("/api/tables/items", request));
              }}
              onRead={(rows) => setItems(rows as Item[])}
            />
            {items && <Notice tone="good">✓ {count(items.length, "item")}</Notice>}
          </Card>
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
            <Problem text={error} />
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
