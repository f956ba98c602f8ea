import { lazy, useState } from "react";
import { useLocation } from "wouter";
import { api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { savedSeats, saveSeat } from "../api/keys";
import { SelectField, TextField } from "../ui/inputs";
import { Page, Pending } from "../ui/Page";
import { Card, Form, Notice, Problem } from "../ui/parts";
import { CodeForm } from "./CodeForm";
import { SeatList } from "./SeatList";

const PracticePage = lazy(() => import("../students/Practice"));

export function JoinPage({ code }: { code: string }) {
  const [, navigate] = useLocation();
  const [name, setName] = useState("");
  const [seat, setSeat] = useState("");
  const { run, busy, error } = useAction();
  const { data: lobby, error: refusal } = useLoad(code, () => reply(api(code).GET("/api/join")));
  if (!lobby && refusal)
    return (
      <Page title="Bidladder" look="narrow">
        <CodeForm tried={code} refusal={refusal} />
      </Page>
    );
  if (!lobby) return <Pending />;
  if (lobby.kind === "practice") return <PracticePage code={code} />;

  const student = lobby.kind === "class";
  const join = async () => {
    const body = { name: name.trim(), seat: seat || null };
    const { token } = await reply(api(code).POST("/api/join", { body }));
    navigate(saveSeat({ id: lobby.id, token, title: lobby.name, name, student }), {
      replace: true,
    });
  };
  return (
    <Page title={lobby.name} look="narrow">
      <SeatList seats={savedSeats().filter(({ id }) => id === lobby.id)} />
      {!student && lobby.free_seats.length === 0 ? (
        <Notice tone="warn">Every seat is taken. Ask the auctioneer for a link.</Notice>
      ) : (
        <Card title="Take a seat">
          <Form onSubmit={() => run(join)}>
            <TextField
              label="Your name"
              required
              maxLength={200}
              autoComplete="name"
              value={name}
              onChange={setName}
            />
            {!student && (
              <SelectField
                label="Seat"
                hint="Choose one only if the auctioneer gave you a seat."
                value={seat}
                onChange={setSeat}
                options={[
                  ["", "Any free seat"],
                  ...lobby.free_seats.map((free): [string, string] => [free, free]),
                ]}
              />
            )}
            <Problem text={error} />
            <button className="primary large" disabled={busy}>
              Join
            </button>
          </Form>
        </Card>
      )}
    </Page>
  );
}
