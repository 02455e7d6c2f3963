import { subsets, without } from "../../../market/bundle.ts";
import type { Market } from "../../../market/market.ts";
import type { ComponentSpec } from "../../../market/spec.ts";
import { Valuation } from "../../../market/valuation.ts";
import { kindOf } from "../../../market/valuations/index.ts";
import { rangeOf } from "../../../numerics/distributions/distribution.ts";

/** Splits of a bid, times the bids that value each half, over one agent's type. */
const MOST_STEPS = 2e7;
const LARGEST_BID = 16;

/** Whether every type in the priors can be shown to be subadditive. Clauses that add up always are. */
export function surelySubadditive({ agents, tolerance }: Market): boolean {
  return agents.every(({ prior }) =>
    prior.components.every(
      (component) => !kindOf(component).whole || noBidBeatsItsParts(component, tolerance),
    ),
  );
}

/**
 * An `xor` valuation is subadditive exactly when no bid is worth more than the two halves of any split of it.
 * Bids are drawn independently, so the worst case has that bid at its highest and the others at their lowest.
 */
function noBidBeatsItsParts({ kind, bundles, numbers }: ComponentSpec, tolerance: number): boolean {
  const ranges = numbers.map(rangeOf);
  const lowest = new Valuation(
    kind,
    bundles,
    ranges.map(([low]) => low),
  );
  let steps = 0;
  return bundles.every((bundle, bid) => {
    const needed = ranges[bid][1] - tolerance;
    if (bundle.length < 2 || bundle.some((item) => lowest.value([item]) >= needed)) return true;
    steps += 2 ** bundle.length * bundles.length;
    if (bundle.length > LARGEST_BID || steps > MOST_STEPS) return false;
    return subsets(bundle.slice(1)).every(
      (half) => half.length === 0 || lowest.value(half) + lowest.value(without(bundle, half)) >= needed,
    );
  });
}
