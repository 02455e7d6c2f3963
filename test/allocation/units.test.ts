import fc from "fast-check";
import { expect, test } from "vitest";
import { allocateUnits } from "../../src/allocation/welfare/units.ts";
import { Valuation } from "../../src/market/valuation.ts";

const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);
const amount = fc.integer({ min: 0, max: 9 });
const perGood = (entry) => fc.tuple(entry, entry);

/** Each is a valuation of two goods, and its worth written out apart. */
const agent = fc.oneof(
  perGood(fc.array(amount, { maxLength: 3 })).map((lists) => ({
    valuation: new Valuation(
      "marginal",
      lists.flatMap((list, good) => list.map(() => [good])),
      lists.flat(),
    ),
    worth: (counts) => sum(lists.flatMap((list, good) => list.toSorted().reverse().slice(0, counts[good]))),
  })),
  perGood(amount).map((each) => ({
    valuation: new Valuation("additive", [[0, 1]], each),
    worth: (counts) => sum(each.map((one, good) => one * counts[good])),
  })),
  perGood(amount).map((each) => ({
    valuation: new Valuation("unitDemand", [[0], [1]], each),
    worth: (counts) => Math.max(...each.map((one, good) => (counts[good] > 0 ? one : 0))),
  })),
  amount.map((one) => ({
    valuation: new Valuation("value", [], [one]),
    worth: (counts) => (sum(counts) > 0 ? one : 0),
  })),
);

function bruteForce([first, ...rest], [a, b]) {
  let best = 0;
  for (let x = 0; first && x <= a; x++)
    for (let y = 0; y <= b; y++)
      best = Math.max(best, first.worth([x, y]) + bruteForce(rest, [a - x, b - y]));
  return best;
}

test("the allocation of units is feasible, and as good as a brute force", () => {
  const markets = [fc.array(agent, { minLength: 1, maxLength: 4 }), perGood(fc.integer({ min: 1, max: 3 }))];
  const property = fc.property(...markets, (agents, supply) => {
    const valuations = agents.map(({ valuation }) => valuation);
    const { bundles, amounts, welfare } = allocateUnits(valuations, [0, 1], 1e-9, { supply });
    const counts = bundles.map((bundle, at) => [0, 1].map((good) => amounts[at][bundle.indexOf(good)] ?? 0));
    for (const good of [0, 1]) expect(sum(counts.map((own) => own[good]))).toBeLessThanOrEqual(supply[good]);
    expect(sum(agents.map(({ worth }, at) => worth(counts[at])))).toBe(welfare);
    expect(welfare).toBe(bruteForce(agents, supply));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a billion units are a few blocks", () => {
  const valuations = [new Valuation("additive", [[0]], [2]), new Valuation("marginal", [[0], [0]], [1, 5])];
  expect(allocateUnits(valuations, [0], 1e-9, { supply: [1e9] })).toMatchObject({
    amounts: [[1e9 - 1], [1]],
    welfare: 2 * (1e9 - 1) + 5,
  });
});
