import seedrandom from "seedrandom";
import { firstAtLeast } from "./series.ts";

/** Uniform on [0, 1), with 53 bits. */
export type Random = () => number;

const TWO_32 = 2 ** 32;

function scramble(word: number): number {
  let mixed = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

/** Hashes two whole numbers below 2^53 into a third, so that neighbouring keys give unrelated seeds. */
export function mix(seed: number, key: number): number {
  const first = scramble((seed | 0) ^ scramble((key | 0) + 0x9e3779b9));
  const high = scramble(((seed / TWO_32) | 0) + Math.imul((key / TWO_32) | 0, 0x27d4eb2f) + first);
  const low = scramble(first ^ Math.imul(high, 0x165667b1) ^ ((seed / TWO_32) | 0));
  return (high >>> 11) * TWO_32 + (low >>> 0);
}

/** A seed for one purpose, such as `seedFor(seed, "training", agent)`. */
export function seedFor(...parts: (string | number)[]): number {
  const text = JSON.stringify(parts);
  let seed = 0;
  for (let i = 0; i < text.length; i++) seed = mix(seed, text.charCodeAt(i));
  return seed;
}

/** Of seedrandom's generators, tychei is both quick to seed and uncorrelated across seeds. */
export function randomStream(seed: number): Random {
  // It takes a whole number directly, though its typings say text.
  return seedrandom.tychei(seed as unknown as string).double;
}

export function pickFrom<Option>(options: readonly Option[], random: Random): Option {
  // An index here would meet lists of every kind, and V8 would convert them all to the most general.
  return options.at(Math.floor(random() * options.length)) as Option;
}

/** A position, by the running totals of their chances. With one position, it draws nothing. */
export function pickByChance(totals: ArrayLike<number>, random: Random): number {
  return totals.length > 1 ? Math.min(firstAtLeast(totals, random()), totals.length - 1) : 0;
}

/** 0, 1/2, 1/4, 3/4, 1/8, …: the first 2^n of these are evenly spaced, whatever n is. */
export function stratumAt(position: number): number {
  let stratum = 0;
  for (let rest = position, digit = 0.5; rest > 0; rest >>>= 1, digit /= 2) if (rest & 1) stratum += digit;
  return stratum;
}

/**
 * The uniform number that a hash gives in one stratum: a point of a randomly shifted lattice. Each stratum
 * alone is a fair draw, and together they cover [0, 1) evenly, in an order that differs from hash to hash.
 */
export function inStratum(hash: number, stratum: number): number {
  const shift = hash / 2 ** 53;
  if (stratum === 0) return shift;
  const steps = ((hash & 0xfffff) | 1) * stratum;
  const point = shift + (steps - Math.floor(steps));
  return point < 1 ? point : point - 1;
}

/** The same number down to 2^-`kept`, with the bits below that taken from a hash. */
export function withLowBits(uniform: number, kept: number, hash: number): number {
  const cell = 2 ** (53 - kept);
  return (Math.min(2 ** kept - 1, Math.floor(uniform * 2 ** kept)) * cell + (hash % cell)) / 2 ** 53;
}

export function stratifiedStream(seed: number, stratum: number): Random {
  let drawn = 0;
  return () => inStratum(mix(seed, drawn++), stratum);
}

export function shuffled<Option>(options: readonly Option[], random: Random): Option[] {
  const order = [...options];
  for (let last = order.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [order[last], order[other]] = [order[other], order[last]];
  }
  return order;
}
