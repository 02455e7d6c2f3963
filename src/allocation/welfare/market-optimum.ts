import type { Market } from "../../market/market.ts";
import { toleranceAmong } from "../../market/tolerance.ts";
import type { Valuation } from "../../market/valuation.ts";
import { welfareBound } from "./optimum.ts";
import { allocateUnits } from "./units.ts";

/** The optimal welfare at a profile of a market; or where that is out of reach, a proven upper bound on it. */
export function optimumAt(
  market: Market,
  profile: readonly Valuation[],
): { welfare: number; exact: boolean } {
  const { items, supply, agents } = market;
  const tolerance = toleranceAmong(market, profile);
  if (!supply) return welfareBound(profile, items, tolerance);
  return { welfare: allocateUnits(profile, items, tolerance, { supply, agents }).welfare, exact: true };
}
