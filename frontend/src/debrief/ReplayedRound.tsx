import type { Schemas } from "../api/types";
import { isLoss, SHORT_EXPLANATION, withAmountsWritten } from "../bidder/values";
import type { NameOf } from "../classes/Leaderboard";
import { trimmed, written } from "../ui/amounts";
import { Badge } from "../ui/parts";
import { Package } from "../ui/sale";
import { Table } from "../ui/Table";

type Seat = Schemas["ReplayedSeat"];

const VALUES_SHOWN = 6;
/** With more seats than this, a slide has room for one bid of each, unless more of them won. */
const FEW_SEATS = 4;

function valuesIn({ explanation, item_values: values }: Schemas["SeatValues"]): string {
  const listed = explanation.replace(/ Anything else.*/, "");
  if (listed !== explanation && listed.length <= SHORT_EXPLANATION)
    return withAmountsWritten(listed, (text) => Object.hasOwn(values, text));
  const best = Object.entries(values).sort((a, b) => Number(b[1]) - Number(a[1]));
  const more = best.length > VALUES_SHOWN ? [`${best.length - VALUES_SHOWN} more`] : [];
  const shown = best
    .slice(0, VALUES_SHOWN)
    .map(([item, value]) => `${item}\u00a0${written(trimmed(value))}`);
  return [...shown, ...more].join(" · ");
}

function Bids({ seat, most }: { seat: Seat; most: number }) {
  const shown = seat.bids.filter((bid, at) => bid.won || at < most);
  const more = seat.bids_left_out + seat.bids.length - shown.length;
  if (!shown.length) return <small>No new bid</small>;
  return shown.map((bid, at) => (
    <div key={at}>
      <Package of={bid} long="cut" /> for {written(bid.amount)}{" "}
      <small>worth {written(bid.value)}</small> {bid.won && <Badge tone="good">Wins</Badge>}{" "}
      {at === shown.length - 1 && more > 0 && <small>and {more} more</small>}
    </div>
  ));
}

interface Props {
  replay: Schemas["Replay"];
  at: number;
  nameOf: NameOf;
}

export function ReplayedRound({ replay: { rounds, values }, at, nameOf }: Props) {
  const { seats } = rounds[at]!;
  const isRoomy = seats.length <= FEW_SEATS;
  return (
    <div className={`replay ${isRoomy ? "" : "crowded"}`}>
      <Table
        label="Bids and values"
        rows={seats}
        columns={[
          {
            title: "Bidder",
            cell: ({ bidder, student, student_number: number, by_robot }) => (
              <>
                <b>{bidder}</b>
                <br />
                <small>{student && !by_robot ? nameOf(student, number!) : "Robot"}</small>
              </>
            ),
          },
          { title: "Values", cell: (_, seat) => valuesIn(values[seat]!) },
          { title: "Bids", cell: (seat) => <Bids seat={seat} most={isRoomy ? 3 : 1} /> },
          { title: "Pays", numeric: true, optional: true, cell: (seat) => written(seat.payment) },
          {
            title: "Profit",
            numeric: true,
            cell: (seat) => <b className={isLoss(seat) ? "loss" : ""}>{written(seat.profit)}</b>,
          },
          {
            title: "Efficient",
            optional: true,
            cell: (seat) => <Package of={{ items: seat.efficient_items }} long="cut" />,
          },
        ]}
      />
    </div>
  );
}
