// Items in amounts other than one of each: several units, or a fraction.
import { formatNumber, listOf } from "../common/wording.ts";
import { type Bundle, sameBundle, union } from "./bundle.ts";

export interface Holding {
  readonly items: Bundle;
  /** One for each of `items`. Absent: one of each. */
  readonly amounts?: readonly number[];
}

/** Amounts may pass what there is by this much, since chances in float32 sum to 1 no closer. */
export const AMOUNT_SLACK = 4e-6;

export function amountIn({ items, amounts }: Holding, item: number): number {
  const at = items.indexOf(item);
  return at >= 0 ? (amounts?.[at] ?? 1) : 0;
}

/** The first with the second added; or with `sign` -1, taken away as far as it goes. */
export function combined(first: Holding, second: Holding, sign = 1): Holding {
  const all = union(first.items, second.items);
  const amounts = all.map((item) => amountIn(first, item) + sign * amountIn(second, item));
  return { items: all.filter((_, at) => amounts[at] > 0), amounts: amounts.filter((amount) => amount > 0) };
}

export function sameHolding(first: Holding, second: Holding): boolean {
  return (
    sameBundle(first.items, second.items) &&
    first.items.every((item) => amountIn(first, item) === amountIn(second, item))
  );
}

export function keyOfHolding({ items, amounts }: Holding): string {
  return amounts ? `${items.join()} ${amounts.join()}` : items.join();
}

/** "a", "3 of mwh", "0.4 of b". */
export function namesIn({ items, amounts }: Holding, names: readonly string[]): string[] {
  return items.map((item, at) =>
    amounts ? `${formatNumber(amounts[at], 6)} of ${names[item]}` : names[item],
  );
}

export function describeHolding(holding: Holding, names: readonly string[]): string {
  return holding.items.length === 0 ? "nothing" : `{${listOf(namesIn(holding, names))}}`;
}
