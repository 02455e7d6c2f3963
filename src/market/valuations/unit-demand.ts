import { listOf } from "../../common/wording.ts";
import { singletons } from "../bundle.ts";
import type { Holding } from "../holding.ts";
import { additive } from "./additive.ts";
import { withZeroBids } from "./clauses.ts";
import type { Kind } from "./kind.ts";
import { describeSums, xos } from "./xos.ts";

/** XOS with one item in each clause. */
export const unitDemand = {
  ...xos,
  name: "unitDemand" as const,
  unitDemand: true,
  valueOfAmounts: (terms, holding) => worthOfOneUnit(holding, (item) => xos.value(terms, [item])),
  describe: (terms, names) => `any one of (${listOf(describeSums(terms, names))})`,
  legend: "",
  schema: ({ amountByItem }) => amountByItem.describe("A bundle is worth its best item."),
  read(cursor) {
    const { items, amounts } = cursor.amountByItem();
    return { bundles: singletons(items), numbers: amounts };
  },
  write: additive.write,
  widen: (clauses, scope, most) => withZeroBids(clauses, singletons(scope), most),
  randomBundles: singletons,
} satisfies Kind;

/** She makes up one unit from what she likes best. */
export function worthOfOneUnit(
  { items, amounts }: Required<Holding>,
  worthOfItem: (item: number) => number,
): number {
  const parts = items
    .map((item, at) => ({ worth: worthOfItem(item), amount: amounts[at] }))
    .sort((a, b) => b.worth - a.worth);
  let [sum, room] = [0, 1];
  for (const { worth, amount } of parts) {
    sum += worth * Math.min(room, amount);
    room = Math.max(0, room - amount);
  }
  return sum;
}
