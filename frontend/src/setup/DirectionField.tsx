import type { Rules } from "../api/types";
import { Check } from "../ui/parts";

export type Direction = Rules["direction"];

export function DirectionField(props: { value: Direction; onChange: (to: Direction) => void }) {
  const option = (direction: Direction, label: string, hint: string) => (
    <Check
      radioGroup="direction"
      label={label}
      hint={hint}
      checked={props.value === direction}
      onChange={() => props.onChange(direction)}
    />
  );
  return (
    <fieldset>
      <legend>Do you sell or buy?</legend>
      {option("sell", "I sell", "The greatest revenue wins.")}
      {option("buy", "I buy", "The least cost wins.")}
    </fieldset>
  );
}
