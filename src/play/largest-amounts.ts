import type { CoinMethod } from "./coins.ts";
/**
 * The largest value or payment met so far, on which every confidence bound rests: as it was, and weighted as
 * it would be under tilted coins.
 */
export interface LargestAmounts {
  plain: number;
  tilted: number;
}

export function largestOfBoth(first: LargestAmounts, second: LargestAmounts): LargestAmounts {
  return { plain: Math.max(first.plain, second.plain), tilted: Math.max(first.tilted, second.tilted) };
}

/** Whether the large payments are behind rare coins, so that tilting tames them. */
export function needsTilting({ plain, tilted }: LargestAmounts): boolean {
  return plain > 2 * tilted;
}

/** Integrating the coins weighs a rare one down at least as far as tilting does. */
export function largestUnder({ plain, tilted }: LargestAmounts, coins: CoinMethod): number {
  return coins === "plain" ? plain : coins === "tilted" ? tilted : Math.min(plain, tilted);
}
