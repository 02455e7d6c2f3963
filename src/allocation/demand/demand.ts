import { type Bundle, compareBundles, NOTHING, union } from "../../market/bundle.ts";
import type { Valuation } from "../../market/valuation.ts";
import { toTerms } from "../../market/valuations/clauses.ts";
import { kindOf } from "../../market/valuations/index.ts";
import type { Delivery, Menu } from "./menu.ts";
import { clausesOver, lotsToBuy } from "./offers.ts";
import { unitRequest } from "./unit-request.ts";
import { xorRequest } from "./xor-request.ts";
import { xosRequest } from "./xos-request.ts";

/**
 * The bundle that maximises her expected utility, on top of what she holds. On a tie she takes the fewest
 * items, then the first in dictionary order.
 */
export function demand(valuation: Valuation, menu: Menu, tolerance: number): Bundle {
  const { items, prices, held, delivery } = menu;
  if (items.length === 0 || delivery?.chance === 0) return NOTHING;
  const { oneNumber, whole } = kindOf(valuation);
  let margin = tolerance;
  if (delivery && delivery.chance < 1) {
    const additive = !whole && !oneNumber && valuation.bundles.length <= 1;
    if (!additive && !inOneParcel(items, delivery.parcels))
      return uncertainDemand(valuation, menu, delivery, tolerance);
    // Here the chance only scales every bundle's gain.
    margin /= delivery.chance;
  }
  if (!whole && held.length === 0) {
    const mayBePaid = hasNegativePrice(menu);
    if (!oneNumber) {
      const bought = bestClause(valuation, menu, margin);
      return mayBePaid
        ? union(
            bought,
            items.filter((item) => prices[item] < -margin),
          )
        : bought;
    }
    if (!mayBePaid) return cheapestItem(valuation, menu, margin);
  }
  const lots = items.map((item) => ({ items: [item], price: prices[item] }));
  return lotsToBuy(valuation, lots, held, margin).map((at) => items[at]);
}

/** The paper's probabilistic demand query, answered exactly by the route that suits her valuation. */
function uncertainDemand(valuation: Valuation, menu: Menu, delivery: Delivery, tolerance: number): Bundle {
  const { oneNumber, whole } = kindOf(valuation);
  const usesOneItem = oneNumber || valuation.bundles.every((bundle) => bundle.length === 1);
  if (usesOneItem && !hasNegativePrice(menu)) return unitRequest(valuation, menu, delivery, tolerance);
  if (whole) return xorRequest(valuation, menu, delivery, tolerance);
  const sums = oneNumber ? toTerms(clausesOver(valuation, union(menu.items, menu.held))) : valuation;
  return xosRequest(sums, menu, delivery, tolerance);
}

function inOneParcel(items: Bundle, parcels: readonly number[]): boolean {
  for (let i = 1; i < items.length; i++) if (parcels[items[i]] !== parcels[items[0]]) return false;
  return true;
}

function hasNegativePrice({ items, prices }: Menu): boolean {
  for (let i = 0; i < items.length; i++) if (prices[items[i]] < 0) return true;
  return false;
}

function cheapestItem({ bundles, numbers }: Valuation, { items, prices }: Menu, tolerance: number): Bundle {
  let chosen = -1;
  let limit = numbers[0];
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (prices[item] >= limit - tolerance || (bundles.length > 0 && !bundles[0].includes(item))) continue;
    chosen = item;
    limit = prices[item];
  }
  return chosen < 0 ? NOTHING : [chosen];
}

const picked: number[] = [];

/** Under one clause she wants just the items worth more than their price. It leaves out those that she is paid to take. */
function bestClause({ bundles, numbers }: Valuation, { items, prices }: Menu, tolerance: number): Bundle {
  let best = NOTHING;
  let most = 0;
  for (let c = 0, start = 0; c < bundles.length; start += bundles[c++].length) {
    const clause = bundles[c];
    let utility = 0;
    let count = 0;
    for (let i = 0, j = 0; i < clause.length && j < items.length; ) {
      const item = clause[i];
      if (item === items[j] && numbers[start + i] > prices[item] + tolerance) {
        const isGift = prices[item] < -tolerance;
        utility += isGift ? numbers[start + i] : numbers[start + i] - prices[item];
        if (!isGift) picked[count++] = item;
      }
      if (item <= items[j]) i++;
      else j++;
    }
    if (utility === 0 || utility < most - tolerance) continue;
    const bundle = count === 0 ? NOTHING : picked.slice(0, count);
    if (utility > most + tolerance || compareBundles(bundle, best) < 0) best = bundle;
    most = Math.max(most, utility);
  }
  return best;
}
