// What each of many reports wins and pays in one market, from few plays: outcomes are mostly straight pieces.

import type { Market } from "../market/market.ts";
import type { Steps } from "./steps.ts";

/** For each amount reported, her utility as a straight line in her own true number. */
export interface Lines {
  slopes: Float64Array;
  intercepts: Float64Array;
}

/** A report that is closed to her counts as a loss of this many times the largest value, so that no type picks it. */
export const REFUSED = 1000;

export function noLines(count: number): Lines {
  return { slopes: new Float64Array(count), intercepts: new Float64Array(count) };
}

export function addLines(total: Lines, { slopes, intercepts }: Lines, weight: number): void {
  const { slopes: allSlopes, intercepts: allIntercepts } = total;
  for (let at = 0; at < slopes.length; at++) {
    allSlopes[at] += weight * slopes[at];
    allIntercepts[at] += weight * intercepts[at];
  }
}

export interface Prober {
  /** Where `probe` writes. */
  lines: Lines;
  /** Fills in one line: at once, or else by the end of `settle`. */
  probe(at: number): void;
  settle?: () => Steps<void>;
  /** Past this many plays, the outcome is taken to be smooth. */
  mostSplits: number;
}

/**
 * Plays the positions `played`, halves each gap until it is straight, interpolates the rest, and adds all the lines to
 * `total`. Gives the position just before the largest jump in what she wins, or 0.
 */
export function* trace(
  total: Lines,
  weight: number,
  amounts: readonly number[],
  played: readonly number[],
  { lines: { slopes, intercepts }, probe, settle, mostSplits }: Prober,
  { scale, tolerance }: Market,
): Steps<number> {
  const { slopes: allSlopes, intercepts: allIntercepts } = total;
  // The ends of the straight pieces.
  const corners = played.slice();
  let jump = 0;
  let height = 0;
  const differ = (slope: number, intercept: number) =>
    Math.abs(slope) * scale + Math.abs(intercept) > tolerance;
  const join = (from: number, to: number) => {
    const width = amounts[to] - amounts[from];
    const slopeRate = (slopes[to] - slopes[from]) / width;
    const interceptRate = (intercepts[to] - intercepts[from]) / width;
    const start = amounts[from];
    const slope = slopes[from];
    const intercept = intercepts[from];
    // As for all the bids that lose.
    if (slope === 0 && intercept === 0 && slopeRate === 0 && interceptRate === 0) return;
    for (let at = from + 1; at < to; at++) {
      const distance = amounts[at] - start;
      allSlopes[at] += weight * (slope + slopeRate * distance);
      allIntercepts[at] += weight * (intercept + interceptRate * distance);
    }
  };
  // Both ends of each gap, end to end.
  let gaps: number[] = [];
  for (let i = 0; i < played.length; i++) {
    probe(played[i]);
    if (i > 0) gaps.push(played[i - 1], played[i]);
  }
  if (settle) yield* settle();

  for (let splits = 0; gaps.length > 0; ) {
    const split: number[] = [];
    for (let i = 0; i < gaps.length; i += 2) {
      const from = gaps[i];
      const to = gaps[i + 1];
      if (to - from < 2) {
        if (Math.abs(slopes[to] - slopes[from]) > height)
          [jump, height] = [from, Math.abs(slopes[to] - slopes[from])];
        continue;
      }
      if (splits < mostSplits && differ(slopes[to] - slopes[from], intercepts[to] - intercepts[from])) {
        probe((from + to) >> 1);
        splits++;
        split.push(from, to);
      } else join(from, to);
    }
    if (settle && split.length > 0) yield* settle();
    gaps = [];
    for (let i = 0; i < split.length; i += 2) {
      const from = split[i];
      const to = split[i + 1];
      const middle = (from + to) >> 1;
      const share = (amounts[middle] - amounts[from]) / (amounts[to] - amounts[from]);
      // A middle that is all but at one end says nothing of the rest.
      const bends =
        Math.min(share, 1 - share) < 1e-3 ||
        differ(
          slopes[middle] - slopes[from] - share * (slopes[to] - slopes[from]),
          intercepts[middle] - intercepts[from] - share * (intercepts[to] - intercepts[from]),
        );
      if (bends) {
        gaps.push(from, middle, middle, to);
        corners.push(middle);
      } else join(from, to);
    }
  }
  for (let i = 0; i < corners.length; i++) {
    allSlopes[corners[i]] += weight * slopes[corners[i]];
    allIntercepts[corners[i]] += weight * intercepts[corners[i]];
  }
  return jump;
}
