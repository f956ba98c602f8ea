import type { Schemas } from "../api/types";
import { Check, SelectField } from "../ui/inputs";
import { NumberField } from "../ui/numbers";
import { Notice } from "../ui/parts";
import type { Game } from "./games";

interface Props {
  game: Game;
  isFirst: boolean;
  onChange: (game: Game) => void;
}

const numberIn = (typed: string | null) => (typed === null ? null : Number(typed));

export function GameFields({ game, isFirst, onChange }: Props) {
  const { format = "rounds", preset = "classroom", ...more } = game.treatment ?? {};
  const { packages = true, payment = "pay-as-bid", max_priority } = more;
  const change = (changes: Partial<Game>) => onChange({ ...game, ...changes });
  const treat = (changes: Schemas["Treatment"]) =>
    change({ treatment: { ...game.treatment, ...changes } });
  const flag = (key: "same_values" | "rotate" | "reshuffle") => ({
    checked: !!game[key],
    onChange: (checked: boolean) => change({ [key]: checked }),
  });
  return (
    <>
      <div className="fields narrow">
        <SelectField
          label="Format"
          value={format}
          onChange={(to) => treat({ format: to, payment: "pay-as-bid" })}
          options={[
            ["rounds", "Live rounds"],
            ["sealed", "Sealed bids"],
          ]}
        />
        {format === "rounds" ? (
          <SelectField
            label="Increments"
            value={preset}
            onChange={(to) => treat({ preset: to })}
            options={[
              ["classroom", "Large: fewer rounds"],
              ["default", "Small: more efficient"],
            ]}
          />
        ) : (
          <SelectField
            label="Payment rule"
            value={payment}
            onChange={(to) => treat({ payment: to })}
            options={[
              ["pay-as-bid", "Pay as bid"],
              ["vcg", "VCG"],
              ["core", "Core"],
            ]}
          />
        )}
        <NumberField
          label="Round length, seconds"
          hint="It ends early once all are done. Empty for no clock."
          decimals={1}
          start={game.round_seconds}
          onChange={(to) => change({ round_seconds: numberIn(to) })}
        />
        {format === "rounds" && (
          <NumberField
            label="Rounds, at most"
            hint="Empty for no limit."
            start={game.most_rounds}
            onChange={(to) => change({ most_rounds: numberIn(to) })}
          />
        )}
        {packages && (
          <NumberField
            label="Cap on ranked packages"
            hint="Empty for no cap."
            start={max_priority}
            onChange={(to) => treat({ max_priority: numberIn(to) })}
          />
        )}
      </div>
      <div className="row days">
        <Check
          label="Allow package bids"
          checked={packages}
          onChange={(to) => treat({ packages: to })}
        />
        {!isFirst && (
          <>
            <Check label="Same values as the last auction" {...flag("same_values")} />
            <Check label="Rotate roles" {...flag("rotate")} />
            <Check label="Reshuffle groups" {...flag("reshuffle")} />
          </>
        )}
      </div>
      {!isFirst && game.same_values && game.rotate && (
        <Notice tone="warn">Each student will know the values of the role that it has left.</Notice>
      )}
    </>
  );
}
