/** Three steps before a student's first bid. Each ends in a question that must be got right. */
import { useState, type ReactNode } from "react";
import { api } from "../api/client";
import { useAction } from "../api/hooks";
import { remember } from "../api/storage";
import type { Schemas } from "../api/types";
import { written } from "../ui/amounts";
import { Choice } from "../ui/inputs";
import { Page } from "../ui/Page";
import { Card, Form, Notice, Problem } from "../ui/parts";

/** Whoever has passed once in this browser is not asked again before each game of practice. */
export const INTRODUCED = "introduced";

const STEPS = [
  {
    title: "Your aim is profit",
    text: "Each lot has a value to you, which only you know. Your profit is the value of what you win, less what you pay. If you win nothing, you pay nothing.",
    question: "A lot is worth 20 to you. You win it and pay 14. What is your profit?",
    answers: ["20", "14", "6"],
    right: "6",
    hint: "Take what you pay away from what the lot is worth to you.",
  },
  {
    title: "Winning can lose you money",
    text: "Some lots are worth more to you together than apart. A bid that wins binds you, even if you win nothing else.",
    question:
      "A and B are worth 30 to you together, and nothing apart. You win only A, and pay 12. What do you make?",
    answers: ["A profit of 18", "A loss of 12", "Nothing"],
    right: "A loss of 12",
    hint: "Without B, lot A is worth nothing to you, and you still pay for it.",
  },
  {
    title: "The highest total wins",
    text: "In some auctions you can bid on a package of lots, which you win whole or not at all. The seller takes the bids that add up to the most, and sells no lot twice.",
    question: "Three bidders offer 14 for A, 13 for B, and 25 for the package of both. Who wins?",
    answers: ["The package", "The two single bids"],
    right: "The two single bids",
    hint: "Add up the two single bids, and compare that with the package.",
  },
];

interface Props {
  token: string;
  student: Schemas["StudentView"];
  onPassed: () => void;
  children: ReactNode;
}

export function Introduction({ token, student, onPassed, children }: Props) {
  const [at, setAt] = useState(0);
  const [answer, setAnswer] = useState("");
  const [wrong, setWrong] = useState<string[]>([]);
  const { run, busy, error } = useAction();
  const [step, isLast, given] = [STEPS[at]!, at === STEPS.length - 1, `${at} ${answer}`];
  const pass = async () => {
    await api(token).PUT("/api/student/ready", { body: { mistakes: wrong.length } });
    remember(INTRODUCED, true);
    onPassed();
  };
  const check = () => {
    if (answer !== step.right) return setWrong([...new Set([...wrong, given])]);
    if (isLast) return run(pass);
    setAt(at + 1);
    setAnswer("");
  };
  const { conversion_rate: rate, show_up_fee: fee } = student;
  const isPaid = at === 0 && !student.practising && Number(rate) > 0;
  return (
    <Page title={student.class_name} subtitle={`Step ${at + 1} of ${STEPS.length}`} look="narrow">
      {children}
      <Card title={step.title}>
        <p>{step.text}</p>
        {isPaid && (
          <p>
            Your payout is {written(fee)}, plus {written(rate)} for each point of profit. It never
            falls below {written(fee)}.
          </p>
        )}
        <Form onSubmit={check}>
          <Choice
            key={at}
            label={step.question}
            value={answer}
            onChange={setAnswer}
            options={step.answers.map((each) => [each, each])}
          />
          {wrong.includes(given) && <Notice tone="warn">Not quite. {step.hint}</Notice>}
          <Problem text={error} />
          <button className="primary large" disabled={busy || !answer}>
            {isLast ? "I'm ready" : "Next"}
          </button>
        </Form>
      </Card>
    </Page>
  );
}
