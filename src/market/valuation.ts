import { type Bundle, contains, intersection } from "./bundle.ts";
import type { ValuationKind, ValuationSpec } from "./spec.ts";

/** What each bundle is worth to an agent. Never changed once made. */
export class Valuation implements ValuationSpec {
  readonly kind: ValuationKind;
  readonly bundles: readonly Bundle[];
  readonly numbers: readonly number[];

  constructor(kind: ValuationKind, bundles: readonly Bundle[], numbers: readonly number[]) {
    this.kind = kind;
    this.bundles = bundles;
    this.numbers = numbers;
  }

  static from({ kind, bundles, numbers }: ValuationSpec): Valuation {
    return new Valuation(kind, bundles, numbers);
  }

  /** The worth of a bundle, whose items must ascend. */
  value(bundle: Bundle): number {
    const { kind, bundles, numbers } = this;
    if (bundle.length === 0) return 0;
    if (kind === "value") {
      const anyWillDo = bundles.length === 0 || bundles[0] === bundle;
      return anyWillDo || intersection(bundles[0], bundle).length > 0 ? numbers[0] : 0;
    }
    let best = 0;
    if (kind === "xor") {
      for (let i = 0; i < bundles.length; i++) {
        if (numbers[i] > best && contains(bundle, bundles[i])) best = numbers[i];
      }
      return best;
    }
    let start = 0;
    for (let c = 0; c < bundles.length; c++) {
      const clause = bundles[c];
      let sum = 0;
      for (let i = 0, j = 0; i < clause.length && j < bundle.length; ) {
        if (clause[i] === bundle[j]) sum += numbers[start + i];
        if (clause[i] <= bundle[j]) i++;
        else j++;
      }
      if (sum > best) best = sum;
      start += clause.length;
    }
    return best;
  }

  /** The same shape with other numbers. */
  with(numbers: readonly number[]): Valuation {
    return new Valuation(this.kind, this.bundles, numbers);
  }

  /** The same shape with every number changed, and held at 0 or more. */
  map(change: (amount: number, position: number) => number): Valuation {
    const own = this.numbers;
    if (own.length === 1) return this.with([Math.max(0, change(own[0], 0))]);
    const numbers = own.slice();
    for (let i = 0; i < numbers.length; i++) numbers[i] = Math.max(0, change(numbers[i], i));
    return this.with(numbers);
  }
}

export interface Clause<Amount = number> {
  items: Bundle;
  /** One for each item; a single one for the whole of an `xor` bundle. */
  amounts: readonly Amount[];
}

/** Pairs each bundle with its numbers. A `value` valuation has no clauses. */
export function clausesOf<Amount>({ kind, bundles, numbers }: ValuationSpec<Amount>): Clause<Amount>[] {
  if (kind === "value") return [];
  let start = 0;
  return bundles.map((items) => {
    const from = start;
    start += kind === "xor" ? 1 : items.length;
    return { items, amounts: numbers.slice(from, start) };
  });
}

export function fromClauses<Amount>(kind: ValuationKind, clauses: Clause<Amount>[]): ValuationSpec<Amount> {
  return {
    kind,
    bundles: clauses.map((clause) => clause.items),
    numbers: clauses.flatMap((clause) => clause.amounts),
  };
}

/** For each clause, where its numbers stand in `numbers`. */
export function positionsByClause(spec: ValuationSpec<unknown>): Clause[] {
  return clausesOf({ kind: spec.kind, bundles: spec.bundles, numbers: spec.numbers.map((_, at) => at) });
}

/** Where the numbers that speak of an item stand in `numbers`. */
export function positionsOfItem(spec: ValuationSpec<unknown>, item: number): number[] {
  return positionsByClause(spec)
    .filter(({ items }) => items.includes(item))
    .map(({ items, amounts }) => amounts[spec.kind === "xor" ? 0 : items.indexOf(item)]);
}
