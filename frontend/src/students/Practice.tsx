import { useState } from "react";
import { Link, useLocation } from "wouter";
import { api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { saveSeat } from "../api/keys";
import type { Schemas } from "../api/types";
import { written } from "../ui/amounts";
import { count } from "../ui/format";
import { Choice } from "../ui/inputs";
import { Page, Pending } from "../ui/Page";
import { Card, Form, Problem } from "../ui/parts";

type Props = { student: Schemas["StudentView"] };

export const PracticeLink = ({ student: { practice_code: code } }: Props) =>
  code && (
    <small>
      After class, you can <Link href={`/join/${code}`}>practise against robots</Link>.
    </small>
  );

export const PlayAgain = ({ student: { practice_code: code } }: Props) =>
  code && (
    <Link className="button primary" href={`/join/${code}`}>
      Play again
    </Link>
  );

export default function PracticePage({ code }: { code: string }) {
  const [, navigate] = useLocation();
  const [choice, setChoice] = useState("0");
  const { run, busy, error } = useAction();
  const { data: offer, error: refusal } = useLoad(code, () =>
    reply(api(code).GET("/api/join/practice")),
  );
  if (!offer) return <Pending error={refusal} />;
  const play = async () => {
    const body = { choice: Number(choice) };
    const { token } = await reply(api(code).POST("/api/join/practice", { body }));
    // One key for the link, so that each game takes the last one's place among the seats.
    const seat = { id: "", token, title: `practice for ${offer.name}`, name: "yourself" };
    navigate(saveSeat({ ...seat, student: true }, `practice-${code}`));
  };
  return (
    <Page title={offer.name} look="narrow">
      <Card title="Practise against robots">
        <p>Each game has new values and a role drawn by chance. None counts towards your payout.</p>
        <Form onSubmit={() => run(play)}>
          {offer.choices.length > 1 && (
            <Choice
              label="Kind of auction"
              value={choice}
              onChange={setChoice}
              options={offer.choices.map((label, at) => [`${at}`, label])}
            />
          )}
          <Problem text={error} />
          <button className="primary large" disabled={busy || !offer.left}>
            Play
          </button>
        </Form>
        <small>
          Your class can start {count(offer.limit, "game")} in any 24 hours, and has{" "}
          {written(offer.left)} left. A game can be deleted after a day.
        </small>
      </Card>
    </Page>
  );
}
