import type { Market } from "../../market/market.ts";
import type { Coalition, Move, Rivals } from "../../results/evidence.ts";
import { SEARCH } from "../../results/scenario.ts";
import type { Play, Witness } from "../../results/witness.ts";
import { withLegalNumbers } from "../../search/script.ts";
import { describeScript, TRUTHFULLY } from "../../search/script-wording.ts";

function describeMove(market: Market, move: Move): string {
  return "strategy" in move ? move.label : describeScript(withLegalNumbers(move, market.reports), market);
}

export function describeMoves(
  market: Market,
  moves: readonly Move[],
  { partner }: Coalition,
  partnerId?: string,
): NonNullable<Witness["deviation"]> {
  const [own, last] = [describeMove(market, moves[0]), describeMove(market, moves[moves.length - 1])];
  const strategy = "strategy" in moves[0] ? moves[0].strategy : SEARCH;
  if (partner === undefined) return { strategy, description: own };
  if (partner !== "shill") return { strategy, description: `${own}, with ${partnerId} ${last}` };
  // What a shill's script leaves out is answered as the first buyer would.
  const shill = last === TRUTHFULLY ? `answering as ${market.agents[0].id} does` : last;
  const herself = moves.length > 1 && own !== TRUTHFULLY ? `, and herself ${own}` : "";
  return { strategy, description: `adding a shill, ${shill}${herself}` };
}

export function describeRivals(market: Market, rivals: Rivals | undefined): Play["rivals"] {
  return rivals?.map(({ agent, move }) => ({
    agent: market.agents[agent].id,
    description: describeMove(market, move),
  }));
}
