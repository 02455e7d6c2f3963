// When a sequential test is given up. That can lose a violation, but never make a false one.
import { offTheClock } from "../../common/effort.ts";
import {
  average,
  type Moments,
  noMoments,
  record,
  standardError,
} from "../../numerics/statistics/moments.ts";

/** Samples before any is given up. Gains that are rare show nothing at all for a while. */
const FEWEST = { varied: 2048, allZero: 32_768 };
/** A second estimate: its sets of draws, the most of the test's effort that it may cost, and when it is due at last. */
const SPREAD = { sets: 8, draws: 4096, share: 1 / 8, due: 8192 };
const SPREAD_DRAWS = SPREAD.sets * SPREAD.draws;
/** With fewer than about this many of the largest gain, other draws might miss it. */
const COMMON = 8;

/**
 * A test is futile once even a hopeful estimate would not stand out when all its effort is spent. Evenly spread draws
 * prove nothing, but where few numbers matter they hardly vary, and so tell far sooner than the test's own.
 */
export class Futility {
  private readonly threshold: number;
  private readonly effort: number;
  private readonly gainOnSet: (set: number, draws: number) => number;
  /** One sample for each set. */
  #spread: Moments | undefined;

  constructor(threshold: number, effort: number, gainOnSet: (set: number, draws: number) => number) {
    this.threshold = threshold;
    this.effort = effort;
    this.gainOnSet = gainOnSet;
  }

  givesUp(gains: Moments, spent: number): boolean {
    const { count, squares, most } = gains;
    if (count < (squares > 0 ? FEWEST.varied : FEWEST.allZero)) return false;
    const errorAtEnd = standardError(gains) * Math.sqrt(spent / this.effort);
    const isSmall = (estimate: Moments, errors: number) =>
      average(estimate) + errors * standardError(estimate) <= this.threshold + 3 * errorAtEnd;
    if (isSmall(gains, 3)) return true;
    // Other draws that deny a clear gain have met a rare loss. Until the test meets it too, it would end in doubt.
    if (average(gains) - 3 * standardError(gains) > this.threshold) return false;
    const looksSmall = isSmall(gains, 1.5);
    const affordable = (SPREAD_DRAWS * spent) / count <= SPREAD.share * this.effort;
    if (affordable && COMMON * most ** 2 < squares && (looksSmall || count >= SPREAD.due))
      this.#spread ??= this.#measureSpread();
    const spread = this.#spread;
    if (!spread) return looksSmall;
    // Until the test has as many draws, a bad start does not end it.
    return isSmall(spread, 3) || (looksSmall && (count >= SPREAD_DRAWS || isSmall(spread, 1.5)));
  }

  /** The test keeps all of its own effort. */
  #measureSpread(): Moments {
    const gains = noMoments();
    for (let set = 0; set < SPREAD.sets; set++)
      record(
        gains,
        offTheClock(() => this.gainOnSet(set, SPREAD.draws)),
      );
    return gains;
  }
}
