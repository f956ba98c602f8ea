import { useState } from "react";
import type { Schemas } from "../api/types";
import { Check, SelectField, TextField } from "../ui/inputs";
import { Card, Form } from "../ui/parts";

interface Props {
  game: number;
  busy: boolean;
  /** While a game runs the form is out of sight, and keeps its settings for the next. */
  hidden: boolean;
  onPrepare: (game: Schemas["NewGame"]) => void;
}

export function NextGame({ game, busy, hidden, onPrepare }: Props) {
  const [format, setFormat] = useState<"rounds" | "sealed">("rounds");
  const [preset, setPreset] = useState<"classroom" | "default">("classroom");
  const [packages, setPackages] = useState(true);
  const [sameValues, setSameValues] = useState(false);
  const [cap, setCap] = useState("");
  const [seconds, setSeconds] = useState("60");
  const prepare = () =>
    onPrepare({
      treatment: { format, preset, packages, max_priority: cap ? Number(cap) : null },
      same_values: sameValues,
      round_seconds: seconds ? Number(seconds) : null,
    });
  if (hidden) return null;
  return (
    <Card title={`Auction ${game}`}>
      <Form onSubmit={prepare}>
        <div className="fields">
          <SelectField
            label="Format"
            value={format}
            onChange={setFormat}
            options={[
              ["rounds", "Live rounds"],
              ["sealed", "Sealed bids"],
            ]}
          />
          <TextField
            label="Round length, seconds"
            type="number"
            min={1}
            value={seconds}
            onChange={setSeconds}
            hint="A round ends early once all have submitted. Empty for no clock."
          />
          {format === "rounds" && (
            <SelectField
              label="Increments"
              value={preset}
              onChange={setPreset}
              options={[
                ["classroom", "Large: fewer rounds"],
                ["default", "Small: more efficient"],
              ]}
            />
          )}
          {packages && (
            <TextField
              label="Cap on ranked packages"
              type="number"
              min={1}
              hint="Empty for no cap."
              value={cap}
              onChange={setCap}
            />
          )}
          <Check label="Allow package bids" checked={packages} onChange={setPackages} />
          {game > 1 && (
            <Check
              label="Same values as the last auction"
              checked={sameValues}
              onChange={setSameValues}
            />
          )}
        </div>
        <div className="row">
          <button className="primary" disabled={busy}>
            Prepare auction {game}
          </button>
          <small>Students then see their values and instructions.</small>
        </div>
      </Form>
    </Card>
  );
}
