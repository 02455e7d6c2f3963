import { spend } from "../../common/effort.ts";
import { Scratch } from "../../common/scratch.ts";
import { type Bids, NONE } from "./bids.ts";

const PASSES = 2;
const priceMemory = new Scratch();

/**
 * A good allocation, found quickly: each of the first `count` choosers in turn takes her best clause against
 * the others'. It is left in `chosen`, and its welfare is returned. `xor` bids take no part.
 */
export function localSearch(bids: Bids, choosers: readonly number[], count: number): number {
  const { items, reserve, chosen } = bids;
  const prices = priceMemory.floats(items);
  for (let turn = 0; turn < PASSES * count; turn++) {
    const agent = choosers[turn % count];
    chosen[agent] = NONE;
    for (let item = 0; item < items; item++) prices[item] = reserve[item];
    for (let other = 0; other < count; other++) {
      if (chosen[choosers[other]] !== NONE) bids.raise(prices, chosen[choosers[other]]);
    }
    if (!bids.whole[agent]) chosen[agent] = bids.favourite(agent, prices, 0);
    if (chosen[agent] !== NONE) bids.raise(prices, chosen[agent]);
  }
  spend(3 * PASSES * count * count * items);
  let welfare = 0;
  for (let item = 0; item < items; item++) welfare += prices[item];
  return welfare;
}
