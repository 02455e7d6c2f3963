// Truthful answers where she holds, or is offered, units or fractions.
import { spend } from "../../common/effort.ts";
import {
  type Bundle,
  compareBundles,
  firstItems,
  NOTHING,
  subsets,
  union,
  without,
} from "../../market/bundle.ts";
import { combined, type Holding } from "../../market/holding.ts";
import type { Valuation } from "../../market/valuation.ts";
import type { Lot } from "./menu.ts";

/** Past this, she takes one lot after another while that gains, which is best where each is one unit. */
const FEW_LOTS = 8;

/** The positions of the lots that she takes. On a tie a buyer takes the fewest, and a seller sells the most. */
export function lotsInAmounts(
  valuation: Valuation,
  lots: readonly Lot[],
  held: Holding,
  sign: 1 | -1,
  tolerance: number,
): Bundle {
  const utilityOf = (taken: Bundle) => {
    const { items, amounts } = taken.reduce((sofar, at) => combined(sofar, lots[at], sign), held);
    spend(300 * (1 + taken.length));
    return valuation.value(items, amounts) - sign * taken.reduce((sum, at) => sum + lots[at].price, 0);
  };
  const bestOf = (answers: Bundle[]) =>
    answers
      .sort((a, b) => sign * (a.length - b.length) || compareBundles(a, b))
      .map((taken) => ({ taken, utility: utilityOf(taken) }))
      .reduce((best, other) => (other.utility > best.utility + tolerance ? other : best)).taken;
  const all = firstItems(lots.length);
  if (lots.length <= FEW_LOTS) return bestOf(subsets(all));
  for (let taken = NOTHING; ; ) {
    const next = bestOf([taken, ...without(all, taken).map((at) => union(taken, [at]))]);
    if (next === taken) return taken;
    taken = next;
  }
}
