/** Positive amounts in equal bands. The width is a power of two, so that any two histograms merge exactly. */
export interface Histogram {
  width: number;
  weights: number[];
}

const BANDS = 24;

export function noHistogram(): Histogram {
  return { width: 0, weights: [] };
}

export function count(histogram: Histogram, amount: number, weight: number): void {
  if (amount >= histogram.width * BANDS) {
    const width = 2 ** (Math.floor(Math.log2(amount / BANDS)) + 1);
    Object.assign(histogram, mergeHistograms(histogram, { width, weights: [] }));
  }
  histogram.weights[Math.min(BANDS - 1, Math.floor(amount / histogram.width))] += weight;
}

export function mergeHistograms(first: Histogram, second: Histogram): Histogram {
  const width = Math.max(first.width, second.width);
  if (width === 0) return noHistogram();
  const weights = new Array<number>(BANDS).fill(0);
  for (const part of [first, second]) {
    for (const [band, weight] of part.weights.entries())
      weights[Math.floor((band * part.width) / width)] += weight;
  }
  return { width, weights };
}
