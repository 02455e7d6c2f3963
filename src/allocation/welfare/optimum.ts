import { OutOfReach } from "../../common/errors.ts";
import { countOf } from "../../common/wording.ts";
import type { Bundle } from "../../market/bundle.ts";
import type { Agent } from "../../market/market.ts";
import type { Valuation } from "../../market/valuation.ts";
import { type Allocation, Bids } from "./bids.ts";
import { chooseBySearch } from "./clause-search.ts";
import { allocateBySorting } from "./identical.ts";
import { chooseBySolver } from "./integer-program.ts";
import { chooseByMatching } from "./matching.ts";
import { priceBound } from "./price-bound.ts";
import { type Route, routeFor, shapeOf, widestShape } from "./shape.ts";
import { chooseBySubsets } from "./subset-table.ts";

export type { Allocation };

const bids = new Bids();

/**
 * An allocation of `items` within `tolerance` of the greatest welfare. An item goes only to an agent whose
 * winning clause values it. Ties go to the earliest agent and her earliest clause, where the route allows.
 */
export function optimalAllocation(
  valuations: readonly Valuation[],
  items: Bundle,
  tolerance: number,
): Allocation {
  const route = routeFor(shapeOf(valuations, items.length));
  const allocation = route && allocateBy(route, valuations, items, tolerance);
  if (allocation) return allocation;
  const size = `${countOf(items.length, "item")} among ${countOf(valuations.length, "agent")}`;
  const cause = route ? "the solver reached its limit of nodes" : "their valuations have too many clauses";
  throw new OutOfReach(`The optimal allocation of ${size} is out of reach: ${cause}. Use a smaller market.`);
}

/** Whatever types these agents draw. */
export function optimumInReach(agents: readonly Agent[], items: Bundle): boolean {
  const forms = agents.map(({ prior }) => prior.components);
  return routeFor(widestShape(forms, items.length)) !== undefined;
}

/** The optimal welfare where it is in reach, and otherwise a proven upper bound on it. */
export function welfareBound(
  valuations: readonly Valuation[],
  items: Bundle,
  tolerance: number,
): { welfare: number; exact: boolean } {
  const route = routeFor(shapeOf(valuations, items.length));
  const allocation = route && allocateBy(route, valuations, items, tolerance);
  if (allocation) return { welfare: allocation.welfare, exact: true };
  return { welfare: priceBound(bids.read(valuations, items)), exact: false };
}

/** Takes a given route, which must suit the valuations. Only the solver can fail to finish. */
export function allocateBy(
  route: Route,
  valuations: readonly Valuation[],
  items: Bundle,
  tolerance: number,
): Allocation | undefined {
  if (route === "sorting") return allocateBySorting(valuations, items);
  bids.read(valuations, items);
  if (route === "clauses") chooseBySearch(bids, tolerance);
  else if (route === "matching") chooseByMatching(bids, tolerance);
  else if (route === "subsets") chooseBySubsets(bids, tolerance);
  else if (route === "solver" && !chooseBySolver(bids)) return undefined;
  return bids.award();
}
