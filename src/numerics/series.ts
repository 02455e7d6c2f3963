// Ascending lists of numbers.

/** A finite law. Values ascend. */
export interface Atoms {
  readonly values: ArrayLike<number>;
  readonly chances: ArrayLike<number>;
}

/** The first position that holds `x` or more; the length if none does. */
export function firstAtLeast(ascending: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Kahan's summation, so that 100,000 terms lose no more than one does. */
export function runningTotals(terms: ArrayLike<number>): Float64Array {
  const totals = new Float64Array(terms.length);
  let total = 0;
  let lost = 0;
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i] - lost;
    totals[i] = total + term;
    lost = totals[i] - total - term;
    total = totals[i];
  }
  return totals;
}

export function sortedDistinct(numbers: Iterable<number>): number[] {
  return [...new Set(numbers)].sort((a, b) => a - b);
}

/** In place of `with`, which boxes the numbers, as `toSorted` does. Code that has once read such a list stays slow. */
export function withNumber(numbers: readonly number[], position: number, amount: number): number[] {
  const copy = numbers.slice();
  copy[position] = amount;
  return copy;
}

/** The nearest list that never falls: neighbours that are out of order are pooled at their mean. */
export function isotonic(amounts: readonly number[]): number[] {
  const pooled = [...amounts];
  const starts: number[] = [];
  for (let at = 0; at < pooled.length; at++) {
    let start = at;
    while (start > 0 && pooled[start - 1] > pooled[at]) {
      const earlier = starts.pop() ?? 0;
      pooled.fill(
        (pooled[earlier] * (start - earlier) + pooled[at] * (at + 1 - start)) / (at + 1 - earlier),
        earlier,
        at + 1,
      );
      start = earlier;
    }
    starts.push(start);
  }
  return pooled;
}
