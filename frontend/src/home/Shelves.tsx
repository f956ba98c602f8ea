import { Choice } from "../ui/inputs";

export type Shelf = "current" | "archived";

interface Props {
  label: string;
  of: { archived?: boolean | null }[];
  shelf: Shelf;
  onChange: (shelf: Shelf) => void;
}

/** It appears once something has been archived. */
export const Shelves = ({ label, of: rows, shelf, onChange }: Props) =>
  (shelf === "archived" || rows.some(({ archived }) => archived)) && (
    <Choice
      segments
      label={label}
      value={shelf}
      onChange={onChange}
      options={[
        ["current", "Current"],
        ["archived", "Archived"],
      ]}
    />
  );
