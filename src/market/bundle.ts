import { listOf } from "../common/wording.ts";
import { sortedDistinct } from "../numerics/series.ts";

/** A set of items, as their positions in the market's list: ascending, with no repeats. */
export type Bundle = readonly number[];

export const NOTHING: Bundle = [];

export function firstItems(count: number): number[] {
  // Every offer asks for this, and a loop is many times quicker than `Array.from`.
  const items: number[] = [];
  for (let item = 0; item < count; item++) items.push(item);
  return items;
}

export function bundleOf(items: Iterable<number>): Bundle {
  // Remade from integers: once V8 has met one bundle that it holds as doubles, it converts all the others.
  const bundle: number[] = [];
  for (const item of sortedDistinct(items)) bundle.push((item | 0) === item ? item | 0 : item);
  return bundle;
}

export function singletons(bundle: Bundle): Bundle[] {
  return bundle.map((item) => [item]);
}

/** Where a bundle is put together, so that it can be made at its exact size. */
const kept: number[] = [];

export function union(first: Bundle, second: Bundle): Bundle {
  if (first.length === 0) return second;
  if (second.length === 0) return first;
  let count = 0;
  let at = 0;
  for (let i = 0; i < first.length; i++) {
    for (; at < second.length && second[at] <= first[i]; at++)
      if (second[at] < first[i]) kept[count++] = second[at];
    kept[count++] = first[i];
  }
  while (at < second.length) kept[count++] = second[at++];
  return kept.slice(0, count);
}

export function without(bundle: Bundle, removed: Bundle): Bundle {
  return removed.length === 0 ? bundle : sift(bundle, removed, false);
}

export function intersection(first: Bundle, second: Bundle): Bundle {
  return sift(first, second, true);
}

/** Most often all or none are kept, which takes no new list. */
function sift(bundle: Bundle, other: Bundle, shared: boolean): Bundle {
  let count = 0;
  for (let i = 0, at = 0; i < bundle.length; i++) {
    const item = bundle[i];
    while (at < other.length && other[at] < item) at++;
    if ((at < other.length && other[at] === item) === shared) kept[count++] = item;
  }
  if (count === 0) return NOTHING;
  return count === bundle.length ? bundle : kept.slice(0, count);
}

export function contains(bundle: Bundle, part: Bundle): boolean {
  let found = 0;
  for (let i = 0; i < bundle.length && found < part.length; i++) if (bundle[i] === part[found]) found++;
  return found === part.length;
}

export function sameBundle(first: Bundle, second: Bundle): boolean {
  return first.length === second.length && contains(first, second);
}

/** The order that settles a buyer's ties: fewest items, then dictionary order. */
export function compareBundles(first: Bundle, second: Bundle): number {
  if (first.length !== second.length) return first.length - second.length;
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return first[i] - second[i];
  return 0;
}

/** Every subset, the empty one first. There are 2^n, so the caller checks n. */
export function subsets(bundle: Bundle): Bundle[] {
  const all: Bundle[] = [NOTHING];
  for (const item of bundle) {
    for (let i = 0, known = all.length; i < known; i++) all.push([...all[i], item]);
  }
  return all;
}

export function priceOf(bundle: Bundle, prices: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < bundle.length; i++) total += prices[bundle[i]];
  return total;
}

export function describeBundle(bundle: Bundle, names: readonly string[]): string {
  return bundle.length === 0 ? "nothing" : `{${listOf(bundle.map((item) => names[item]))}}`;
}
