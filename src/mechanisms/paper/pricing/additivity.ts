// Whether an agent is additive goes by what her valuations mean, not by how they are written.
import { type Bundle, bundleOf, subsets } from "../../../market/bundle.ts";
import type { Agent, Market } from "../../../market/market.ts";
import type { ComponentSpec } from "../../../market/spec.ts";
import { toleranceAmong } from "../../../market/tolerance.ts";
import { clausesOf, type Valuation } from "../../../market/valuation.ts";
import { kindOf } from "../../../market/valuations/index.ts";
import { rangeOf } from "../../../numerics/distributions/distribution.ts";

/** Beyond these, only a valuation whose form shows it counts as additive. */
const MOST_TYPES_CHECKED = 4096;
const MOST_XOR_ITEMS = 10;

export function isAdditive({ prior, scope }: Agent, market: Market): boolean {
  if (scope.length <= 1 || prior.components.every((component) => hasAdditiveForm(component, scope)))
    return true;
  return (
    prior.size <= MOST_TYPES_CHECKED &&
    prior.types().every(({ type }) => addsUp(type, scope, toleranceAmong(market, [type])))
  );
}

/** One item matters, or one clause is at least every other on every item, whatever is drawn. */
function hasAdditiveForm(component: ComponentSpec, scope: Bundle): boolean {
  const { bundles, numbers } = component;
  const { additive, oneNumber, whole } = kindOf(component);
  if (additive || numbers.every((law) => rangeOf(law)[1] === 0)) return true;
  if (oneNumber) return (bundles[0] ?? scope).length <= 1;
  const clauses = clausesOf(component).map(({ items, amounts }) => {
    const ranges = items.map((item, i) => [item, rangeOf(amounts[whole ? 0 : i])] as const);
    return new Map(ranges.filter(([, [, high]]) => high > 0));
  });
  if (bundleOf(clauses.flatMap((clause) => [...clause.keys()])).length <= 1) return true;
  return (
    !whole &&
    clauses.some((best) =>
      clauses.every(
        (other) =>
          other === best || [...other].every(([item, [, high]]) => high <= (best.get(item)?.[0] ?? 0)),
      ),
    )
  );
}

function addsUp(type: Valuation, scope: Bundle, tolerance: number): boolean {
  // No XOS bundle is worth more than its items, so if the whole is worth as much, so is every part.
  const listed = bundleOf(type.bundles.flat());
  const { whole } = kindOf(type);
  if (whole && listed.length > MOST_XOR_ITEMS) return false;
  return (whole ? subsets(listed) : [scope]).every((bundle) => {
    const apart = bundle.reduce((sum, item) => sum + type.value([item]), 0);
    return Math.abs(type.value(bundle) - apart) <= tolerance;
  });
}
