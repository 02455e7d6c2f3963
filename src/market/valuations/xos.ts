import { Fault } from "../../common/errors.ts";
import { listOf } from "../../common/wording.ts";
import { pickFrom } from "../../numerics/random.ts";
import type { Bundle } from "../bundle.ts";
import type { Holding } from "../holding.ts";
import { type Terms, toClauses, toTerms } from "./clauses.ts";
import type { Kind } from "./kind.ts";

export const xos = {
  name: "xos" as const,
  oneNumber: false,
  whole: false,
  additive: false,
  unitDemand: false,
  perUnit: false,
  value({ bundles, numbers }, bundle) {
    let best = 0;
    for (let c = 0, start = 0; c < bundles.length; start += bundles[c++].length) {
      const clause = bundles[c];
      let sum = 0;
      for (let i = 0, j = 0; i < clause.length && j < bundle.length; ) {
        if (clause[i] === bundle[j]) sum += numbers[start + i];
        if (clause[i] <= bundle[j]) i++;
        else j++;
      }
      if (sum > best) best = sum;
    }
    return best;
  },
  valueOfAmounts: (terms, holding): number => xos.value(terms, wholeItems("xos", holding)),
  describe: (terms, names) => `best of ${listOf(describeSums(terms, names).map((sum) => `(${sum})`))}`,
  legend: "Values in round brackets add up.",
  schema: ({ list, amountByItem }) => list(amountByItem).describe("The best of several additive clauses."),
  read: (cursor) => toTerms(cursor.list().map((clause) => clause.amountByItem())),
  write: (terms, names) => namedSums(terms, names).map((sum) => Object.fromEntries(sum)),
  widen: (clauses, scope) =>
    clauses.map(({ items, amounts }) => ({
      items: scope,
      amounts: scope.map((item) => amounts[items.indexOf(item)] ?? 0),
    })),
  randomBundles: (scope, random) =>
    Array.from({ length: 1 + Math.floor(random() * 3) }, () => {
      const items = scope.filter(() => random() < 0.6);
      return items.length > 0 ? items : [pickFrom(scope, random)];
    }),
} satisfies Kind;

export function namedSums<Amount>(terms: Terms<Amount>, names: readonly string[]): [string, Amount][][] {
  return toClauses(terms).map(({ items, amounts }) => items.map((item, i) => [names[item], amounts[i]]));
}

export function describeSums(terms: Terms<string>, names: readonly string[]): string[] {
  return namedSums(terms, names).map((sum) => listOf(sum.map(([name, amount]) => `${name}: ${amount}`)));
}

export function wholeItems(kind: string, { items, amounts }: Required<Holding>): Bundle {
  if (amounts.every(Number.isInteger)) return items.filter((_, at) => amounts[at] > 0);
  throw new Fault(`the worth of a fraction is not defined for an ${kind} valuation`);
}
