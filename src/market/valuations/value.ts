import { intersection } from "../bundle.ts";
import type { Kind } from "./kind.ts";
import { worthOfOneUnit } from "./unit-demand.ts";

export const value = {
  name: "value" as const,
  oneNumber: true,
  whole: false,
  additive: false,
  unitDemand: true,
  perUnit: false,
  value({ bundles, numbers }, bundle) {
    const anyWillDo =
      bundles.length === 0 || (bundle.length > 0 && bundles[0].length > 0 && bundles[0][0] === bundle[0]);
    return anyWillDo || intersection(bundles[0], bundle).length > 0 ? numbers[0] : 0;
  },
  valueOfAmounts: (terms, holding): number => worthOfOneUnit(holding, (item) => value.value(terms, [item])),
  describe: ({ numbers }) => numbers[0],
  legend: "A lone value is that of any one item.",
  schema: ({ amount }) => amount.describe("Any one item is worth this, and more add nothing."),
  read: ({ own, amount }) => ({ bundles: own ? [own] : [], numbers: [amount()] }),
  write: ({ numbers }) => numbers[0],
  widen: (clauses) => clauses,
  randomBundles: () => [],
} satisfies Kind;
