import type { Auction, Review } from "../api/types";
import { inPlainWords } from "../ui/format";
import { askedIn, finestIn, reaches, type Side } from "../ui/sides";

import { inUnits } from "./Activity";
import type { Line } from "./lines";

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
  return `${side.buys ? "You can ask at most" : "This needs at least"} ${money(asked)}${fine}.`;
}

export const keptToDrop = (lines: Line[], review: Review) =>
  lines.filter((_, at) => review.bids[at]?.must_drop);

/** Why the bids are refused as a whole, if they are. */
export function sheetRefusal(auction: Auction, review: Review): string | undefined {
  const problem = review.problems.find(({ index }) => index === null);
  if (problem?.rule !== "M7") return problem && `${inPlainWords(problem.detail)}.`;
  const { eligibility, first_eligibility: first, standing } = auction.you!;
  if (problem.detail.includes("first eligibility")) {
    return `Your bids may cover ${inUnits(auction, first!)} at most, counting earlier ones that can still win. Drop those to make room.`;
  }
  const counting = standing.length ? ", counting those that you are winning" : "";
  return `Your eligibility lets you bid on ${inUnits(auction, eligibility)} at once${counting}. This is more.`;
}
