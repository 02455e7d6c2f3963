import fc from "fast-check";
import { expect, test } from "vitest";
import { subsets } from "../../src/market/bundle.ts";
import { Prior } from "../../src/market/prior.ts";
import { expectedMaximum } from "../../src/numerics/distributions/expected-maximum.ts";
import { normalTail } from "../../src/numerics/distributions/normal.ts";
import { discrete, exponential, lognormal, series, uniform } from "./laws.ts";

const value = (law, chance = 1) => ({ kind: "value", bundles: [], numbers: [law], chance });
const additive = (numbers, chance = 1) => ({
  kind: "additive",
  bundles: [series(numbers.length)],
  numbers,
  chance,
});

test("size, ceiling and bounds need no enumeration", () => {
  const wide = new Prior([additive(series(40, () => discrete([1, 2])))], series(40));
  expect([wide.size, wide.ceiling, wide.bounded]).toEqual([2 ** 40, 80, true]);
  expect(() => wide.types()).toThrow(/cannot be listed/);
  const endless = new Prior([additive([exponential(1), 5])], [0, 1]);
  expect([endless.size, endless.bounded]).toEqual([Infinity, false]);
  expect(endless.ceiling).toBeCloseTo(5 + Math.log(1000), 12);
});

test("a draw takes the mixture's choice first, and nothing for a constant", () => {
  const prior = new Prior([additive([1, 2], 0.25), additive([uniform(3, 3), uniform(0, 8)], 0.75)], [0, 1]);
  const tosses = [0.9, 0.25, 0.1, 0.2];
  const draws = series(3, () => prior.draw(() => tosses.shift()));
  expect(draws.map((type) => type.numbers)).toEqual([
    [3, 2],
    [1, 2],
    [1, 2],
  ]);
  expect(draws[1]).toBe(draws[2]);
  expect(tosses).toEqual([]);
});

test("types come in the file's order", () => {
  const prior = new Prior(
    [additive([discrete([1, 2]), discrete([3, 4], [0.25, 0.75])], 0.5), value(9, 0.5)],
    [0, 1],
  );
  expect(prior.types().map(({ chance, type }) => [chance * 16, ...type.numbers])).toEqual([
    [1, 1, 3],
    [3, 1, 4],
    [1, 2, 3],
    [3, 2, 4],
    [8, 9],
  ]);
});

test("means, chances and medians agree with a count over the types, for every kind", () => {
  const law = fc.oneof(
    fc.nat(4),
    fc.subarray(series(5), { minLength: 1, maxLength: 3 }).map((values) => discrete(values)),
  );
  const component = fc
    .tuple(
      fc.constantFrom("value", "xos", "xor"),
      fc.array(fc.subarray(series(3), { minLength: 1 }), { minLength: 1, maxLength: 2 }),
      fc.array(law, { minLength: 6, maxLength: 6 }),
    )
    .map(([kind, bundles, laws]) => {
      if (kind === "value") return { kind, bundles: bundles.slice(1), numbers: laws.slice(0, 1) };
      return {
        kind,
        bundles,
        numbers: laws.slice(0, kind === "xor" ? bundles.length : bundles.flat().length),
      };
    });
  fc.assert(
    fc.property(fc.array(component, { minLength: 1, maxLength: 3 }), (parts) => {
      const prior = new Prior(
        parts.map((part) => ({ ...part, chance: 1 / parts.length })),
        series(3),
      );
      const mean = (score) => prior.types().reduce((sum, { chance, type }) => sum + chance * score(type), 0);
      expect(prior.mean(1)).toBeCloseTo(
        mean((type) => type.value([1])),
        12,
      );
      for (const bundle of subsets(series(3))) {
        const chances = series(13, (amount) => mean((type) => type.value(bundle) <= amount));
        expect(prior.chanceAtMost(bundle, 3)).toBeCloseTo(chances[3], 13);
        expect(prior.median(bundle)).toBe(chances.findIndex((chance) => chance >= 0.5 - 1e-9));
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});

test("continuous medians", () => {
  expect(new Prior([value(uniform(0, 1))], [0]).median()).toBe(0.5);
  expect(new Prior([value(exponential(1e-9))], [0]).median() * 1e9).toBeCloseTo(Math.LN2, 14);
  expect(new Prior([additive([uniform(0, 2), uniform(1, 7)])], [0, 1]).median()).toBeCloseTo(5, 12);
  expect(new Prior([value(uniform(0, 1), 0.5), value(uniform(5, 6), 0.5)], [0]).median()).toBeCloseTo(1, 12);
});

test("expected maxima match their closed forms", () => {
  const best = (law, copies) => expectedMaximum([{ mixture: [{ chance: 1, laws: [law] }], copies }]);
  expect(best(uniform(0, 1), 1000)).toBeCloseTo(1000 / 1001, 12);
  expect(best(exponential(1), 4)).toBeCloseTo(25 / 12, 12);
  expect(best(discrete([0, 8]), 3)).toBe(7);
  expect(best(lognormal(0, 3), 2) / (2 * Math.exp(4.5) * normalTail(-3 / Math.SQRT2))).toBeCloseTo(1, 12);
});
