import type { Market } from "../../market/market.ts";
import { isEven, largestAmount, toleranceAt } from "../../market/tolerance.ts";
import type { ValuationSpec } from "../../market/valuation.ts";

/** A breach below this share of a tolerance is the noise of sums, and is not worth a word. */
const NOISE = 0.01;

/** The breaches that a claim does not count: those that may be rounding, and those within the scenario's `tolerance`. */
export class Allowance {
  private readonly market: Market;
  readonly given: number;
  readonly bounded: boolean;
  /** The rounding among the market's least amounts. */
  readonly least: number;
  /** Whether that is the rounding at every profile. */
  readonly even: boolean;
  /** A tie may cost one tolerance for each item, and a few more. */
  readonly #ties: number;

  constructor(market: Market, given = 0) {
    this.market = market;
    this.given = given;
    this.#ties = 3 + market.items.length;
    this.bounded = market.agents.every(({ prior }) => prior.bounded);
    this.even = this.bounded && isEven(market);
    this.least = this.#ties * toleranceAt(market, 0);
  }

  /** An unbounded prior can draw values far past the market's scale, and their rounding grows with them. */
  roundingAt(types: readonly ValuationSpec[]): number {
    if (this.even) return this.least;
    const largest = largestAmount(types);
    return this.#ties * toleranceAt(this.market, largest) * Math.max(1, largest / this.market.scale);
  }

  /** Where a payment of this size is at hand too. */
  roundingBeside(amount: number): number {
    return Math.max(this.#ties * toleranceAt(this.market, amount), this.digitsLostTo(amount));
  }

  /** A huge bid that nobody pays blurs only the last digits of the sums that it enters. */
  digitsLostTo(stated: number): number {
    return this.#ties * Number.EPSILON * stated;
  }

  /** Up to this, a breach goes unsaid. */
  noise(rounding: number): number {
    return (NOISE * rounding) / this.#ties;
  }
}
