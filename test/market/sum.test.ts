import fc from "fast-check";
import { expect, test } from "vitest";
import { normalTail } from "../../src/numerics/distributions/normal.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { cdfOfSum } from "../../src/numerics/sums/sum.ts";
import { discrete, exponential, lognormal, normal, series, simpson, uniform } from "./laws.ts";

const chance = (laws, amount) => cdfOfSum(laws, 1e-14)(amount);
const expectNear = (found, exact) => expect(Math.abs(found - exact)).toBeLessThan(1e-12);

/** Inclusion and exclusion in whole numbers, where nothing cancels away. */
function exactUniformSum(widths, amount) {
  const volume = (at, left) => {
    if (left <= 0n) return 0n;
    return at === widths.length
      ? left ** BigInt(at)
      : volume(at + 1, left) - volume(at + 1, left - BigInt(widths[at]));
  };
  const box = widths.reduce((product, width, i) => product * BigInt(width) * BigInt(i + 1), 1n);
  return Number((volume(0, BigInt(amount)) * 10n ** 18n) / box) / 1e18;
}

test("sums of uniform laws of any widths, at any scale", () => {
  const width = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 1e7 }));
  const widths = fc.array(width, { minLength: 2, maxLength: 12, size: "max" });
  fc.assert(
    fc.property(
      widths,
      fc.integer({ min: 1, max: 99 }),
      fc.constantFrom(1e-9, 1, 1e12),
      (widths, share, scale) => {
        const amount = Math.round((share * widths.reduce((a, b) => a + b)) / 100);
        expectNear(
          chance(
            widths.map((width) => uniform(0, width * scale)),
            amount * scale,
          ),
          exactUniformSum(widths, amount),
        );
      },
    ),
    { seed: 1, numRuns: 40 },
  );
});

test("twelve equal exponential laws give the Erlang law", () => {
  for (const x of [3, 12, 24]) {
    const poisson = series(12, (k) => series(k).reduce((term, i) => (term * x) / (i + 1), Math.exp(-x)));
    expectNear(
      chance(
        series(12, () => exponential(2)),
        2 * x,
      ),
      1 - poisson.reduce((a, b) => a + b),
    );
  }
});

test("exponential laws of very different means", () => {
  const means = [1e-6, 1e-2, 1, 300];
  for (const x of [1e-3, 2, 500]) {
    const tails = means.map((own) =>
      means.reduce(
        (term, other) => (own === other ? term : (term * own) / (own - other)),
        Math.exp(-x / own),
      ),
    );
    expectNear(chance(means.map(exponential), x), 1 - tails.reduce((a, b) => a + b));
  }
});

test("normal laws, whole and halved", () => {
  expectNear(chance([normal(100, 1), normal(50, 2), normal(70, 2)], 223), 1 - normalTail(1));
  expectNear(chance([normal(0, 1), normal(0, 1)], 2), (1 - 2 * normalTail(Math.SQRT2)) ** 2);
});

test.each([0.01, 0.5, 3])("two lognormal laws of σ %d", (sigma) => {
  // Either both are below half the amount, or just one is.
  const amount = 2.02;
  const below = (x) => normalTail(-Math.log(x) / sigma);
  const weight = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  const oneLow = simpson(
    (z) => weight(z) * below(amount - Math.exp(sigma * z)),
    -9,
    Math.log(amount / 2) / sigma,
    20_000,
  );
  const exact = 2 * oneLow - below(amount / 2) ** 2;
  const laws = [lognormal(0, sigma), lognormal(0, sigma)];
  expectNear(chance(laws, amount), exact);
  // A term too narrow to matter sends the same sum through a table.
  expectNear(chance([...laws, discrete(series(60, (i) => i * 1e-18))], amount), exact);
});

test("a law too wide to integrate is refused", () => {
  expect(() => chance([lognormal(0, 25), uniform(0, 1)], 2)).toThrow(/too many powers of ten/);
});

test("a mix of constant, discrete, uniform and exponential laws", () => {
  const pair = (x) => (x <= 0 ? 0 : x < 1 ? x - 1 + Math.exp(-x) : 1 - Math.exp(-x) * (Math.E - 1));
  const laws = [3, discrete([0, 2], [0.25, 0.75]), uniform(1, 2), exponential(1)];
  expectNear(chance(laws, 6.5), 0.25 * pair(2.5) + 0.75 * pair(0.5));
});

test("outside the support the chance is exactly 0 or 1", () => {
  const laws = [uniform(1, 2), uniform(3, 5), discrete([1, 2, 4])];
  expect([4, 5, 11, 12].map((amount) => chance(laws, amount))).toEqual([0, 0, 1, 1]);
});

test("finite sums count an atom that rounding would lose", () => {
  expect(chance([discrete([0.1, 1]), discrete([0.2, 1])], 0.3)).toBe(0.25);
});

test.each([1, 0.01, 1e-11])("many large laws on a common step of %d", (step) => {
  let exact = [1];
  for (let law = 0; law < 6; law++) {
    const previous = exact;
    exact = series(
      previous.length + 599,
      (sum) => previous.slice(Math.max(0, sum - 599), sum + 1).reduce((a, b) => a + b) / 600,
    );
  }
  const laws = series(6, () => discrete(series(600, (i) => (i + 7) * step)));
  expectNear(
    chance(laws, (1700 + 42) * step),
    exact.slice(0, 1701).reduce((a, b) => a + b),
  );
});

test("large laws with no common step are exact while in reach, and then refused", () => {
  const random = randomStream(1);
  const laws = series(6, () => discrete(series(400, random).sort((a, b) => a - b)));
  const [a, b, c] = laws.map((law) => Float64Array.from(law.values));
  let count = 0;
  for (const x of a) for (const y of b) for (let k = 0; k < 400 && x + y + c[k] <= 0.9; k++) count++;
  expectNear(chance(laws.slice(0, 3), 0.9), count / 400 ** 3);
  expect(() => chance(laws, 3)).toThrow(/too many different values/);
  expect(chance(laws, 6)).toBe(1);
});
