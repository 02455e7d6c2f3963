import { asDoubles } from "../common/shapes.ts";
import { type Bundle, sameBundle } from "./bundle.ts";
import { type Clause, type Terms, toClauses, toTerms } from "./valuations/clauses.ts";
import { kindOf, type ValuationKind, worthOf } from "./valuations/index.ts";

export interface ValuationSpec<Amount = number> extends Terms<Amount> {
  readonly kind: ValuationKind;
}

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
    return new Valuation(kind, bundles, asDoubles(numbers));
  }

  /** The worth of a bundle, whose items must ascend: of one of each, or of these units or fractions of each. */
  value(bundle: Bundle, amounts?: readonly number[]): number {
    if (bundle.length === 0) return 0;
    return amounts ? kindOf(this).valueOfAmounts(this, { items: bundle, amounts }) : worthOf(this, bundle);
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

/** Pairs each bundle with its numbers. A valuation of one number has no clauses. */
export function clausesOf<Amount>(spec: ValuationSpec<Amount>): Clause<Amount>[] {
  const { oneNumber, whole } = kindOf(spec);
  return oneNumber ? [] : toClauses(spec, whole);
}

export function fromClauses<Amount>(kind: ValuationKind, clauses: Clause<Amount>[]): ValuationSpec<Amount> {
  return { kind, ...toTerms(clauses) };
}

/** How many numbers go with these bundles. */
export function numbersNeeded(spec: Omit<ValuationSpec, "numbers">): number {
  const { oneNumber, whole } = kindOf(spec);
  return oneNumber ? 1 : (whole ? spec.bundles : spec.bundles.flat()).length;
}

export function sameShape(first: ValuationSpec<unknown>, second: ValuationSpec<unknown>): boolean {
  const { kind, bundles } = first;
  if (kind !== second.kind || bundles.length !== second.bundles.length) return false;
  return bundles === second.bundles || bundles.every((bundle, i) => sameBundle(bundle, second.bundles[i]));
}

export function wantsAnyItem(spec: ValuationSpec<unknown>): boolean {
  return spec.bundles.length === 0 && kindOf(spec).oneNumber;
}

/** What a valuation becomes when it has lost every clause. */
export const WORTHLESS: ValuationSpec<never> = { kind: "additive", bundles: [[]], numbers: [] };

/** For each clause, where its numbers stand in `numbers`. */
export function positionsByClause(spec: ValuationSpec<unknown>): Clause[] {
  return clausesOf({ kind: spec.kind, bundles: spec.bundles, numbers: spec.numbers.map((_, at) => at) });
}

/** Where the numbers that speak of an item stand in `numbers`. */
export function positionsOfItem(spec: ValuationSpec<unknown>, item: number): number[] {
  return positionsByClause(spec)
    .filter(({ items }) => items.includes(item))
    .map(({ items, amounts }) => amounts[kindOf(spec).whole ? 0 : items.indexOf(item)]);
}

/** The same valuation, with each good's marginal values in descending order. */
export function inDescendingOrder(valuation: Valuation): Valuation {
  if (!kindOf(valuation).perUnit) return valuation;
  const { bundles, numbers } = valuation;
  const order = [...numbers.keys()].sort((a, b) => bundles[a][0] - bundles[b][0] || numbers[b] - numbers[a]);
  return new Valuation(
    valuation.kind,
    order.map((at) => bundles[at]),
    order.map((at) => numbers[at]),
  );
}

export interface WeightedType {
  readonly chance: number;
  readonly type: Valuation;
}
