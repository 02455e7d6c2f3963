const FEW = 24;

/** Writes the first `count` amounts into `sorted`, lowest first. */
export function sortInto(sorted: Float64Array, amounts: Float64Array, count: number): void {
  if (count > FEW) {
    sorted.set(amounts.subarray(0, count));
    sorted.subarray(0, count).sort();
    return;
  }
  // Counting each amount's rank takes more comparisons than insertion, but no branch depends on them.
  for (let i = 0; i < count; i++) {
    const amount = amounts[i];
    let rank = 0;
    for (let j = 0; j < i; j++) rank += +(amounts[j] <= amount);
    for (let j = i + 1; j < count; j++) rank += +(amounts[j] < amount);
    sorted[rank] = amount;
  }
}
