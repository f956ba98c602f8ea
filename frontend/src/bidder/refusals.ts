import type { Review } from "../api/types";
import { inPlainWords } from "../ui/format";
import { askedIn, finestIn, reaches, type Side } from "../ui/sides";

const ABOUT_THE_AMOUNT = /needs at (least|most)|cannot fall by/;

/** Why the bid at `index` is refused. Amounts are put as the reader writes them. */
export function refusalOf(
  review: Review,
  index: number,
  amount: string,
  side: Side,
  money: (amount: string) => string,
): string | undefined {
  const problem = review.problems.find((each) => each.index === index);
  const [asked, finest] = [askedIn(review.bids[index]), finestIn(review.bids[index])];
  if (!problem) return undefined;
  if (!asked || reaches(side, amount, asked) || !ABOUT_THE_AMOUNT.test(problem.detail)) {
    return inPlainWords(problem.detail);
  }
  const fine = finest ? `, or ${money(finest)} as a fine bid` : "";
  return `This needs at ${side.buys ? "most" : "least"} ${money(asked)}${fine}.`;
}
