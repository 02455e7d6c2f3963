import { firstAtLeast } from "./series.ts";

/** Up to here insertion beats a call to the built-in sort. */
const FEW = 32;

let ends = new Int32Array(0);

/** Writes the first `count` amounts, which must be finite, into `sorted`, lowest first. */
export function sortInto(sorted: Float64Array, amounts: Float64Array, count: number): void {
  if (count > FEW) spread(sorted, amounts, count);
  insertInOrder(sorted, count > FEW ? sorted : amounts, count);
}

function insertInOrder(sorted: Float64Array, amounts: Float64Array, count: number): void {
  for (let next = 0; next < count; next++) {
    const amount = amounts[next];
    let at = next;
    for (; at > 0 && sorted[at - 1] > amount; at--) sorted[at] = sorted[at - 1];
    sorted[at] = amount;
  }
}

/** Leaves each amount within `FEW` places of its own, by equal bands. Bids are mostly spread well enough for that to take no comparing. */
function spread(sorted: Float64Array, amounts: Float64Array, count: number): void {
  let low = amounts[0];
  let high = low;
  for (let at = 1; at < count; at++) {
    if (amounts[at] < low) low = amounts[at];
    if (amounts[at] > high) high = amounts[at];
  }
  const density = Math.min((count - 1) / (high - low), Number.MAX_VALUE);
  if (ends.length <= count) ends = new Int32Array(2 * count);
  const next = ends.fill(0, 0, count + 1);
  for (let at = 0; at < count; at++) next[(((amounts[at] - low) * density) | 0) + 1]++;
  for (let band = 1; band <= count; band++) next[band] += next[band - 1];
  for (let at = 0; at < count; at++) sorted[next[((amounts[at] - low) * density) | 0]++] = amounts[at];
  for (let band = 0, start = 0; band < count; start = next[band++])
    if (next[band] - start > FEW) sorted.subarray(start, next[band]).sort();
}

/** Replaces an amount that is in an ascending list, perhaps at `guess`, and keeps the list ascending. Returns the new one's place. */
export function replaceInOrder(sorted: Float64Array, old: number, amount: number, guess = 0): number {
  if (sorted.length > FEW) return replaceInLong(sorted, old, amount);
  let at = guess;
  if (sorted[at] !== old) for (at = 0; sorted[at] < old; ) at++;
  if (amount > old)
    for (; at + 1 < sorted.length && sorted[at + 1] < amount; at++) sorted[at] = sorted[at + 1];
  else for (; at > 0 && sorted[at - 1] > amount; at--) sorted[at] = sorted[at - 1];
  sorted[at] = amount;
  return at;
}

function replaceInLong(sorted: Float64Array, old: number, amount: number): number {
  const from = firstAtLeast(sorted, old);
  const to = firstAtLeast(sorted, amount);
  if (to > from) sorted.copyWithin(from, from + 1, to);
  else sorted.copyWithin(to + 1, to, from);
  const at = to > from ? to - 1 : to;
  sorted[at] = amount;
  return at;
}
