/** Rules as an auctioneer thinks of them. */
import type { Rules } from "../api/types";
import type { Option } from "../ui/inputs";

export const ACTIVITY = {
  Strict: { activity_shares: ["0.8", "0.95"], waivers: 3 },
  Gentle: { activity_shares: ["0.5"], waivers: 5 },
  Off: { activity_shares: ["0"], waivers: 0 },
};

export const ACTIVITY_OPTIONS: Option<keyof typeof ACTIVITY>[] = [
  [
    "Strict",
    "Strict",
    "Bidders must stay active on 80% of what they want, and later 95%. Each may slip three times.",
  ],
  ["Gentle", "Gentle", "Bidders must stay active on half of it. Each may slip five times."],
  ["Off", "Off", "Anyone can bid on anything in any round, so some may wait until the end."],
];

export function activityOf({ activity_shares: shares, waivers }: Rules) {
  if (!shares.some(Number)) return "Off";
  const fits = (name: "Strict" | "Gentle") =>
    ACTIVITY[name].waivers === waivers &&
    ACTIVITY[name].activity_shares.join() === shares.map(Number).join();
  return (["Strict", "Gentle"] as const).find(fits) ?? "Custom";
}

export const DISCLOSURES: Option<Rules["disclosure"]>[] = [
  [
    "anonymous",
    "When the auction closes",
    "After live rounds, everyone then also sees the losing bids.",
  ],
  [
    "confidential",
    "Only when you release the record",
    "Until then nobody learns who won what, or any losing bid.",
  ],
  ["open", "After every round", "Everyone sees all names and all bids."],
];

export const paymentsFor = (direction: Rules["direction"]): Option<Rules["payment"]>[] => [
  [
    "pay-as-bid",
    direction === "buy" ? "Winners are paid their bids" : "Winners pay their bids",
    "The usual rule.",
  ],
  ["core", "Core prices", "The best for the winners that no group of losers has offered to beat."],
  [
    "vcg",
    "VCG prices",
    `Bidding one's true value is best, but ${direction === "buy" ? "the cost can be high" : "revenue can be low"}.`,
  ],
];
