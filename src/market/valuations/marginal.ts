import { listOf } from "../../common/wording.ts";
import { bundleOf, firstItems } from "../bundle.ts";
import type { Terms } from "./clauses.ts";
import type { Kind } from "./kind.ts";

/** How many units past her list get a number each in the search. */
const EXTRA_UNITS = 2;

export const marginal = {
  name: "marginal" as const,
  oneNumber: false,
  whole: false,
  additive: false,
  unitDemand: false,
  perUnit: true,
  value: (terms, items): number => marginal.valueOfAmounts(terms, { items, amounts: items.map(() => 1) }),
  valueOfAmounts(terms, { items, amounts }) {
    let sum = 0;
    for (let at = 0; at < items.length; at++) {
      const marginals = marginalsOf(terms, items[at]);
      if (amounts[at] < marginals.length) marginals.sort((a, b) => b - a);
      for (let unit = 0; unit < marginals.length && unit < amounts[at]; unit++)
        sum += marginals[unit] * Math.min(1, amounts[at] - unit);
    }
    return sum;
  },
  describe: (terms, names) =>
    listOf(byGood(terms).map(([good, numbers]) => `${names[good]}: [${listOf(numbers)}]`)),
  legend: "Square brackets list the values of units, of which she has her highest.",
  schema: ({ amountsByItem }) =>
    amountsByItem.describe("A number for each unit. Holding k units is worth her k highest."),
  read(cursor) {
    const { items, amounts } = cursor.amountsByItem();
    return { bundles: items.flatMap((item, at) => amounts[at].map(() => [item])), numbers: amounts.flat() };
  },
  write: (terms, names) => Object.fromEntries(byGood(terms).map(([good, numbers]) => [names[good], numbers])),
  widen: (clauses, scope, _, units) =>
    scope.flatMap((good, at) => {
      const own = clauses.filter(({ items }) => items[0] === good);
      const extra = Math.min(EXTRA_UNITS, Math.max(0, (units?.[at] ?? 1) - own.length));
      return [...own, ...firstItems(extra).map(() => ({ items: [good], amounts: [0] }))];
    }),
  randomBundles: (scope, random, units) =>
    scope.flatMap((good, at) => firstItems(Math.ceil((1 - random()) * (units?.[at] ?? 1))).map(() => [good])),
} satisfies Kind;

/** In the order listed. */
export function marginalsOf<Amount>({ bundles, numbers }: Terms<Amount>, good: number): Amount[] {
  return numbers.filter((_, at) => bundles[at][0] === good);
}

function byGood<Amount>(terms: Terms<Amount>): [good: number, numbers: Amount[]][] {
  return bundleOf(terms.bundles.flat()).map((good) => [good, marginalsOf(terms, good)]);
}
