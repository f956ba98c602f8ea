import Big from "big.js";
import type { Rules } from "../api/types";

/** The next round figure about one increment away, or `asked` if that lies on the way. */
export function stepped(
  amount: string,
  by: 1 | -1,
  asked: string | undefined,
  rules: Rules,
): string {
  const increment = Math.max(
    Number(rules.min_increment),
    (Number(amount) * Number(rules.increment_percent)) / 100,
  );
  const power = 10 ** Math.floor(Math.log10(increment));
  const step = Big(
    ([5, 2, 1].find((factor) => factor * power <= increment * 1.0001)! * power).toFixed(
      rules.decimals,
    ),
  );
  const next = Big(amount)
    .div(step)
    .round(0, by > 0 ? Big.roundDown : Big.roundUp)
    .plus(by)
    .times(step);
  const passes = asked && Big(asked).cmp(amount) === by && next.cmp(asked) === by;
  return passes ? asked : (next.gt(0) ? next : Big(amount)).toFixed(rules.decimals);
}
