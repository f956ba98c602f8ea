/** The debrief for projecting. The arrow keys and a presenter's clicker turn the slides. */
import { useEffect, useEffectEvent, useState, type ReactNode } from "react";
import { Link } from "wouter";
import { api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import type { Board } from "../classes/board";
import { Leaderboard, useLeaders, useNames } from "../classes/Leaderboard";
import { written } from "../ui/amounts";
import { SelectField } from "../ui/inputs";
import { Pending } from "../ui/Page";
import { Empty, Notice, Problem } from "../ui/parts";
import { final, hasStudents, nameOf, percent, useDebrief, type Debrief } from "./findings";
import { GamesPlayed } from "./GamesPlayed";
import { ReplayedRound } from "./ReplayedRound";
import { TreatmentChart } from "./TreatmentChart";

interface Slide {
  title: string;
  aside?: string;
  body: ReactNode;
  isReplay?: boolean;
}

const TURNS: Record<string, number> = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

export function Slides({ token, id }: { token: string; id: string }) {
  const { data, error } = useDebrief(token, id);
  return data ? <Deck token={token} {...data} /> : <Pending error={error} />;
}

/** Robots' results stand in only where no student has played. */
function ofStudents<Row>(rows: Row[], isTheirs: (row: Row) => boolean) {
  return rows.some(isTheirs) ? rows.filter(isTheirs) : rows;
}

function Deck({ token, board, debrief }: { token: string; board: Board; debrief: Debrief }) {
  const closed = debrief.trials.filter((trial) => trial.closed);
  const trials = ofStudents(closed, hasStudents);
  const efficiencies = trials.map((trial) => final(trial).efficiency);
  // The least efficient group has the most to explain.
  const [picked, setPicked] = useState(efficiencies.indexOf(Math.min(...efficiencies)));
  const [at, setAt] = useState(0);
  const names = useNames();
  const leaders = useLeaders(token, board);
  const trial = trials[picked];
  const replay = useLoad(trial ? `${picked}` : null, () => {
    const params = {
      path: { class_id: board.id },
      query: { game: trial!.game, group: trial!.group },
    };
    return reply(api(token).GET("/api/classes/{class_id}/replay", { params }));
  });

  const treatments = ofStudents(debrief.treatments, (each) => !each.robots_only);
  const overview: Slide[] = [
    {
      title: "What we played",
      body: (
        <>
          {trial ? (
            <GamesPlayed debrief={debrief} secret={board.values_in_play} />
          ) : (
            <Empty>No auction has closed yet.</Empty>
          )}
          {trial && board.values_in_play && (
            <Notice tone="warn">The next slides show values that may still be in play.</Notice>
          )}
        </>
      ),
    },
    ...(trial
      ? [{ title: "Treatments compared", body: <TreatmentChart {...{ treatments }} /> }]
      : []),
  ];
  const slides: Slide[] = [
    ...overview,
    ...(trial?.rounds ?? []).map((round, step, all) => ({
      title:
        all.length > 1
          ? `${nameOf(trial!)}: round ${round.round} of ${all.at(-1)!.round}`
          : nameOf(trial!),
      aside: `${trial!.treatment} · Efficiency ${percent(round.efficiency)} · Revenue ${written(round.revenue)}`,
      isReplay: true,
      body: replay.fresh ? (
        <ReplayedRound replay={replay.data!} at={step} nameOf={names.nameOf} />
      ) : (
        <Problem text={replay.error} />
      ),
    })),
    ...(board.lesson?.questions ?? []).map((question, number) => ({
      title: `Question ${number + 1}`,
      body: <p className="question prose">{question}</p>,
    })),
    ...(leaders.length
      ? [{ title: "Most profit", body: <Leaderboard leaders={leaders} nameOf={names.nameOf} /> }]
      : []),
  ];

  const turn = (by: number) => setAt(Math.min(Math.max(at + by, 0), slides.length - 1));
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (!Object.hasOwn(TURNS, event.key) || event.altKey || event.metaKey) return;
    event.preventDefault();
    turn(TURNS[event.key]!);
  });
  useEffect(() => {
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);

  const slide = slides[at] ?? slides[0]!;
  return (
    <main className="projector slides">
      <title>{`${board.name} · Slides`}</title>
      <header aria-live="polite">
        <div>
          <h1>{board.name}</h1>
          <h2 className="status">{slide.title}</h2>
          {slide.aside && <small>{slide.aside}</small>}
        </div>
      </header>
      <div className="slide" tabIndex={0} role="group" aria-label={slide.title}>
        {slide.body}
      </div>
      <footer className="row spread lectern">
        <span className="row">
          <Link href={`/class/${board.id}/debrief`}>Payouts and data</Link>
          {names.toggle}
        </span>
        {slide.isReplay && (
          <SelectField
            label="Group to replay"
            value={`${picked}`}
            onChange={(to) => {
              setPicked(Number(to));
              setAt(overview.length);
            }}
            options={trials.map((each, index) => [
              `${index}`,
              `${nameOf(each)}: ${percent(efficiencies[index]!)}`,
            ])}
          />
        )}
        <span className="row">
          {at + 1} of {slides.length}
          <button disabled={at === 0} onClick={() => turn(-1)}>
            Back
          </button>
          <button className="primary" disabled={at === slides.length - 1} onClick={() => turn(1)}>
            Next
          </button>
        </span>
      </footer>
    </main>
  );
}
