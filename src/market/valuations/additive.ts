import { toTerms } from "./clauses.ts";
import type { Kind } from "./kind.ts";
import { describeSums, namedSums, xos } from "./xos.ts";

/** XOS with one clause. */
export const additive = {
  ...xos,
  name: "additive" as const,
  additive: true,
  describe: (terms, names) => `(${describeSums(terms, names).join("")})`,
  schema: ({ amountByItem }) => amountByItem.describe("A bundle is worth the sum of its items."),
  read: (cursor) => toTerms([cursor.amountByItem()]),
  write: (terms, names) => Object.fromEntries(namedSums(terms, names).flat()),
  randomBundles: (scope) => [scope],
} satisfies Kind;
