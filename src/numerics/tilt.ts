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
  return 1 - share + densityAtEnd(at, share) + densityAtEnd(1 - at, share);
}

function densityAtEnd(distance: number, share: number): number {
  return distance >= DEEPEST ? share / (2 * DEPTH * distance) : 0;
}

/** The tilted chance of a stretch. */
export function tiltedMass(from: number, to: number, share: number): number {
  return (1 - share) * (to - from) + (share * (depth(from, to) + depth(1 - to, 1 - from))) / (2 * DEPTH);
}

function depth(near: number, far: number): number {
  return Math.log(Math.max(far, DEEPEST) / Math.max(near, DEEPEST));
}

const NEAR_DEPTH = Math.log(0.5 / DEEPEST);

/** From a uniform number to one that crowds towards `centre` from both sides, on a circle. */
export function uniformNear(uniform: number, centre: number): number {
  const side = uniform < 0.5 ? -1 : 1;
  const at = centre + side * DEEPEST * Math.exp(NEAR_DEPTH * ((2 * uniform) % 1));
  return at - Math.floor(at);
}

export function densityNear(at: number, centre: number): number {
  const distance = Math.min(Math.abs(at - centre), 1 - Math.abs(at - centre));
  return distance >= DEEPEST ? 1 / (2 * NEAR_DEPTH * distance) : 0;
}
