import { Bot, GraduationCap, NotebookPen } from "lucide-react";
import { useState } from "react";
import { Link, useLocation } from "wouter";
import { api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { Shelves, type Shelf } from "../home/Shelves";
import { Card, Problem, Tile } from "../ui/parts";
import { Table } from "../ui/Table";
import { day } from "../ui/times";

export function ClassList({ token, demo }: { token: string; demo: boolean }) {
  const [, navigate] = useLocation();
  const classes = useLoad(token, () => reply(api(token).GET("/api/classes"))).data ?? [];
  const [shelf, setShelf] = useState<Shelf>("current");
  const { run, busy, error } = useAction();
  const practise = async () =>
    navigate(`/student/${(await reply(api(token).POST("/api/practice"))).token}`);
  const rows = classes.filter(({ archived }) => archived === (shelf === "archived"));
  return (
    <Card
      title="Teach a class"
      aside={<Shelves label="Classes to show" of={classes} shelf={shelf} onChange={setShelf} />}
    >
      <div className="tiles">
        {demo && (
          <button className="tile" disabled={busy} onClick={() => run(practise)}>
            <Bot aria-hidden />
            <strong>Practise against robots</strong>
            <small>Bid in a small live auction now, with private values.</small>
          </button>
        )}
        <Tile
          href="/new-class"
          icon={<GraduationCap aria-hidden />}
          title="New class"
          text="Students join by one code and play in parallel groups."
        />
        <Tile
          href="/lessons"
          icon={<NotebookPen aria-hidden />}
          title="Lessons"
          text="Three are ready to teach. Copy one, write your own, or import a colleague's."
        />
      </div>
      <Problem text={error} />
      {rows.length > 0 && (
        <Table
          label="Your classes"
          rows={rows}
          pageSize={10}
          columns={[
            { title: "Class", cell: (row) => <Link href={`/class/${row.id}`}>{row.name}</Link> },
            { title: "Created", numeric: true, cell: (row) => day(row.created_at) },
          ]}
        />
      )}
    </Card>
  );
}
