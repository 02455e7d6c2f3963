import { type Bundle, sameBundle } from "../bundle.ts";

/** A valuation of any kind is bundles and a flat list of numbers, so that the numbers can be varied alike. */
export interface Terms<Amount = number> {
  readonly bundles: readonly Bundle[];
  readonly numbers: readonly Amount[];
}

export interface Clause<Amount = number> {
  items: Bundle;
  /** One for each item, or a single one for the whole. */
  amounts: readonly Amount[];
}

export function toClauses<Amount>({ bundles, numbers }: Terms<Amount>, whole = false): Clause<Amount>[] {
  let start = 0;
  return bundles.map((items) => {
    const from = start;
    start += whole ? 1 : items.length;
    return { items, amounts: numbers.slice(from, start) };
  });
}

export function toTerms<Amount>(clauses: Clause<Amount>[]): Terms<Amount> {
  return { bundles: clauses.map(({ items }) => items), numbers: clauses.flatMap(({ amounts }) => amounts) };
}

/** Adds a bid of 0 on each bundle that has none. */
export function withZeroBids(clauses: Clause[], bundles: Bundle[], most: number): Clause[] {
  const wider = [...clauses];
  for (const items of bundles) {
    if (wider.length >= most) break;
    if (items.length > 0 && !wider.some((clause) => sameBundle(clause.items, items)))
      wider.push({ items, amounts: [0] });
  }
  return wider;
}
