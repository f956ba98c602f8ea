import type { Rules } from "../api/types";
import { Choice } from "../ui/inputs";

export type Direction = Rules["direction"];

export const DirectionField = (props: { value: Direction; onChange: (to: Direction) => void }) => (
  <Choice
    label="Do you sell or buy?"
    {...props}
    options={[
      ["sell", "I sell", "The greatest revenue wins."],
      ["buy", "I buy", "The least cost wins."],
    ]}
  />
);
