import { useState } from "react";
import { Link } from "wouter";
import { about, api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { linkTo, staffAccess } from "../api/keys";
import type { Schemas } from "../api/types";
import { written } from "../ui/amounts";
import { count, sentence } from "../ui/format";
import { ConfirmButton, Dialog } from "../ui/Dialog";
import { Page, Pending } from "../ui/Page";
import { Badge, Card, Problem } from "../ui/parts";
import { CopyLink, JoinCode, LocalAddressWarning } from "../ui/Sharing";
import { NextGame } from "./NextGame";

type Group = Schemas["Group"];
type Seat = Schemas["GroupSeat"];

const REFRESH_MS = 1500;

export function ClassPage({ token, id }: { token: string; id: string }) {
  const { GET, POST } = api(token);
  const at = { params: { path: { class_id: id } } };
  const loaded = useLoad(id, () => reply(GET("/api/classes/{class_id}", at)), {
    everyMs: REFRESH_MS,
  });
  const { run, busy, error } = useAction();
  const [managed, setManaged] = useState<{ group: Group; seat: Seat }>();
  const board = loaded.data;
  if (!board) return <Pending error={loaded.error} />;

  const any = (...statuses: string[]) =>
    board.groups.some(({ status }) => statuses.includes(status ?? ""));
  const running = any("open", "clearing", "break", "paused");
  const rounds = Object.fromEntries(board.groups.map((group) => [group.number, group.round ?? 0]));
  const act = (work: () => Promise<unknown>) => run(() => work().then(loaded.reload));
  const control = (action: Schemas["ActionBody"]["action"]) => () =>
    act(() => POST("/api/classes/{class_id}/control", { ...at, body: { action, rounds } }));
  const state = running ? "is running" : any("draft") ? "is ready" : "has ended";
  const debrief = (
    <Link className="button" href={`/class/${id}/debrief`}>
      Debrief
    </Link>
  );

  return (
    <Page title={board.name} corner={board.game > 0 && debrief}>
      <div className="command">
        <div role="status">
          <h2 className={`status ${running ? "open" : ""}`}>
            {board.game ? `Auction ${board.game} ${state}` : "Students are joining"}
          </h2>
          <small>
            {[count(board.students, "student"), board.treatment].filter(Boolean).join(" · ")}
          </small>
        </div>
        <div className="row">
          {any("draft") && (
            <button className="primary" disabled={busy} onClick={control("start")}>
              Start all groups
            </button>
          )}
          {any("paused") && (
            <button className="primary" disabled={busy} onClick={control("resume")}>
              Resume
            </button>
          )}
          {any("open", "clearing") && (
            <>
              <button disabled={busy} onClick={control("pause")}>
                Pause
              </button>
              <button disabled={busy} onClick={control("close-round")}>
                Close this round
              </button>
              <ConfirmButton
                label="Last round next"
                question="Every group's next round will be its last."
                onConfirm={control("final-round")}
              />
            </>
          )}
          {(running || any("draft")) && (
            <ConfirmButton
              className="danger"
              label="Cancel"
              onConfirm={control("cancel")}
              question="This auction ends with no winners in the groups that have not finished."
            />
          )}
        </div>
      </div>
      <Problem text={error ?? loaded.error} />
      <div className="halves">
        {!running && board.code && (
          <Card title="Join">
            <div className="large-code">
              <JoinCode code={board.code} />
            </div>
            <LocalAddressWarning />
          </Card>
        )}
        <NextGame
          game={board.game + 1}
          busy={busy}
          hidden={running || any("draft")}
          onPrepare={(body) => act(() => POST("/api/classes/{class_id}/games", { ...at, body }))}
        />
      </div>
      {running && (
        <p className="muted">
          Latecomers can still join with the code <b>{board.code}</b>.
        </p>
      )}
      <div className="groups">
        {board.groups.map((group) => (
          <GroupCard
            key={group.number}
            group={group}
            onManage={(seat) => setManaged({ group, seat })}
          />
        ))}
      </div>
      {managed && (
        <StudentDialog token={token} id={id} {...managed} onClose={() => setManaged(undefined)} />
      )}
    </Page>
  );
}

function GroupCard({ group, onManage }: { group: Group; onManage: (seat: Seat) => void }) {
  const { auction_id, status, round, revenue } = group;
  const open = status === "open";
  return (
    <Card
      title={`Group ${group.number}`}
      aside={
        status && (
          <Badge tone={open ? "good" : "plain"}>{open ? `Round ${round}` : sentence(status)}</Badge>
        )
      }
    >
      <ul className="lines">
        {group.seats.map((seat) => (
          <li key={seat.bidder} className="row spread nowrap">
            <span>
              {seat.name ? (
                <button className="link" onClick={() => onManage(seat)}>
                  {seat.name}
                </button>
              ) : (
                <span className="muted">{seat.bidder}</span>
              )}
            </span>
            <span className="row tight end">
              {seat.robot && <Badge>Robot</Badge>}
              {open && seat.name && !seat.online && <Badge tone="bad">Offline</Badge>}
              {open &&
                (seat.submitted ? (
                  <Badge tone="good">Done</Badge>
                ) : (
                  <Badge tone="warn">Waiting</Badge>
                ))}
            </span>
          </li>
        ))}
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

interface StudentProps {
  token: string;
  id: string;
  group: Group;
  seat: Seat;
  onClose: () => void;
}

function StudentDialog({ token, id, group, seat, onClose }: StudentProps) {
  const [link, setLink] = useState<string>();
  const { run, busy, error } = useAction();
  const reissue = async () => {
    const params = { path: { class_id: id, number: seat.student! } };
    const made = await reply(
      api(token).POST("/api/classes/{class_id}/students/{number}/reissue", { params }),
    );
    setLink(linkTo(`/student/${made.token}`));
  };
  const delegate = async () => {
    const access = await staffAccess("auctioneer", group.auction_id!);
    const body = { bidder: seat.bidder, robot: !seat.robot };
    await api(access.token).PUT("/api/auctions/{auction_id}/robot", { ...about(access), body });
    onClose();
  };
  return (
    <Dialog title={`${seat.name}: ${seat.bidder} in group ${group.number}`} onClose={onClose}>
      <p>A new link signs out the student's old device.</p>
      {link && <CopyLink label="The student's new link" link={link} />}
      <Problem text={error} />
      <div className="actions">
        {group.auction_id && (
          <button disabled={busy} onClick={() => run(delegate)}>
            {seat.robot ? "Hand the seat back" : "Let a robot bid"}
          </button>
        )}
        <button disabled={busy} onClick={() => run(reissue)}>
          Make a new link
        </button>
        <button className="primary" onClick={onClose}>
          Done
        </button>
      </div>
    </Dialog>
  );
}
