import { describe, expect, it } from "vitest";
import { randomStream, seedFor } from "../../src/numerics/random.ts";
import { frequencyBound, lowerBound, meanInterval } from "../../src/numerics/statistics/bounds.ts";
import { count, mergeHistograms, noHistogram } from "../../src/numerics/statistics/histogram.ts";
import { noMoments, record } from "../../src/numerics/statistics/moments.ts";

const LAWS = [
  ["uniform", (u) => 2 * u - 1, 0],
  ["two-point", (u) => (u < 0.5 ? -1 : 1), 0],
  // The normal approximation fails here: most small samples never see the loss.
  ["a small gain and a rare large loss", (u) => (u < 0.01 ? -0.99 : 0.01), 0],
  ["a rare large gain", (u) => (u < 0.02 ? 1 : 0), 0.02],
];

describe.each(LAWS)("%s", (name, draw, mean) => {
  it("is covered as often as promised, even when looked at again and again", () => {
    const alpha = 0.1;
    let misses = 0;
    for (let trial = 0; trial < 300; trial++) {
      const random = randomStream(seedFor(name, trial));
      const moments = noMoments();
      const missed = [5, 10, 20, 40, 80, 160, 320, 640].some((look) => {
        while (moments.count < look) record(moments, draw(random()));
        const [low, high] = meanInterval(moments, [-1, 1], alpha);
        return mean < low || mean > high;
      });
      if (missed) misses++;
    }
    expect(misses).toBeLessThanOrEqual(alpha * 300);
  });
});

it("is no narrower than the normal interval on a large sample, and not twice as wide", () => {
  const [low, high] = meanInterval(
    { count: 1e5, sum: 0, squares: 1e5 * 0.01, least: -0.1, most: 0.1 },
    [-1, 1],
    0.01,
  );
  const normal = (2.576 * 0.1) / Math.sqrt(1e5);
  for (const reach of [-low, high]) expect(reach > normal && reach < 2 * normal).toBe(true);
});

it("leaves room for the loss that a constant sample may have missed", () => {
  // A loss to -1 with chance 0.045 goes unseen in 100 samples one time in 100, and makes the mean 0.0505.
  expect(lowerBound({ count: 100, sum: 10, squares: 1, least: 0, most: 0.1 }, -1, 0.01)).toBeLessThanOrEqual(
    0.0505,
  );
  expect(frequencyBound(100, 0.01)).toBeCloseTo(0.045, 3);
});

it("merges histograms as if they had been counted together", () => {
  const amounts = [0.01, 0.3, 0.31, 2, 40, 47.9];
  const counted = (some) => {
    const histogram = noHistogram();
    for (const amount of some) count(histogram, amount, 1);
    return histogram;
  };
  const { width, weights } = mergeHistograms(counted(amounts.slice(0, 3)), counted(amounts.slice(3)));
  expect([width, weights[0], weights[1], weights[20], weights[23]]).toEqual([2, 3, 1, 1, 1]);
  expect(counted(amounts)).toEqual({ width, weights });
});
