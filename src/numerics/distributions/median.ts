import type { Curve } from "../quadrature.ts";

/** Chances such as 1/6 + 1/3 may fall this far short of the half that they mean. */
const ROUNDING = 1e-13;

/** The smallest m with cdf(m) ≥ 1/2, for a law on the numbers from 0 up. `guess` is of its order of size. */
export function medianOf(cdf: Curve, guess: number): number {
  const nearlyHalf = 0.5 - ROUNDING;
  if (cdf(0) >= nearlyHalf) return 0;
  let top = guess || 1;
  while (top < Infinity && cdf(top) < nearlyHalf) top *= 2;
  const [below, median] = crossing(cdf, nearlyHalf, 0, top);
  if (cdf(median) - cdf(below) > ROUNDING) return median;
  // No atom lies here, so the allowance is taken back, unless that would leap a gap in the support.
  const beyond = median * (1 + 1e-9);
  return cdf(beyond) >= 0.5 ? crossing(cdf, 0.5, below, beyond)[1] : median;
}

/** Bisects down to the two neighbouring floats between which the level is reached. */
function crossing(cdf: Curve, level: number, from: number, to: number): [number, number] {
  let [low, high] = [from, to];
  for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (cdf(middle) >= level) high = middle;
    else low = middle;
  }
  return [low, high];
}
