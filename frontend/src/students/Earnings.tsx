import { useEffect } from "react";
import { api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import type { Schemas } from "../api/types";
import { gain } from "../bidder/values";
import { written } from "../ui/amounts";
import { Card, Pairs } from "../ui/parts";
import { Table } from "../ui/Table";

interface Props {
  student: Schemas["StudentView"];
  earnings: Schemas["Earnings"];
}

const ROBOTS_MS = 3000;

export function useEarnings(token: string, student: Props["student"], playing: boolean) {
  const key = [student.game, playing, student.conversion_rate, student.show_up_fee].join();
  const { data, reload } = useLoad(key, () => reply(api(token).GET("/api/student/earnings")));
  useEffect(() => {
    if (playing || !data?.auctions.some((each) => each.robot_profit === null)) return;
    const timer = setTimeout(reload, ROBOTS_MS);
    return () => clearTimeout(timer);
  }, [data, playing, reload]);
  return data;
}

export function RunningTotal({ student, earnings }: Pick<Props, "student"> & Partial<Props>) {
  if (!earnings?.auctions.length) return null;
  return (
    <small>
      You play <b>{student.bidder}</b>. Profit so far {written(earnings.profit)}, payout{" "}
      {written(earnings.payout)}.
    </small>
  );
}

export function EarningsCard({ student, earnings }: Props) {
  const { auctions, profit, payout } = earnings;
  const latest = auctions.find(({ game }) => game === student.game);
  return (
    <Card title="How you did">
      {latest && (
        <p>
          You made {gain(latest.profit)}.{" "}
          {latest.robot_profit !== null &&
            `A robot in your seat, playing against other robots, made ${gain(latest.robot_profit)}.`}
        </p>
      )}
      {!student.practising && (
        <Pairs
          look="figures"
          of={[
            ["Profit so far", written(profit)],
            ["Payout", written(payout)],
          ]}
        />
      )}
      {auctions.length > (latest ? 1 : 0) && (
        <Table
          label="Your auctions"
          rows={auctions}
          columns={[
            { title: "Auction", cell: (row) => row.game },
            { title: "Role", cell: (row) => row.bidder },
            { title: "You", numeric: true, cell: (row) => <b>{written(row.profit)}</b> },
            { title: "A robot", numeric: true, cell: (row) => written(row.robot_profit) },
          ]}
        />
      )}
      {!student.practising && (
        <small>You are student {student.number}. Keep this page open for what comes next.</small>
      )}
    </Card>
  );
}
