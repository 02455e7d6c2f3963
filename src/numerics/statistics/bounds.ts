// Confidence bounds by betting. Someone who stakes a fixed share of her wealth on each sample beating the
// mean cannot expect to grow rich; by Ville's inequality she ever multiplies it by 1/alpha with chance at
// most alpha. So the bounds hold at every sample size at once, and a run may stop whenever it likes.
import { average, type Moments } from "./moments.ts";

export type Interval = [low: number, high: number];

/** Bold stakes win when samples hardly vary, timid ones when they are noisy. Her wealth is split among them. */
const STAKES = [0.97, ...Array.from({ length: 14 }, (_, i) => 0.6 / 2 ** i)];
const SHARES = STAKES.map((_, i) => (i === 0 ? 0.3 : 0.7 / (STAKES.length - 1)));

/**
 * At least her wealth, from log(1 + sx) ≥ sx + (log(1 - sm) + sm)x²/m² for x ≥ -m, where -m is the worst that
 * any sample did. It needs only the moments.
 */
function wealth({ count, sum, squares, least }: Moments, mean: number, floor: number): number {
  const worstLoss = mean - floor;
  const worst = Math.min(1, Math.max(1e-3, (mean - least) / worstLoss));
  const lead = (sum - count * mean) / worstLoss;
  const spread = Math.max(0, squares - 2 * mean * sum + count * mean * mean) / worstLoss ** 2;
  let total = 0;
  for (let i = 0; i < STAKES.length; i++) {
    const stake = STAKES[i];
    total +=
      SHARES[i] *
      Math.exp(stake * lead + ((Math.log1p(-stake * worst) + stake * worst) * spread) / worst ** 2);
  }
  return total;
}

/** The true mean is below this with chance at most alpha, if no sample can be below `floor`. */
export function lowerBound(moments: Moments, floor: number, alpha: number): number {
  let refuted = floor;
  let open = average(moments);
  if (moments.count === 0 || open <= floor) return floor;
  // True wealth falls as the supposed mean rises, so refuting one mean refutes all below it.
  for (let step = 0; step < 60; step++) {
    const middle = (refuted + open) / 2;
    if (wealth(moments, middle, floor) >= 1 / alpha) refuted = middle;
    else open = middle;
  }
  return refuted;
}

function upperBound(moments: Moments, ceiling: number, alpha: number): number {
  return 0 - lowerBound({ ...moments, sum: -moments.sum, least: -moments.most }, -ceiling, alpha);
}

/** Whether every sample kept to the range. If not, a bound from it is only asymptotic. */
export function keptTo({ least, most }: Moments, [floor, ceiling]: Interval): boolean {
  return least >= floor && most <= ceiling;
}

/** Misses the true mean with chance at most alpha. A range that the samples overran is widened first. */
export function meanInterval(moments: Moments, [floor, ceiling]: Interval, alpha: number): Interval {
  return [
    lowerBound(moments, moments.least < floor ? 2 * moments.least : floor, alpha / 2),
    upperBound(moments, moments.most > ceiling ? 2 * moments.most : ceiling, alpha / 2),
  ];
}

/** The largest chance that an event could have and still be missed in every trial with chance alpha. */
export function frequencyBound(trials: number, alpha: number): number {
  return trials > 0 ? -Math.expm1(Math.log(alpha) / trials) : 1;
}

/** If no value or payment is larger than this, two plays differ by at most one value and two payments. */
export function gainRange(largest: number): Interval {
  return [-3 * largest, 3 * largest];
}
