import { useState } from "react";
import type { Schemas } from "../api/types";
import { inPlainWords, sentence } from "../ui/format";
import { TextField } from "../ui/inputs";
import { Notice, Problem } from "../ui/parts";
import type { Answer } from "./useReading";

type Finding = Schemas["Finding"];
type OnAnswer = (answer: Answer) => void;

const QUESTIONS_SHOWN = 5;

const statement = ({ place, text }: Finding) => (place ? `${place}: ${text}` : text);

/** Why the reader stopped: what only the file can mend, and what a button can settle. */
export function Questions({ findings, onAnswer }: { findings: Finding[]; onAnswer: OnAnswer }) {
  const faults = findings.filter((finding) => !finding.choices.length);
  const questions = findings.filter((finding) => finding.choices.length);
  return (
    <>
      {faults.length > 0 && <Problem text={` ${faults.map(statement).join("\n")}`} />}
      {questions.slice(0, QUESTIONS_SHOWN).map((question) => (
        <Remark key={statement(question)} finding={question} onAnswer={onAnswer} isQuestion />
      ))}
      {questions.length > QUESTIONS_SHOWN && (
        <small>{questions.length - QUESTIONS_SHOWN} more questions follow these.</small>
      )}
    </>
  );
}

export function Remark(props: {
  finding: Finding;
  onAnswer: OnAnswer;
  isQuestion?: boolean;
  isOpen?: boolean;
}) {
  const { finding, onAnswer, isQuestion, isOpen } = props;
  const choices = (
    <div className="row bottom choices">
      {finding.choices.map((choice) => (
        <ChoiceButton key={choice.label} choice={choice} onAnswer={onAnswer} />
      ))}
    </div>
  );
  return (
    <Notice tone={isQuestion || (isOpen && finding.choices.length) ? "warn" : "plain"}>
      <div className="stack tight" role="group" aria-label={statement(finding)}>
        <small>{finding.place}</small>
        <p>{inPlainWords(finding.text)}.</p>
        {isQuestion || isOpen
          ? choices
          : finding.choices.length > 0 && (
              <details>
                <summary>That is not right</summary>
                {choices}
              </details>
            )}
      </div>
    </Notice>
  );
}

function ChoiceButton({ choice, onAnswer }: { choice: Schemas["Choice"]; onAnswer: OnAnswer }) {
  const [typed, setTyped] = useState("");
  const ending = typed.trim();
  if (!choice.blank) {
    return (
      <button type="button" onClick={() => onAnswer(choice)}>
        {sentence(choice.label)}
      </button>
    );
  }
  const answer = () =>
    onAnswer({
      label: `${choice.label}: ${ending}`,
      settings: choice.settings.map((setting, at) =>
        at === choice.settings.length - 1 ? { ...setting, value: setting.value + ending } : setting,
      ),
    });
  return (
    <div className="row bottom nowrap typed-choice">
      <TextField
        label={sentence(choice.label)}
        value={typed}
        onChange={setTyped}
        onKeyDown={(event) => {
          if (event.key !== "Enter") return;
          // Enter would otherwise submit the form round the upload.
          event.preventDefault();
          if (ending) answer();
        }}
      />
      <button type="button" disabled={!ending} onClick={answer}>
        Use this
      </button>
    </div>
  );
}
