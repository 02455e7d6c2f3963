// The law of a sum of independent numbers.
import {
  type ContinuousLaw,
  cdf,
  type Distribution,
  rangeOf,
  simplified,
} from "../distributions/distribution.ts";
import type { Curve } from "../quadrature.ts";
import type { Atoms } from "../series.ts";
import { cdfOfContinuousSum } from "./continuous-sum.ts";
import { atomsOfSum, chanceOfAtoms, expectOver } from "./finite-sum.ts";

/**
 * Exact on finite laws, and otherwise within about 1e-12. Where that is out of reach, it throws.
 * A sum of finite laws that passes the amount by a share of `slack` counts as equal to it.
 */
export function cdfOfSum(given: readonly Distribution[], slack: number): Curve {
  if (given.length === 1) return (amount) => cdf(given[0], amount);
  const finite: Atoms[] = [];
  const continuous: ContinuousLaw[] = [];
  let [low, high] = [0, 0];
  for (const law of given.map(simplified)) {
    if (typeof law === "number") finite.push({ values: [law], chances: [1] });
    else if (law.kind === "discrete") finite.push(law);
    else continuous.push(law);
    low += rangeOf(law)[0];
    high += rangeOf(law)[1];
  }
  // Built only when needed, since an amount outside the support needs no work.
  let inside: Curve | undefined;
  return (asked) => {
    const amount = continuous.length === 0 ? asked * (1 + slack) : asked;
    if (amount >= high) return 1;
    if (amount < low) return 0;
    inside ??= cdfInside(finite, continuous);
    return Math.min(1, Math.max(0, inside(amount)));
  };
}

function cdfInside(finite: Atoms[], continuous: ContinuousLaw[]): Curve {
  const groups = atomsOfSum(finite, continuous.length > 0);
  if (continuous.length === 0) return chanceOfAtoms(groups);
  const atoms = groups.reduce((count, group) => count * group.values.length, 1);
  const rest = cdfOfContinuousSum(continuous, atoms);
  return (amount) => expectOver(groups, amount, rest);
}
