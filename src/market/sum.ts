import { cdf } from "./distribution.ts";
import { InputError } from "./errors.ts";
import type { Distribution } from "./spec.ts";

export type Cdf = (amount: number) => number;

export function cdfOfSum(laws: readonly Distribution[]): Cdf {
  const [first, ...rest] = laws;
  if (rest.length === 0) return (amount) => cdf(first, amount);
  const others = cdfOfSum(rest);
  if (typeof first === "number") return (amount) => others(amount - first);
  if (first.kind !== "discrete") throw new InputError("Sums of continuous laws are not supported.");
  return (amount) => first.values.reduce((sum, x, i) => sum + first.chances[i] * others(amount - x), 0);
}
