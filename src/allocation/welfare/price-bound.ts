import { spend } from "../../common/effort.ts";
import { type Bids, NONE } from "./bids.ts";

const ROUNDS = 100;
/** Rounds without a better bound, after which the steps are halved. */
const PATIENCE = 4;

/**
 * An upper bound on welfare. At any prices of 0 or more, an allocation's welfare is what its items cost plus
 * the agents' surpluses: so at most the sum of all prices plus each agent's best surplus. Every round is thus
 * a proof, and moving prices with excess demand only tightens it.
 */
export function priceBound(bids: Bids): number {
  const { items, item, amount, firstEntry, reserve } = bids;
  const clauses = bids.firstClause[bids.agents];
  // Prices stay at or above the reserves, so that additive agents have no surplus.
  const prices = new Float64Array(items);
  for (let clause = 0; clause < clauses; clause++) bids.raise(prices, clause);
  const excess = new Float64Array(items);
  let lowest = Infinity;
  let ambition = 0.2;
  for (let round = 0, stalled = 0; round < ROUNDS; round++) {
    spend(3 * firstEntry[clauses] + 10 * (clauses + items));
    let bound = 0;
    for (let at = 0; at < items; at++) bound += prices[at];
    excess.fill(-1);
    for (let agent = 0; agent < bids.agents; agent++) {
      const clause = bids.chooses(agent) ? bids.favourite(agent, prices, 0) : NONE;
      if (clause === NONE) continue;
      bound += bids.surplus(agent, clause, prices);
      for (let entry = firstEntry[clause]; entry < firstEntry[clause + 1]; entry++) {
        if (bids.whole[agent] || amount[entry] > prices[item[entry]]) excess[item[entry]]++;
      }
    }
    stalled = bound < lowest ? 0 : stalled + 1;
    lowest = Math.min(lowest, bound);
    if (stalled > 0 && stalled % PATIENCE === 0) ambition /= 2;
    let norm = 0;
    for (let at = 0; at < items; at++)
      if (excess[at] > 0 || prices[at] > reserve[at]) norm += excess[at] ** 2;
    if (norm === 0) break;
    const step = (ambition * lowest) / norm;
    for (let at = 0; at < items; at++) prices[at] = Math.max(reserve[at], prices[at] + step * excess[at]);
  }
  return lowest;
}
