// The library's functions as users' code gets them. Built-in mechanisms call the plain ones.
import { type Allocation, optimalAllocation as optimum } from "../../../allocation/welfare/optimum.ts";
import { allocateUnits, type UnitMarket } from "../../../allocation/welfare/units.ts";
import { type Bundle, bundleOf } from "../../../market/bundle.ts";
import type { Valuation } from "../../../market/valuation.ts";
import { kindOf } from "../../../market/valuations/index.ts";
import { withStrongBalance as balanced } from "../../../mechanisms/general/strong-balance.ts";
import { isolatedInner } from "./mechanism.ts";

/**
 * An allocation of `items`, in any order, within `tolerance` of the greatest welfare. An item goes only to an
 * agent whose winning clause values it. Ties go to the earliest agent and her earliest clause, where they can.
 * With `units`, such as the market itself, it has `amounts` too.
 */
export function optimalAllocation(
  valuations: readonly Valuation[],
  items: Bundle,
  tolerance: number,
  units: Partial<UnitMarket> = {},
): Allocation & { amounts?: number[][] } {
  const goods = bundleOf(items);
  const { supply, agents } = units;
  if (supply)
    return allocateUnits(valuations, goods, tolerance, {
      supply,
      agents: agents?.length === valuations.length ? agents : undefined,
    });
  if (valuations.some((valuation) => kindOf(valuation).perUnit))
    throw new Error("optimalAllocation needs the market as its fourth argument, to allocate units");
  const { bundles, welfare } = optimum(valuations, goods, tolerance);
  return { bundles: bundles.map((bundle) => bundle.slice()), welfare };
}

/**
 * From weak to strong budget balance: one agent, drawn at random, is left out with her items, and gets the
 * surplus of running the mechanism on the rest. The result takes the inner mechanism's options.
 */
export const withStrongBalance: typeof balanced = (inner, settings) =>
  balanced(isolatedInner(inner), settings);
