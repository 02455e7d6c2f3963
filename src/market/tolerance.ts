// How close two amounts must be to count as equal.
import type { Terms } from "./valuations/clauses.ts";

interface Sizes {
  readonly scale: number;
  readonly leastAmount: number;
  readonly tolerance: number;
}

/** Shares of the largest value: the usual one, and a few units in the last place of a double. */
const RELATIVE = { usual: 1e-11, finest: 2 ** -50 };
/** Amounts up to this many times smaller than the largest value share its tolerance. */
const SPAN = 1000;

/** Ties must cost far less than a scenario `forgives`, or they would show as its breaches. */
export function toleranceAtScale(scale: number, forgives = Infinity): number {
  return Math.max(RELATIVE.finest * scale, Math.min(RELATIVE.usual * scale, forgives / 1e6));
}

/** Whether one tolerance serves for all the amounts of a market. */
export function isEven({ scale, leastAmount }: Sizes): boolean {
  return SPAN * leastAmount >= scale;
}

/** For amounts of this size, so that one huge type does not blur the rest. */
export function toleranceAt({ scale, leastAmount, tolerance }: Sizes, amount: number): number {
  return tolerance * Math.min(1, (SPAN * Math.max(amount, leastAmount)) / scale);
}

/** But for rounding. */
export function atMost(market: Sizes, amount: number, limit: number): boolean {
  return (
    amount <= limit || (amount <= limit + market.tolerance && amount <= limit + toleranceAt(market, limit))
  );
}

export function toleranceAmong(market: Sizes, valuations: readonly Terms[]): number {
  return isEven(market) ? market.tolerance : toleranceAt(market, largestAmount(valuations));
}

/** How near the optimum an allocation of these reports must come. One huge report must not blur the rest. */
export function precisionAmong(market: Sizes, reports: readonly Terms[]): number {
  if (isEven(market)) return market.tolerance;
  return Math.max(toleranceAt(market, 0), RELATIVE.finest * largestAmount(reports));
}

export function largestAmount(valuations: readonly Terms[]): number {
  let largest = 0;
  for (const { numbers } of valuations)
    for (let i = 0; i < numbers.length; i++) if (numbers[i] > largest) largest = numbers[i];
  return largest;
}
