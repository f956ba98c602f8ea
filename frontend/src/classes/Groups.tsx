/** Every student: in its group, or waiting for one. */
import { useState } from "react";
import { Link } from "wouter";
import type { Schemas } from "../api/types";
import { written } from "../ui/amounts";
import { Badge, Card } from "../ui/parts";
import { groupState, type Board, type Group, type Room } from "./board";
import { StudentDialog } from "./StudentDialog";

type Student = Schemas["ListedStudent"];

export function Groups({ room }: { room: Room }) {
  const { groups, roster, game } = room.board;
  const [managed, setManaged] = useState<number>();
  const students = new Map(roster.map((student) => [student.number, student]));
  const unseated = roster.filter((student) => student.group === null);
  const chosen = students.get(managed ?? 0);
  return (
    <>
      {unseated.length > 0 && (
        <Card title={game ? "Not in this auction" : "Students"}>
          <ul className="names">
            {unseated.map((student) => (
              <li key={student.number}>
                <Name student={student} onManage={setManaged} /> <Readiness student={student} />
              </li>
            ))}
          </ul>
          <small>Click a name to rename or remove that student.</small>
        </Card>
      )}
      {groups.length > 0 && (
        <div className="groups">
          {groups.map((group) => (
            <GroupCard
              key={group.number}
              {...{ group, students }}
              board={room.board}
              onManage={setManaged}
            />
          ))}
        </div>
      )}
      {chosen && (
        <StudentDialog room={room} student={chosen} onClose={() => setManaged(undefined)} />
      )}
    </>
  );
}

const Name = (props: { student: Student; onManage: (number: number) => void }) => (
  <button className="link" onClick={() => props.onManage(props.student.number)}>
    {props.student.name}
  </button>
);

const Readiness = ({ student }: { student: Student }) =>
  !student.present ? (
    <Badge tone="bad">Away</Badge>
  ) : (
    !student.ready && <Badge tone="warn">Reading</Badge>
  );

interface GroupProps {
  board: Board;
  group: Group;
  students: Map<number, Student>;
  onManage: (number: number) => void;
}

function GroupCard({ board, group, students, onManage }: GroupProps) {
  const { auction_id, status, revenue } = group;
  const open = status === "open";
  return (
    <Card
      title={`Group ${group.number}`}
      aside={status && <Badge tone={open ? "good" : "plain"}>{groupState(group, board)}</Badge>}
    >
      <ul className="lines">
        {group.seats.map((seat) => {
          const student = students.get(seat.student ?? 0);
          return (
            <li key={seat.bidder} className="row spread nowrap">
              <span>
                {student && <Name student={student} onManage={onManage} />}{" "}
                <small>{seat.bidder}</small>
              </span>
              <span className="row tight end">
                {seat.robot && <Badge>Robot</Badge>}
                {student &&
                  (open && student.ready && student.present ? (
                    !seat.online && <Badge tone="bad">Offline</Badge>
                  ) : (
                    <Readiness student={student} />
                  ))}
                {open &&
                  !seat.robot &&
                  (seat.submitted ? (
                    <Badge tone="good">Done</Badge>
                  ) : (
                    <Badge tone="warn">Waiting</Badge>
                  ))}
              </span>
            </li>
          );
        })}
      </ul>
      {auction_id && (
        <div className="row spread">
          <small>Revenue {written(revenue)}</small>
          <Link href={`/console/${auction_id}`}>Console of group {group.number}</Link>
        </div>
      )}
    </Card>
  );
}
