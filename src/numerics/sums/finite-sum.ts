// Sums of finite laws, exactly.
import { LimitError } from "../../common/errors.ts";
import type { Curve } from "../quadrature.ts";
import { type Atoms, runningTotals } from "../series.ts";
import { sumOnLattice } from "./lattice.ts";

const MOST_PAIRS = 2 ** 17;
/** Steps for one chance: above the first a lattice is worth looking for, and above the second it is needed. */
const FEW_STEPS = 1e6;
const MOST_STEPS = 1e8;
/** The steps that one value of a continuous cdf counts for. */
const CURVE_STEPS = 25;

/** Fewer independent laws with the same sum, the largest last. `mixed`: a continuous law is to be added. */
export function atomsOfSum(laws: readonly Atoms[], mixed: boolean): Atoms[] {
  const groups: Atoms[] = [];
  for (const law of laws) {
    const last = groups.at(-1);
    const sizes = last ? [last.values.length, law.values.length] : [];
    if (last && (sizes[0] * sizes[1] <= MOST_PAIRS || sizes.includes(1)))
      groups[groups.length - 1] = added(last, law);
    else groups.push(law);
  }
  groups.sort((a, b) => a.values.length - b.values.length);
  const sizes = groups.map((group) => group.values.length);
  const pair = mixed ? CURVE_STEPS : sizes.splice(-2).reduce((sum, size) => sum + size, 0);
  const steps = sizes.reduce((product, size) => product * size, pair);
  if (groups.length < 2 || steps <= FEW_STEPS) return groups;
  const whole = sumOnLattice(groups);
  if (whole) return [whole];
  if (steps <= MOST_STEPS) return groups;
  throw new LimitError(
    `The sum of ${laws.length} discrete laws has too many different values for its chances to be found ` +
      "exactly. Round the values to a common step, such as whole numbers, or use fewer of them.",
  );
}

function added(first: Atoms, second: Atoms): Atoms {
  const chanceOf = new Map<number, number>();
  for (let i = 0; i < first.values.length; i++) {
    for (let j = 0; j < second.values.length; j++) {
      const sum = first.values[i] + second.values[j];
      chanceOf.set(sum, (chanceOf.get(sum) ?? 0) + first.chances[i] * second.chances[j]);
    }
  }
  const values: number[] = [];
  const chances: number[] = [];
  for (const sum of Float64Array.from(chanceOf.keys()).sort()) {
    // Sums that differ by rounding alone are one value.
    if (values.length === 0 || sum > values[values.length - 1] * (1 + 2 * Number.EPSILON)) {
      values.push(sum);
      chances.push(0);
    }
    chances[chances.length - 1] += chanceOf.get(sum) ?? 0;
  }
  return { values, chances };
}

/** The mean of curve(amount - sum), for a curve that is 0 below 0. */
export function expectOver(groups: readonly Atoms[], amount: number, curve: Curve): number {
  if (groups.length === 0) return curve(amount);
  const [{ values, chances }, ...rest] = groups;
  const terms: number[] = [];
  for (let i = 0; i < values.length && values[i] <= amount; i++) {
    terms.push(chances[i] * expectOver(rest, amount - values[i], curve));
  }
  return runningTotals(terms).at(-1) ?? 0;
}

/** The cdf of the sum. The two largest groups meet in the middle, and any others are enumerated. */
export function chanceOfAtoms(groups: readonly Atoms[]): Curve {
  const outer = [...groups];
  const last = outer.pop() ?? ZERO;
  const { values, chances } = outer.pop() ?? ZERO;
  const cumulative = runningTotals(last.chances);
  const tops = last.values;
  return (amount) =>
    expectOver(outer, amount, (left) => {
      let chance = 0;
      for (let i = 0, j = tops.length - 1; i < values.length; i++) {
        while (j >= 0 && values[i] + tops[j] > left) j--;
        if (j < 0) break;
        chance += chances[i] * cumulative[j];
      }
      return chance;
    });
}

const ZERO: Atoms = { values: [0], chances: [1] };
