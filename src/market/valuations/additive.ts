import { toTerms } from "./clauses.ts";
import type { Kind } from "./kind.ts";
import { describeSums, namedSums, xos } from "./xos.ts";

/** XOS with one clause. */
export const additive = {
  ...xos,
  name: "additive" as const,
  additive: true,
  valueOfAmounts({ bundles: [clause = []], numbers }, { items, amounts }) {
    let sum = 0;
    for (let i = 0, j = 0; i < clause.length && j < items.length; ) {
      if (clause[i] === items[j]) sum += numbers[i] * amounts[j];
      if (clause[i] <= items[j]) i++;
      else j++;
    }
    return sum;
  },
  describe: (terms, names) => `(${describeSums(terms, names).join("")})`,
  schema: ({ amountByItem }) => amountByItem.describe("A bundle is worth the sum of its items."),
  read: (cursor) => toTerms([cursor.amountByItem()]),
  write: (terms, names) => Object.fromEntries(namedSums(terms, names).flat()),
  randomBundles: (scope) => [scope],
} satisfies Kind;
