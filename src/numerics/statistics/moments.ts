import { keepShapeOf } from "../../common/shapes.ts";

/** A summary of samples that merges across shards. Enumerated cases count by their chance. */
export interface Moments {
  count: number;
  sum: number;
  squares: number;
  /** The extremes seen, or 0 where that is more extreme. */
  least: number;
  most: number;
}

keepShapeOf({ count: 0.5, sum: 0.5, squares: 0.5, least: 0.5, most: 0.5 } satisfies Moments);

export function noMoments(): Moments {
  return { count: 0, sum: 0, squares: 0, least: 0, most: 0 };
}

export function record(moments: Moments, sample: number, weight = 1): void {
  moments.count += weight;
  moments.sum += weight * sample;
  moments.squares += weight * sample * sample;
  if (sample < moments.least) moments.least = sample;
  if (sample > moments.most) moments.most = sample;
}

/** Whether the figure was ever recorded, and then its `sum`, `squares`, `least` and `most`. */
const FIELDS = 5;

/** The moments of several figures over the same cases, side by side in memory. A figure that is not recorded is 0. */
export class MomentsTable {
  /** Of the cases. */
  count = 0;
  private readonly cells: Float64Array;

  constructor(figures: number) {
    this.cells = new Float64Array(FIELDS * figures);
  }

  record(figure: number, sample: number, weight: number): void {
    const { cells } = this;
    const at = FIELDS * figure;
    cells[at] = 1;
    if (sample === 0) return;
    cells[at + 1] += weight * sample;
    cells[at + 2] += weight * sample * sample;
    if (sample < cells[at + 3]) cells[at + 3] = sample;
    if (sample > cells[at + 4]) cells[at + 4] = sample;
  }

  has(figure: number): boolean {
    return this.cells[FIELDS * figure] > 0;
  }

  at(figure: number): Moments {
    const [, sum, squares, least, most] = this.cells.subarray(FIELDS * figure);
    return { count: this.count, sum, squares, least, most };
  }
}

export function mergeMoments(first: Moments, second: Moments): Moments {
  return {
    count: first.count + second.count,
    sum: first.sum + second.sum,
    squares: first.squares + second.squares,
    least: Math.min(first.least, second.least),
    most: Math.max(first.most, second.most),
  };
}

export function average({ count, sum }: Moments): number {
  return count > 0 ? sum / count : 0;
}

export function standardError({ count, sum, squares }: Moments): number {
  return count > 1 ? Math.sqrt(Math.max(0, squares - (sum * sum) / count) / (count - 1) / count) : 0;
}

/** Whether the mean stands this many standard errors above 0. It steers sampling, and proves nothing. */
export function looksPositive(moments: Moments, errors: number): boolean {
  return average(moments) > errors * standardError(moments);
}
