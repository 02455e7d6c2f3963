// Branch and bound over which items to request, when parcels may not arrive.
import { spend } from "../../common/effort.ts";
import { OutOfReach } from "../../common/errors.ts";
import { countOf } from "../../common/wording.ts";
import { type Bundle, compareBundles, NOTHING } from "../../market/bundle.ts";

export type Decision = "open" | "taken" | "left";

/** A request in the making. */
export interface Relaxation {
  /** The items in doubt, in the order in which to decide them. All start open. */
  readonly doubtful: readonly number[];
  /** The effort of one `bound`. */
  readonly cost: number;
  decide(position: number, decision: Decision): void;
  /** No completion has a higher expected utility. With nothing open, it is the expected utility. */
  bound(): number;
}

/** The effort that one request may take. */
export const REQUEST_BUDGET = 2e9;

export function outOfReach(items: number): OutOfReach {
  return new OutOfReach(
    `A buyer's best request is out of reach: she must weigh ${countOf(items, "item")} whose worth depends ` +
      "on which parcels arrive, and an approximate answer would not be truthful play. " +
      "Use fewer sellers, or fewer items in each buyer's valuation.",
  );
}

/** The best request so far. Ties go to the fewest items, then dictionary order. */
export class Incumbent {
  private readonly tolerance: number;
  bundle = NOTHING;
  utility = -Infinity;

  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  outdoes(utility: number): boolean {
    return utility < this.utility - this.tolerance;
  }

  consider(bundle: Bundle, utility: number): void {
    if (this.outdoes(utility)) return;
    if (utility > this.utility + this.tolerance || compareBundles(bundle, this.bundle) < 0)
      this.bundle = bundle;
    this.utility = Math.max(this.utility, utility);
  }
}

/** Which of the doubtful items to request. */
export function bestRequest(relaxation: Relaxation, tolerance: number): Bundle {
  if (relaxation.doubtful.length === 0) return NOTHING;
  const search: Search = { relaxation, best: new Incumbent(tolerance), taken: [], effort: 0 };
  branch(search, 0, Infinity);
  spend(search.effort);
  return search.best.bundle;
}

interface Search {
  readonly relaxation: Relaxation;
  readonly best: Incumbent;
  readonly taken: number[];
  effort: number;
}

/** For so few, the built-in sort costs as much as several bounds. */
function ascending(items: readonly number[]): Bundle {
  const sorted = items.slice();
  for (let next = 1; next < items.length; next++) {
    let at = next;
    for (; at > 0 && sorted[at - 1] > items[next]; at--) sorted[at] = sorted[at - 1];
    sorted[at] = items[next];
  }
  return sorted;
}

function branch(search: Search, position: number, bound: number): void {
  const { relaxation, best, taken } = search;
  const { doubtful } = relaxation;
  if (position === doubtful.length) {
    search.effort += 50 * taken.length;
    best.consider(ascending(taken), bound);
    return;
  }
  search.effort += 2 * relaxation.cost;
  if (search.effort > REQUEST_BUDGET) throw outOfReach(doubtful.length);
  relaxation.decide(position, "taken");
  const ifTaken = relaxation.bound();
  relaxation.decide(position, "left");
  const ifLeft = relaxation.bound();
  for (let turn = 0, take = ifTaken > ifLeft; turn < 2; turn++, take = !take) {
    if (best.outdoes(take ? ifTaken : ifLeft)) break;
    relaxation.decide(position, take ? "taken" : "left");
    if (take) taken.push(doubtful[position]);
    branch(search, position + 1, take ? ifTaken : ifLeft);
    if (take) taken.pop();
  }
  relaxation.decide(position, "open");
}
