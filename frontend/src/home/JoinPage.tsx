import { useState } from "react";
import { useLocation } from "wouter";
import { api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { savedSeats, saveSeat } from "../api/keys";
import { Card, Field, Form, Notice, Page, Pending, Problem } from "../ui/parts";
import { SeatList } from "./SeatList";

export function JoinPage({ code }: { code: string }) {
  const [, navigate] = useLocation();
  const [name, setName] = useState("");
  const [seat, setSeat] = useState("");
  const { run, busy, error } = useAction();
  const { data: lobby, error: refusal } = useLoad(code, () => reply(api(code).GET("/api/join")));
  if (!lobby) return <Pending error={refusal} />;

  const join = async () => {
    const body = { name: name.trim(), seat: seat || null };
    const { token } = await reply(api(code).POST("/api/join", { body }));
    navigate(saveSeat({ id: lobby.id, token, title: lobby.name, name }), { replace: true });
  };
  return (
    <Page title={lobby.name} width="narrow">
      <SeatList seats={savedSeats().filter(({ id }) => id === lobby.id)} />
      {lobby.free_seats.length === 0 ? (
        <Notice tone="warn">Every seat is taken. Ask the auctioneer for a link.</Notice>
      ) : (
        <Card title="Take a seat">
          <Form onSubmit={() => run(join)}>
            <Field label="Your name">
              {(control) => (
                <input
                  {...control}
                  required
                  maxLength={200}
                  autoComplete="name"
                  value={name}
                  onChange={(event) => setName(event.target.value)}
                />
              )}
            </Field>
            <Field label="Seat" hint="Choose one only if the auctioneer gave you a seat.">
              {(control) => (
                <select {...control} value={seat} onChange={(event) => setSeat(event.target.value)}>
                  <option value="">Any free seat</option>
                  {lobby.free_seats.map((free) => (
                    <option key={free} value={free}>
                      {free}
                    </option>
                  ))}
                </select>
              )}
            </Field>
            <Problem text={error} />
            <button className="primary" disabled={busy}>
              Join
            </button>
          </Form>
        </Card>
      )}
    </Page>
  );
}
