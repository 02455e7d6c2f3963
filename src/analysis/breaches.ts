// The claims that a single outcome of truthful play can break.

import { directTradeBreach } from "../claims/direct-trade.ts";
import { spend } from "../common/effort.ts";
import type { Claim } from "../play/claims.ts";
import type { Game } from "../play/game.ts";

export const OUTCOME_CLAIMS = ["ex-post-ir", "wbb", "sbb", "dsbb"] as const satisfies Claim[];
export type OutcomeClaim = (typeof OUTCOME_CLAIMS)[number];

export function isOutcomeClaim(claim: Claim): claim is OutcomeClaim {
  return OUTCOME_CLAIMS.some((known) => known === claim);
}

/** How far the last run leaves an agent below the value of her endowment. */
export function lossOf(game: Game, agent: number): number {
  const { type, agent: known } = game.players[agent];
  return type.value(known.items) - game.utility(agent);
}

/** The size of the last run's breach of a budget claim, in money. Absent when there is none. */
export function budgetBreach(game: Game, claim: OutcomeClaim, negligible: number): number | undefined {
  const surplus = game.ledger.surplus();
  let size = claim === "wbb" ? -surplus : Math.abs(surplus);
  if (claim === "dsbb") {
    const { stray, money } = directTradeBreach(game.market, game.ledger);
    spend(500 + 150 * game.market.items.length);
    size = Math.max(size, money);
    if (stray.length > 0) return size > negligible ? size : 0;
  }
  return size > negligible ? size : undefined;
}
