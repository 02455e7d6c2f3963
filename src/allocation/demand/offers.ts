// Truthful answers to offers. Lots have no item in common.
import { spend } from "../../common/effort.ts";
import {
  type Bundle,
  bundleOf,
  compareBundles,
  contains,
  intersection,
  NOTHING,
  union,
  without,
} from "../../market/bundle.ts";
import { clausesOf, type Valuation } from "../../market/valuation.ts";
import type { Clause } from "../../market/valuations/clauses.ts";
import { kindOf } from "../../market/valuations/index.ts";
import type { Lot } from "./menu.ts";

const THE_ONE: Bundle = [0];

function wouldSell(valuation: Valuation, { items, price }: Lot, held: Bundle, tolerance: number): boolean {
  const loss =
    (items === held || kindOf(valuation).additive) && contains(held, items)
      ? valuation.value(items)
      : valuation.value(held) - valuation.value(without(held, items));
  return loss <= price + tolerance;
}

/** The positions of the lots that she sells. On a tie she sells the most lots, and then the earliest. */
export function lotsToSell(
  valuation: Valuation,
  lots: readonly Lot[],
  held: Bundle,
  tolerance: number,
): Bundle {
  if (lots.length === 1) return wouldSell(valuation, lots[0], held, tolerance) ? THE_ONE : NOTHING;
  if (kindOf(valuation).additive) {
    const sold: number[] = [];
    for (let at = 0; at < lots.length; at++)
      if (wouldSell(valuation, lots[at], held, tolerance)) sold.push(at);
    return sold;
  }
  // To keep a lot is to sell them all and buy that one back.
  const owned = lots.map(({ items, price }) => ({ items: intersection(items, held), price }));
  const rest = without(held, bundleOf(lots.flatMap((lot) => lot.items)));
  const positions = [...lots.keys()];
  const sales = bestPurchases(valuation, owned, rest, tolerance).map((kept) => [...without(positions, kept)]);
  return sales.reduce((best, sale) =>
    (best.length - sale.length || compareBundles(sale, best)) < 0 ? sale : best,
  );
}

/** The positions of the lots that she buys. On a tie she takes the fewest items, then dictionary order. */
export function lotsToBuy(
  valuation: Valuation,
  lots: readonly Lot[],
  held: Bundle,
  tolerance: number,
): number[] {
  if (lots.length === 1) {
    const gain = valuation.value(union(held, lots[0].items)) - valuation.value(held);
    return gain > lots[0].price + tolerance ? [0] : [];
  }
  return bestPurchases(valuation, lots, held, tolerance)
    .map((bought) => ({ bought, items: bundleOf(bought.flatMap((at) => lots[at].items)) }))
    .reduce((best, other) => (compareBundles(other.items, best.items) < 0 ? other : best)).bought;
}

/** Her clauses, with a single number spelled out as one for each item that will do. */
export function clausesOver(valuation: Valuation, items: Bundle): Clause[] {
  if (!kindOf(valuation).oneNumber) return clausesOf(valuation);
  return (valuation.bundles[0] ?? items).map((item) => ({ items: [item], amounts: valuation.numbers }));
}

/**
 * The best sets of lots that have no needless lot. Whatever she buys, one clause gives its value, so it is
 * enough to shop for each clause in turn.
 */
function bestPurchases(
  valuation: Valuation,
  lots: readonly Lot[],
  held: Bundle,
  tolerance: number,
): number[][] {
  // She takes a lot that she is paid to take, whatever else she does.
  const gifts = [...lots.keys()].filter((at) => lots[at].price < -tolerance);
  const owned = new Set([...held, ...gifts.flatMap((at) => lots[at].items)]);
  const lotOf = new Map<number, number>();
  for (const [at, { items }] of lots.entries()) for (const item of items) lotOf.set(item, at);
  const clauses = clausesOver(valuation, [...owned, ...lotOf.keys()]);
  spend(1000 + 100 * (lotOf.size + owned.size + valuation.numbers.length) + 300 * clauses.length);

  const plans = [{ utility: 0, bought: [] as number[] }];
  const { whole } = kindOf(valuation);
  for (const { items, amounts } of clauses) {
    const plan = { utility: whole ? amounts[0] : 0, bought: [] as number[] };
    const worths = new Map<number, number>();
    for (const [i, item] of items.entries()) {
      const amount = whole ? 0 : amounts[i];
      const at = lotOf.get(item);
      if (owned.has(item)) plan.utility += amount;
      else if (at !== undefined) worths.set(at, (worths.get(at) ?? 0) + amount);
      else if (whole) plan.utility = -Infinity;
    }
    for (const [at, worth] of worths) {
      if (!whole && worth <= lots[at].price + tolerance) continue;
      plan.utility += worth - lots[at].price;
      plan.bought.push(at);
    }
    plans.push(plan);
  }
  const best = plans.reduce((most, plan) => Math.max(most, plan.utility), 0);
  return plans
    .filter((plan) => plan.utility >= best - tolerance)
    .map((plan) => [...bundleOf([...gifts, ...plan.bought])]);
}
