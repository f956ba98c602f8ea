import type { Schemas } from "../api/types";
import { NumberField } from "../ui/numbers";

export type PayoutTerms = Partial<Schemas["PayoutBody"]>;

export const PayoutFields = (props: {
  terms: PayoutTerms;
  onChange: (changes: PayoutTerms) => void;
}) => (
  <>
    <NumberField
      label="Conversion rate"
      required
      decimals={6}
      start={props.terms.conversion_rate}
      onChange={(to) => to && props.onChange({ conversion_rate: to })}
    />
    <NumberField
      label="Show-up fee"
      required
      decimals={2}
      start={props.terms.show_up_fee}
      onChange={(to) => to && props.onChange({ show_up_fee: to })}
    />
  </>
);
