// The library's functions as users' code gets them. Built-in mechanisms call the plain ones.
import { type Allocation, optimalAllocation as optimum } from "../../../allocation/welfare/optimum.ts";
import { type Bundle, bundleOf } from "../../../market/bundle.ts";
import type { Valuation } from "../../../market/valuation.ts";
import { withStrongBalance as balanced } from "../../../mechanisms/general/strong-balance.ts";
import { isolatedInner } from "./mechanism.ts";

/**
 * An allocation of `items`, in any order, within `tolerance` of the greatest welfare. An item goes only to an
 * agent whose winning clause values it. Ties go to the earliest agent and her earliest clause, where they can.
 */
export function optimalAllocation(
  valuations: readonly Valuation[],
  items: Bundle,
  tolerance: number,
): Allocation {
  const { bundles, welfare } = optimum(valuations, bundleOf(items), tolerance);
  return { bundles: bundles.map((bundle) => bundle.slice()), welfare };
}

/**
 * From weak to strong budget balance: one agent, drawn at random, is left out with her items, and gets the
 * surplus of running the mechanism on the rest. The result takes the inner mechanism's options.
 */
export const withStrongBalance: typeof balanced = (inner, settings) =>
  balanced(isolatedInner(inner), settings);
