// Importance sampling: laws under which rare outcomes are common. `share` is how much chance is moved to them.

/** A tilted number is as likely to fall within each power of ten of either end, down to this. */
const DEEPEST = 1e-9;
const DEPTH = -Math.log(DEEPEST);

const RARE = 0.05;

export function isRare(chance: number): boolean {
  return chance < RARE || chance > 1 - RARE;
}

export function tiltedChance(chance: number, share: number): number {
  return Math.min(Math.max(chance, share / 2), 1 - share / 2);
}

/** From a uniform number to one that crowds towards 0 and 1. */
export function tiltedUniform(uniform: number, share: number): number {
  const end = share / 2;
  if (uniform < end) return DEEPEST ** (uniform / end);
  if (uniform >= 1 - end) return 1 - DEEPEST ** ((1 - uniform) / end);
  return (uniform - end) / (1 - share);
}

export function tiltedDensity(at: number, share: number): number {
  const near = (distance: number) => (distance >= DEEPEST ? share / (2 * DEPTH * distance) : 0);
  return 1 - share + near(at) + near(1 - at);
}
