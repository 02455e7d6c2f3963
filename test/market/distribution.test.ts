import { expect, test } from "vitest";
import {
  admits,
  cdf,
  meanOf,
  quantile,
  rangeOf,
  survival,
} from "../../src/numerics/distributions/distribution.ts";
import { normalQuantile, normalTail } from "../../src/numerics/distributions/normal.ts";
import { discrete, exponential, lognormal, normal, series, simpson, uniform } from "./laws.ts";

// From the C library's erfc.
test.each([
  [0.5, 0.3085375387259869],
  [1, 0.15865525393145707],
  [1.6, 0.054799291699557995],
  [3, 0.0013498980316300957],
  [10, 7.619853024160593e-24],
])("the normal tail beyond %d", (z, tail) => {
  expect(normalTail(z) / tail).toBeCloseTo(1, 13);
  expect(normalTail(-z)).toBeCloseTo(1 - tail, 15);
  expect(normalQuantile(tail) / -z).toBeCloseTo(1, 14);
});

test.each([
  uniform(2, 7),
  exponential(3),
  lognormal(1, 2),
  normal(5, 2),
  normal(0, 1),
  normal(-1.9, 1),
  normal(-2.1, 1),
  normal(-5.1, 1),
  normal(-1e4, 2),
])("the cdf undoes the quantile of %o", (law) => {
  for (const u of [0, 1e-12, 1e-4, ...series(99, (i) => (i + 1) / 100), 1 - 1e-12]) {
    expect(cdf(law, quantile(law, u))).toBeCloseTo(u, 14);
  }
});

test.each([3, 0, -1, -5, -60])("a normal law of mean %d is conditioned on being at least 0", (mean) => {
  const weight = (x) => Math.exp(mean * x - (x * x) / 2);
  const end = mean < -4 ? 40 / -mean : 14;
  const mass = simpson(weight, 0, end, 40_000);
  expect(meanOf(normal(mean, 1))).toBeCloseTo(simpson((x) => x * weight(x), 0, end, 40_000) / mass, 12);
  expect(cdf(normal(mean, 1), end / 10)).toBeCloseTo(simpson(weight, 0, end / 10) / mass, 12);
});

test("a far tail keeps its precision", () => {
  expect(survival(lognormal(0, 1), Math.exp(10)) / 7.619853024160593e-24).toBeCloseTo(1, 12);
});

test.each([
  [uniform(3, 3), 3],
  [normal(4, 0), 4],
  [normal(-4, 0), 0],
  [lognormal(0, 0), 1],
  [discrete([6]), 6],
])("%o is a constant", (law, value) => {
  expect([quantile(law, 0), quantile(law, 0.7), meanOf(law), ...rangeOf(law)]).toEqual(
    series(5, () => value),
  );
  expect([cdf(law, value - 1e-9), cdf(law, value)]).toEqual([0, 1]);
});

test("100,000 values lose no accuracy", () => {
  const law = discrete(series(100_000));
  expect(cdf(law, 69_999.5)).toBeCloseTo(0.7, 15);
  expect(quantile(law, 0.123455)).toBe(12_345);
  expect(meanOf(law)).toBeCloseTo(49_999.5, 10);
});

test("the support is closed", () => {
  expect([2, 7, 7.1].map((x) => admits(uniform(2, 7), x))).toEqual([true, true, false]);
  expect([1, 2, 3, 4].map((x) => admits(discrete([1, 3]), x))).toEqual([true, false, true, false]);
  expect([-1, 0, 1e99, Infinity].map((x) => admits(lognormal(0, 1), x))).toEqual([false, true, true, false]);
});
