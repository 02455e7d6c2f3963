import { expect, test } from "vitest";
import { GREEDY_FACTOR, greedyAllocation } from "../../src/allocation/welfare/greedy.ts";
import { Valuation } from "../../src/market/valuation.ts";
import { randomStream, seedFor } from "../../src/numerics/random.ts";
import { bruteForce, randomProblem, welfareOf, XOS_KINDS } from "./problems.ts";

test("greedy welfare is feasible, and within its factor of the optimum", () => {
  const random = randomStream(seedFor("greedy"));
  for (let trial = 0; trial < 600; trial++) {
    const { valuations, items, tolerance } = randomProblem(XOS_KINDS, random);
    const { bundles, welfare } = greedyAllocation(valuations, items, tolerance);
    expect(bundles.flat().sort()).toEqual(items.filter((item) => bundles.flat().includes(item)));
    expect(welfare).toBe(welfareOf(valuations, bundles));
    expect(GREEDY_FACTOR * welfare + tolerance).toBeGreaterThanOrEqual(bruteForce(valuations, items));
  }
});

test("the factor is tight: the first agent takes the only item that the second wants", () => {
  const valuations = [new Valuation("value", [], [1]), new Valuation("additive", [[0]], [1])];
  expect(greedyAllocation(valuations, [0, 1], 1e-11)).toEqual({ bundles: [[0], []], welfare: 1 });
  expect(bruteForce(valuations, [0, 1])).toBe(GREEDY_FACTOR);
});

test("xor valuations, for which there is no factor, are refused", () => {
  expect(() => greedyAllocation([new Valuation("xor", [[0, 1]], [1])], [0, 1], 1e-11)).toThrow(/xor/);
});
