import { useState } from "react";
import { Link } from "wouter";
import { api } from "../api/client";
import { useAction } from "../api/hooks";
import type { Item, Schemas } from "../api/types";
import { aboutClass, type Board } from "../classes/board";
import { PayoutFields } from "../classes/PayoutFields";
import { HoldersMap, mapOf, Mark } from "../results/Allocation";
import { Chart } from "../results/Chart";
import { PricePaths } from "../results/charts";
import { Downloads, tableFiles } from "../ui/Download";
import { written } from "../ui/amounts";
import { SelectField } from "../ui/inputs";
import { Page, Pending } from "../ui/Page";
import { Card, Form, Problem } from "../ui/parts";
import { Package } from "../ui/sale";
import { Table } from "../ui/Table";
import { final, nameOf, percent, useDebrief, type Trial } from "./findings";
import { GamesPlayed } from "./GamesPlayed";

const TABLES = ["bids", "rounds", "profits", "prices", "payouts", "games", "students", "codebook"];

export function DebriefPage({ token, id }: { token: string; id: string }) {
  const { data, error, reload } = useDebrief(token, id);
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
      <Card
        title="What we played"
        aside={
          <Link className="button primary" href={`/class/${id}/slides`}>
            Show as slides
          </Link>
        }
      >
        <GamesPlayed debrief={data.debrief} />
      </Card>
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
            { title: "Groups", numeric: true, optional: true, cell: (row) => row.auctions },
            { title: "Efficiency", numeric: true, cell: (row) => <b>{percent(row.efficiency)}</b> },
            { title: "Revenue", numeric: true, cell: (row) => written(row.revenue) },
            { title: "Profit", numeric: true, cell: (row) => written(row.profit) },
            {
              title: "Rounds",
              numeric: true,
              optional: true,
              cell: (row) => written(row.rounds.toFixed(1)),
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
            { title: "Revenue", numeric: true, cell: (row) => written(final(row).revenue) },
            { title: "Profit", numeric: true, cell: (row) => written(final(row).profit) },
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
            { title: "Profit", numeric: true, cell: (row) => written(row.profit) },
            { title: "Payout", numeric: true, cell: (row) => <b>{written(row.payout)}</b> },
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
    trial.seats.map((seat, holder) => ({ holder, items: seat[which] }));
  const path = (name: string, amount: (round: Schemas["RoundScore"]) => string) => ({
    name,
    points: trial.rounds.map((r) => ({
      x: r.round,
      y: Number(amount(r)),
      text: written(amount(r)),
    })),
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
      {mapOf(items) && (
        <div className="halves">
          <div>
            <h3>The outcome, worth {written(final(trial).value)}</h3>
            <HoldersMap items={items} label="The outcome" holdings={holders("items")} />
          </div>
          <div>
            <h3>The efficient allocation, worth {written(trial.optimal_value)}</h3>
            <HoldersMap
              items={items}
              label="The efficient allocation"
              holdings={holders("efficient_items")}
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
                  <small>worth {written(seat.efficient_value)}</small>
                )}
              </>
            ),
          },
          {
            title: "Value won",
            numeric: true,
            optional: true,
            cell: (seat) => written(seat.value),
          },
          { title: "Paid", numeric: true, optional: true, cell: (seat) => written(seat.payment) },
          { title: "Profit", numeric: true, cell: (seat) => written(seat.profit) },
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

function PayoutForm(props: { token: string; board: Board; onSaved: () => void }) {
  const { design, id } = props.board;
  const [body, setBody] = useState<Schemas["PayoutBody"]>({
    conversion_rate: design.conversion_rate!,
    show_up_fee: design.show_up_fee!,
  });
  const { run, busy, error } = useAction();
  const save = () =>
    api(props.token)
      .PUT("/api/classes/{class_id}/payout", { ...aboutClass(id), body })
      .then(props.onSaved);
  return (
    <>
      <Form className="row nowrap bottom" onSubmit={() => run(save)}>
        <PayoutFields terms={body} onChange={(changes) => setBody({ ...body, ...changes })} />
        <button disabled={busy}>Apply</button>
      </Form>
      <small>The fee, plus the rate times any positive profit over all closed auctions.</small>
      <Problem text={error} />
    </>
  );
}
