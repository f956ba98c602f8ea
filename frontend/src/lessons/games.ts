import type { Schemas } from "../api/types";
import { count } from "../ui/format";

export type Game = Schemas["Game"];

export const NEW_GAME: Game = {
  treatment: { format: "rounds", packages: true },
  round_seconds: 60,
};

export function describe(game: Game): string {
  const {
    format,
    packages = true,
    max_priority: cap,
    payment = "pay-as-bid",
  } = game.treatment ?? {};
  const isSealed = format === "sealed";
  return [
    isSealed ? "Sealed bids" : "Live rounds",
    !packages || cap === 0 ? "single items" : cap ? count(cap, "ranked package") : "packages",
    payment !== "pay-as-bid" && `${payment === "vcg" ? "VCG" : payment} payments`,
    game.round_seconds && `${count(game.round_seconds, "second")}${isSealed ? "" : " a round"}`,
    !isSealed && game.most_rounds && `${count(game.most_rounds, "round")} at most`,
    game.same_values && "same values",
    game.rotate && "roles rotate",
    game.reshuffle && "new groups",
  ]
    .filter(Boolean)
    .join(", ");
}
