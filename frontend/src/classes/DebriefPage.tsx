import { useState } from "react";
import { Link } from "wouter";
import { api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import type { Item, Schemas } from "../api/types";
import { HoldersMap, Mark } from "../results/Allocation";
import { Chart } from "../results/Chart";
import { PricePaths } from "../results/charts";
import { Downloads, tableFiles } from "../ui/Download";
import { money } from "../ui/format";
import { SelectField, TextField } from "../ui/inputs";
import { hasMap } from "../ui/ItemMap";
import { Card, Form, Package, Page, Pending, Problem } from "../ui/parts";
import { Table } from "../ui/Table";

type Trial = Schemas["TrialScore"];

const TABLES = ["bids", "rounds", "profits", "prices", "payouts", "codebook"];

const percent = (share: number) => `${(100 * share).toFixed(1)}%`;
const final = (trial: Trial) => trial.rounds.at(-1)!;
const nameOf = ({ game, group, seats }: Trial) =>
  `Auction ${game}, group ${group}${seats.some((seat) => seat.student) ? "" : " (robots only)"}`;

export function DebriefPage({ token, id }: { token: string; id: string }) {
  const at = { params: { path: { class_id: id } } };
  const { data, error, reload } = useLoad(id, async () => ({
    board: await reply(api(token).GET("/api/classes/{class_id}", at)),
    debrief: await reply(api(token).GET("/api/classes/{class_id}/debrief", at)),
  }));
  if (!data) return <Pending error={error} />;
  const { trials, treatments, payouts } = data.debrief;
  return (
    <Page
      title={`Debrief: ${data.board.name}`}
      corner={
        <Link className="button" href={`/class/${id}`}>
          Back to the class
        </Link>
      }
    >
      <Card title="By treatment">
        <small>
          Means over the auctions that have closed. Efficiency is the value of the allocation, as a
          share of the greatest value possible.
        </small>
        <Table
          label="By treatment"
          rows={treatments}
          columns={[
            { title: "Treatment", cell: (row) => row.treatment },
            { title: "Auctions", numeric: true, optional: true, cell: (row) => row.auctions },
            { title: "Efficiency", numeric: true, cell: (row) => <b>{percent(row.efficiency)}</b> },
            { title: "Revenue", numeric: true, cell: (row) => money(row.revenue) },
            { title: "Profit", numeric: true, cell: (row) => money(row.profit) },
            {
              title: "Rounds",
              numeric: true,
              optional: true,
              cell: (row) => row.rounds.toFixed(1),
            },
          ]}
        />
      </Card>
      <Card title="By group">
        <Table
          label="By group"
          rows={trials}
          columns={[
            { title: "Group", cell: (row) => `${nameOf(row)}${row.closed ? "" : " (not closed)"}` },
            { title: "Treatment", optional: true, cell: (row) => row.treatment },
            { title: "Efficiency", numeric: true, cell: (row) => percent(final(row).efficiency) },
            { title: "Revenue", numeric: true, cell: (row) => money(final(row).revenue) },
            { title: "Profit", numeric: true, cell: (row) => money(final(row).profit) },
            { title: "Rounds", numeric: true, optional: true, cell: (row) => row.rounds.length },
          ]}
        />
      </Card>
      {trials.length > 0 && <OneAuction trials={trials} />}
      <Card title="Payouts">
        <PayoutForm token={token} board={data.board} onSaved={reload} />
        <Table
          label="Payouts"
          rows={payouts}
          columns={[
            { title: "Student", cell: (row) => row.student },
            { title: "Profit", numeric: true, cell: (row) => money(row.profit) },
            { title: "Payout", numeric: true, cell: (row) => <b>{money(row.payout)}</b> },
          ]}
        />
      </Card>
      <Card title="Data">
        <Downloads token={token} files={tableFiles(`/api/classes/${id}/export`, TABLES)} />
      </Card>
    </Page>
  );
}

function OneAuction({ trials }: { trials: Trial[] }) {
  const [picked, setPicked] = useState("0");
  const trial = trials[Number(picked)]!;
  const items = trial.items as Item[];
  const holders = (which: "items" | "efficient_items") =>
    new Map(trial.seats.flatMap((seat, at) => seat[which].map((item) => [item, at] as const)));
  const path = (name: string, amount: (round: Schemas["RoundScore"]) => string) => ({
    name,
    points: trial.rounds.map((r) => ({ x: r.round, y: Number(amount(r)), text: money(amount(r)) })),
  });
  const efficiency = trial.rounds.map((r) => ({
    x: r.round,
    y: 100 * r.efficiency,
    text: percent(r.efficiency),
  }));
  return (
    <Card title="One auction">
      <SelectField
        label="Auction to show"
        value={picked}
        onChange={setPicked}
        options={trials.map((each, at) => [`${at}`, `${nameOf(each)}: ${each.treatment}`])}
      />
      {hasMap(items) && (
        <div className="halves">
          <div>
            <h3>The outcome, worth {money(final(trial).value)}</h3>
            <HoldersMap items={items} label="The outcome" holders={holders("items")} />
          </div>
          <div>
            <h3>The efficient allocation, worth {money(trial.optimal_value)}</h3>
            <HoldersMap
              items={items}
              label="The efficient allocation"
              holders={holders("efficient_items")}
            />
          </div>
        </div>
      )}
      <Table
        label="Bidders"
        rows={trial.seats}
        columns={[
          {
            title: "Bidder",
            cell: (seat, at) => (
              <>
                <Mark number={at} /> {seat.student ?? "Robot"} <small>{seat.bidder}</small>
              </>
            ),
          },
          { title: "Won", cell: (seat) => <Package of={seat} /> },
          {
            title: "Efficient",
            cell: (seat) => (
              <>
                <Package of={{ items: seat.efficient_items }} />{" "}
                {seat.efficient_items.length > 0 && (
                  <small>worth {money(seat.efficient_value)}</small>
                )}
              </>
            ),
          },
          { title: "Value won", numeric: true, optional: true, cell: (seat) => money(seat.value) },
          { title: "Paid", numeric: true, optional: true, cell: (seat) => money(seat.payment) },
          { title: "Profit", numeric: true, cell: (seat) => money(seat.profit) },
        ]}
      />
      {trial.rounds.length > 1 && (
        <div className="halves">
          <Chart
            title="Efficiency by round, percent"
            xName="Round"
            series={[{ name: "Efficiency", points: efficiency }]}
          />
          <Chart
            title="Revenue and profit by round"
            xName="Round"
            series={[path("Revenue", (r) => r.revenue), path("Profit", (r) => r.profit)]}
          />
          <PricePaths rounds={trial.prices} />
        </div>
      )}
    </Card>
  );
}

function PayoutForm(props: { token: string; board: Schemas["Dashboard"]; onSaved: () => void }) {
  const { design, id } = props.board;
  const [rate, setRate] = useState(`${design.conversion_rate}`);
  const [fee, setFee] = useState(`${design.show_up_fee}`);
  const { run, busy, error } = useAction();
  const save = () =>
    api(props.token)
      .PUT("/api/classes/{class_id}/payout", {
        params: { path: { class_id: id } },
        body: { conversion_rate: rate, show_up_fee: fee },
      })
      .then(props.onSaved);
  return (
    <>
      <Form className="row nowrap bottom" onSubmit={() => run(save)}>
        <TextField label="Conversion rate" inputMode="decimal" value={rate} onChange={setRate} />
        <TextField label="Show-up fee" inputMode="decimal" value={fee} onChange={setFee} />
        <button disabled={busy}>Apply</button>
      </Form>
      <small>The fee, plus the rate times any positive profit over all closed auctions.</small>
      <Problem text={error} />
    </>
  );
}
