import { listOf } from "../../common/wording.ts";
import { type Bundle, contains, describeBundle, singletons, subsets, union, without } from "../bundle.ts";
import { type Clause, toTerms, withZeroBids } from "./clauses.ts";
import type { Kind } from "./kind.ts";
import { wholeItems, xos } from "./xos.ts";

export const xor = {
  name: "xor" as const,
  oneNumber: false,
  whole: true,
  additive: false,
  unitDemand: false,
  perUnit: false,
  value({ bundles, numbers }, bundle) {
    let best = 0;
    for (let i = 0; i < bundles.length; i++) {
      if (numbers[i] > best && contains(bundle, bundles[i])) best = numbers[i];
    }
    return best;
  },
  valueOfAmounts: (terms, holding): number => xor.value(terms, wholeItems("xor", holding)),
  describe: ({ bundles, numbers }, names) =>
    `best of ${listOf(bundles.map((items, i) => `${describeBundle(items, names)}: ${numbers[i]}`))}`,
  legend: "A value after braces is that of the whole bundle.",
  schema: ({ list, fields, items, amount }) =>
    list(fields({ items, value: amount })).describe("The best listed bundle that she holds."),
  read: (cursor) =>
    toTerms(cursor.list().map(({ at }) => ({ items: at("items").items(), amounts: [at("value").amount()] }))),
  write: ({ bundles, numbers }, names) =>
    bundles.map((items, i) => ({ items: items.map((item) => names[item]), value: numbers[i] })),
  widen: (clauses, scope, most) => withZeroBids(clauses, nearbyBundles(clauses, scope), most),
  randomBundles: (scope, random) => [
    ...new Map(xos.randomBundles(scope, random).map((items) => [items.join(), items])).values(),
  ],
} satisfies Kind;

function nearbyBundles(clauses: Clause[], scope: Bundle): Bundle[] {
  if (scope.length <= 3) return subsets(scope);
  const singles = singletons(scope);
  const toggled = ({ items }: Clause) =>
    singles.map((single) => (items.includes(single[0]) ? without(items, single) : union(items, single)));
  return [scope, ...singles, ...clauses.slice(0, 4).flatMap(toggled)].slice(0, 24);
}
