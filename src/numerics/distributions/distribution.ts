// The law of one number in a prior.
import * as z from "zod";
import { firstAtLeast, runningTotals, withNumber } from "../series.ts";
import { normalQuantile, normalTail } from "./normal.ts";
import { truncatedMean, truncatedQuantile, truncatedSurvival } from "./truncated-normal.ts";

const number = z.number();
/** Checked in place, since an array's schema would copy a long list for each agent. */
const numbers = z.custom<readonly number[]>(
  (list) => Array.isArray(list) && list.length > 0 && list.every(Number.isFinite),
);

export const distribution = z.union([
  number,
  z.object({ kind: z.literal("uniform"), low: number, high: number }),
  // Values ascend with no repeats. Chances are positive and sum to 1.
  z
    .object({ kind: z.literal("discrete"), values: numbers, chances: numbers })
    .refine(({ values, chances }) => values.length === chances.length),
  z.object({ kind: z.literal("exponential"), mean: number }),
  z.object({ kind: z.literal("lognormal"), mu: number, sigma: number }),
  // The normal law with these parameters, conditioned on being at least 0.
  z.object({ kind: z.literal("normal"), mean: number, sd: number }),
]);

export type Distribution = z.infer<typeof distribution>;
export type DiscreteLaw = Extract<Distribution, { kind: "discrete" }>;
export type ContinuousLaw = Exclude<Distribution, number | DiscreteLaw>;

/** The same law, as a plain number if it has only one value. */
export function simplified(law: Distribution): Distribution {
  if (typeof law === "number") return law;
  switch (law.kind) {
    case "uniform":
      return law.low === law.high ? law.low : law;
    case "discrete":
      return law.values.length === 1 ? law.values[0] : law;
    case "exponential":
      return law.mean === 0 ? 0 : law;
    case "lognormal":
      return law.sigma === 0 ? Math.exp(law.mu) : law;
    case "normal":
      return law.sd === 0 ? Math.max(0, law.mean) : law;
  }
}

const cumulatives = new WeakMap<DiscreteLaw, Float64Array>();

function cumulativeOf(law: DiscreteLaw): Float64Array {
  let cumulative = cumulatives.get(law);
  if (!cumulative) {
    cumulative = runningTotals(law.chances);
    cumulative[cumulative.length - 1] = 1;
    cumulatives.set(law, cumulative);
  }
  return cumulative;
}

/** The smallest x with Pr[X ≤ x] ≥ u. */
export function quantile(given: Distribution, u: number): number {
  const law = simplified(given);
  if (typeof law === "number") return law;
  switch (law.kind) {
    case "uniform":
      return Math.min(law.high, law.low + u * (law.high - law.low));
    case "discrete":
      return law.values[Math.min(firstAtLeast(cumulativeOf(law), u), law.values.length - 1)];
    case "exponential":
      return -law.mean * Math.log1p(-u);
    case "lognormal":
      return Math.exp(law.mu + law.sigma * normalQuantile(u));
    case "normal":
      return truncatedQuantile(law, u);
  }
}

/** Pr[X ≤ x]. */
export function cdf(given: Distribution, x: number): number {
  const law = simplified(given);
  if (typeof law === "number") return law <= x ? 1 : 0;
  if (x < 0) return 0;
  switch (law.kind) {
    case "uniform":
      return Math.min(1, Math.max(0, (x - law.low) / (law.high - law.low)));
    case "discrete": {
      const next = firstAtLeast(law.values, x);
      const last = law.values[next] === x ? next : next - 1;
      return last < 0 ? 0 : cumulativeOf(law)[last];
    }
    case "exponential":
      return -Math.expm1(-x / law.mean);
    case "lognormal":
      return normalTail((law.mu - Math.log(x)) / law.sigma);
    case "normal":
      return 1 - survival(law, x);
  }
}

/** Pr[X > x]. It keeps its precision in an endless tail, where 1 - cdf has none. */
export function survival(given: Distribution, x: number): number {
  const law = simplified(given);
  if (typeof law === "number" || x < 0) return 1 - cdf(law, x);
  if (law.kind === "exponential") return Math.exp(-x / law.mean);
  if (law.kind === "lognormal") return normalTail((Math.log(x) - law.mu) / law.sigma);
  if (law.kind === "normal") return Math.min(1, truncatedSurvival(law, x));
  return 1 - cdf(law, x);
}

export function meanOf(given: Distribution): number {
  const law = simplified(given);
  if (typeof law === "number") return law;
  switch (law.kind) {
    case "uniform":
      return (law.low + law.high) / 2;
    case "discrete":
      return runningTotals(law.values.map((value, i) => value * law.chances[i]))[law.values.length - 1];
    case "exponential":
      return law.mean;
    case "lognormal":
      return Math.exp(law.mu + law.sigma ** 2 / 2);
    case "normal":
      return truncatedMean(law);
  }
}

export function rangeOf(given: Distribution): [low: number, high: number] {
  const law = simplified(given);
  if (typeof law === "number") return [law, law];
  if (law.kind === "uniform") return [law.low, law.high];
  return law.kind === "discrete" ? [law.values[0], law.values[law.values.length - 1]] : [0, Infinity];
}

/** Whether x lies in the closed support. */
export function admits(law: Distribution, x: number): boolean {
  if (typeof law !== "number" && law.kind === "discrete")
    return law.values[firstAtLeast(law.values, x)] === x;
  const [low, high] = rangeOf(law);
  return Number.isFinite(x) && low <= x && x <= high;
}

/** The number of values that it can take. */
export function sizeOf(given: Distribution): number {
  const law = simplified(given);
  if (typeof law === "number") return 1;
  return law.kind === "discrete" ? law.values.length : Infinity;
}

export function countOutcomes(laws: readonly Distribution[]): number {
  return laws.reduce<number>((product, law) => product * sizeOf(law), 1);
}

/** Every way in which some finite, independent laws can fall. The last changes fastest. */
export function outcomesOf(laws: readonly Distribution[]): { chance: number; values: number[] }[] {
  let outcomes = [{ chance: 1, values: laws.map((law) => rangeOf(law)[0]) }];
  for (const [position, law] of laws.entries()) {
    if (typeof law === "number" || law.kind !== "discrete") continue;
    outcomes = outcomes.flatMap(({ chance, values }) =>
      law.values.map((value, i) => ({
        chance: chance * law.chances[i],
        values: withNumber(values, position, value),
      })),
    );
  }
  return outcomes;
}
