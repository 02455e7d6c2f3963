import { InputError, type InputPath } from "../common/errors.ts";
import { countOf } from "../common/wording.ts";
import { discrete } from "../numerics/distributions/discrete.ts";
import { type Distribution, simplified } from "../numerics/distributions/distribution.ts";
import type { DataFiles } from "./data-files.ts";
import { LIMITS } from "./limits.ts";
import type { AmountFields } from "./schema.ts";

const ROUNDING = 1e-9;
/** Standard deviations beyond which a normal law has next to no mass. */
const FAR = 8;

/** Refuses a mapping that has none, or several, of the keys that exclude each other. */
export function checkOneKey(mapping: object, allowed: readonly string[], path: InputPath): void {
  const keys = Object.entries(mapping).flatMap(([key, value]) => (value === undefined ? [] : [key]));
  const needed = `${allowed.slice(0, -1).join(", ")} or ${allowed.at(-1)}`;
  if (keys.length === 0) throw new InputError(`One of ${needed} is needed here.`, path);
  if (keys.length > 1)
    throw new InputError(`Give either ${keys[0]} or ${keys[1]}, not both.`, [...path, keys[1]]);
}

export function normalise(chances: readonly number[], path: InputPath): number[] {
  const sum = chances.reduce((total, chance) => total + chance, 0);
  const error = Math.abs(sum - 1);
  if (error > ROUNDING) {
    const hint = error < 0.02 ? " Fractions such as 1/3 are exact." : "";
    throw new InputError(`The probabilities sum to ${Number(sum.toPrecision(12))}, not 1.${hint}`, path);
  }
  // Dividing by the error of the addition itself would change a scenario each time it is written and read.
  return chances.map((chance) => (error <= chances.length * Number.EPSILON ? chance : chance / sum));
}

/** A law with one possible value becomes that number, so that its prior counts as finite. */
export function readDistribution(
  amount: Exclude<AmountFields, string>,
  path: InputPath,
  files: DataFiles,
): Distribution {
  if (typeof amount === "number") return amount;
  checkOneKey(amount, ["uniform", "discrete", "exponential", "lognormal", "normal", "empirical"], path);
  const refuse = (key: string, cause: string) => new InputError(cause, [...path, key]);
  const { uniform, exponential, lognormal, normal, empirical } = amount;
  if (uniform) {
    const [low, high] = uniform;
    if (low > high) throw refuse("uniform", `uniform takes [low, high], but ${low} is above ${high}.`);
    return simplified({ kind: "uniform", low, high });
  }
  if (exponential) return { kind: "exponential", mean: exponential.mean };
  if (lognormal) {
    const { mu, sigma } = lognormal;
    if (Math.abs(mu) + FAR * sigma > Math.log(LIMITS.magnitude)) {
      const cause = `This lognormal reaches beyond 1e±${Math.log10(LIMITS.magnitude)}. Its mu and sigma describe the logarithm of the value.`;
      throw refuse("lognormal", cause);
    }
    return simplified({ kind: "lognormal", mu, sigma });
  }
  if (normal) {
    const { mean, sd } = normal;
    if (mean < -FAR * sd)
      throw refuse("normal", "This normal is almost surely negative, and values cannot be.");
    return simplified({ kind: "normal", mean, sd });
  }
  if (empirical) return files.empirical(empirical, [...path, "empirical"]);
  const { values = [], p } = amount.discrete ?? {};
  const at = [...path, "discrete", "p"];
  if (p && p.length !== values.length) {
    throw new InputError(
      `p needs one probability for each value: it has ${p.length} for ${countOf(values.length, "value")}.`,
      at,
    );
  }
  return discrete(values, p && normalise(p, at));
}
