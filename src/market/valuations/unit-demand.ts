import { listOf } from "../../common/wording.ts";
import { singletons } from "../bundle.ts";
import { additive } from "./additive.ts";
import { withZeroBids } from "./clauses.ts";
import type { Kind } from "./kind.ts";
import { describeSums, xos } from "./xos.ts";

/** XOS with one item in each clause. */
export const unitDemand = {
  ...xos,
  name: "unitDemand" as const,
  unitDemand: true,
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
