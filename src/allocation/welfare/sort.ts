import { firstAtLeast } from "../../numerics/series.ts";

/** Up to here insertion beats a call to the built-in sort. */
const FEW = 32;

/** Writes the first `count` amounts into `sorted`, lowest first. */
export function sortInto(sorted: Float64Array, amounts: Float64Array, count: number): void {
  if (count > FEW) {
    sorted.set(amounts.subarray(0, count));
    sorted.subarray(0, count).sort();
    return;
  }
  for (let next = 0; next < count; next++) {
    const amount = amounts[next];
    let at = next;
    for (; at > 0 && sorted[at - 1] > amount; at--) sorted[at] = sorted[at - 1];
    sorted[at] = amount;
  }
}

/** Replaces an amount that is in an ascending list, and keeps the list ascending. */
export function replaceInOrder(sorted: Float64Array, old: number, amount: number): void {
  if (sorted.length > FEW) {
    const from = firstAtLeast(sorted, old);
    const to = firstAtLeast(sorted, amount);
    if (to > from) sorted.copyWithin(from, from + 1, to);
    else sorted.copyWithin(to + 1, to, from);
    sorted[to > from ? to - 1 : to] = amount;
    return;
  }
  let at = sorted.length - 1;
  while (sorted[at] > old) at--;
  for (; at + 1 < sorted.length && sorted[at + 1] < amount; at++) sorted[at] = sorted[at + 1];
  for (; at > 0 && sorted[at - 1] > amount; at--) sorted[at] = sorted[at - 1];
  sorted[at] = amount;
}
