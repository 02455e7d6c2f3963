import { spend } from "../../common/effort.ts";
import { InputError } from "../../common/errors.ts";
import { Scratch } from "../../common/scratch.ts";
import type { Bundle } from "../../market/bundle.ts";
import type { Valuation } from "../../market/valuation.ts";
import { type Allocation, Bids, NONE } from "./bids.ts";

/** The optimum is at most this many times the greedy welfare. The proof is in docs/mechanisms.md. */
export const GREEDY_FACTOR = 2;

const bids = new Bids();
const priceMemory = new Scratch();

/**
 * Each agent in turn takes the bundle that she likes best at the current prices, from whoever holds its items,
 * and their prices rise to her clause's amounts.
 */
export function greedyAllocation(
  valuations: readonly Valuation[],
  items: Bundle,
  tolerance: number,
): Allocation {
  bids.read(valuations, items);
  const prices = priceMemory.floats(items.length).fill(0, 0, items.length);
  for (let agent = 0; agent < bids.agents; agent++) {
    if (bids.whole[agent]) {
      throw new InputError("The greedy allocation has no guarantee for `xor` valuations. Use the exact one.");
    }
    bids.chosen[agent] = bids.favourite(agent, prices, tolerance / bids.agents);
    if (bids.chosen[agent] !== NONE) bids.raise(prices, bids.chosen[agent]);
  }
  spend(3 * bids.firstEntry[bids.firstClause[bids.agents]]);
  return bids.award();
}
