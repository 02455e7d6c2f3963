// Sample sizes are planned from what a run should cost, never from a clock, so that results repeat.
import type { Market } from "../market/market.ts";
import type { AnyMechanism } from "./mechanism.ts";

function sorting({ agents }: Market): number {
  return agents.length * Math.log2(agents.length + 1);
}

/** For a mechanism that has been tuned, and whose heavy steps count their own effort. */
export function tunedCost(market: Market): number {
  return 150 + 6 * sorting(market);
}

/** Code written for clarity makes arrays and objects freely, and more of them when it handles bundles. */
function plainCost(market: Market): number {
  const oneNumber = market.agents.every(({ prior }) => prior.oneNumber);
  return 500 + (oneNumber || market.items.length === 1 ? 120 : 2500) * sorting(market);
}

export function costOf(mechanism: AnyMechanism, market: Market): number {
  const stated = mechanism.cost?.(market) ?? Number.NaN;
  return Math.ceil(stated >= 100 && Number.isFinite(stated) ? stated : plainCost(market));
}
