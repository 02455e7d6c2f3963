// A normal law conditioned on being at least 0.
import { meanExcess, normalDensity, normalQuantile, normalTail } from "./normal.ts";

interface Normal {
  readonly mean: number;
  readonly sd: number;
}

/** With 0 this many deviations above the mean, the mass left is too small to divide by. */
const DEEP = 2;
/** The direct quantile is far quicker than iteration, and good to 1e-15 deviations up to here. */
const TOO_DEEP_TO_INVERT = 5;

const masses = new WeakMap<Normal, { kept: number; lost: number }>();

function massOf(law: Normal) {
  let mass = masses.get(law);
  if (!mass) {
    mass = { kept: normalTail(-law.mean / law.sd), lost: normalTail(law.mean / law.sd) };
    masses.set(law, mass);
  }
  return mass;
}

/** -log Pr[Z > cut + step | Z > cut]. */
function hazardUpTo(cut: number, step: number): number {
  const excess = meanExcess(cut);
  return step * (cut + step / 2) + Math.log1p((step + meanExcess(cut + step) - excess) / (cut + excess));
}

export function truncatedMean({ mean, sd }: Normal): number {
  return sd * meanExcess(-mean / sd);
}

/** For x of 0 or more. */
export function truncatedSurvival(law: Normal, x: number): number {
  const cut = -law.mean / law.sd;
  if (cut > DEEP) return Math.exp(-hazardUpTo(cut, x / law.sd));
  return normalTail((x - law.mean) / law.sd) / massOf(law).kept;
}

export function truncatedDensity(law: Normal): (x: number) => number {
  const { mean, sd } = law;
  const cut = -mean / sd;
  if (cut > DEEP) {
    const atZero = (cut + meanExcess(cut)) / sd;
    return (x) => atZero * Math.exp((-x / sd) * (cut + x / sd / 2));
  }
  const mass = massOf(law).kept * sd;
  return (x) => normalDensity((x - mean) / sd) / mass;
}

export function truncatedQuantile(law: Normal, u: number): number {
  if (u <= 0) return 0;
  if (u >= 1) return Infinity;
  const cut = -law.mean / law.sd;
  if (cut <= TOO_DEEP_TO_INVERT) {
    const { kept, lost } = massOf(law);
    const above = (1 - u) * kept;
    const z = above < 0.5 ? -normalQuantile(above) : normalQuantile(lost + u * kept);
    return Math.max(0, law.mean + law.sd * z);
  }
  // Newton's method. The hazard is convex, so the steps fall towards the root from above.
  const target = -Math.log1p(-u);
  let step = target / (cut + meanExcess(cut));
  for (let round = 0; round < 50; round++) {
    const fall = (hazardUpTo(cut, step) - target) / (cut + step + meanExcess(cut + step));
    step -= fall;
    if (fall <= 1e-9 * step) break;
  }
  return Math.max(0, law.sd * step);
}
