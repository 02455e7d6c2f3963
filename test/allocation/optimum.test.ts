import { beforeAll, describe, expect, test } from "vitest";
import { Bids } from "../../src/allocation/welfare/bids.ts";
import { greedyAllocation } from "../../src/allocation/welfare/greedy.ts";
import { allocateBy, optimalAllocation, welfareBound } from "../../src/allocation/welfare/optimum.ts";
import { priceBound } from "../../src/allocation/welfare/price-bound.ts";
import { routeFor, shapeOf } from "../../src/allocation/welfare/shape.ts";
import { loadSolver } from "../../src/allocation/welfare/solver.ts";
import { effortSpent } from "../../src/common/effort.ts";
import { bundleOf, contains, firstItems } from "../../src/market/bundle.ts";
import { Valuation } from "../../src/market/valuation.ts";
import { randomStream, seedFor } from "../../src/numerics/random.ts";
import { ALL_KINDS, bruteForce, randomProblem, randomXos, welfareOf } from "./problems.ts";

const ROUTES = [
  ["maxima", ["additive", "oneItem"], 100],
  ["sorting", ["value", "oneItem", "additive"], 400],
  ["matching", ["value", "ownValue", "unitDemand", "additive"], 400],
  ["clauses", ALL_KINDS, 600],
  ["subsets", ALL_KINDS, 400],
  ["solver", ALL_KINDS, 80],
];

const value = (amount, ...own) => new Valuation("value", own.length > 0 ? [own] : [], [amount]);
const additive = (...amounts) => new Valuation("additive", [firstItems(amounts.length)], amounts);
const routeOf = (valuations, items) => routeFor(shapeOf(valuations, items));

function expectOptimal({ bundles, welfare }, { valuations, items, tolerance }, optimum) {
  const given = bundles.flat();
  expect(bundles).toEqual(valuations.map((_, agent) => bundleOf(bundles[agent])));
  expect(new Set(given).size === given.length && contains(items, bundleOf(given))).toBe(true);
  expect(bundles.every((bundle, agent) => bundle.length === 0 || valuations[agent].value(bundle) > 0)).toBe(
    true,
  );
  expect(Math.abs(welfare - welfareOf(valuations, bundles))).toBeLessThan(tolerance / 100);
  expect(Math.abs(welfare - optimum)).toBeLessThanOrEqual(tolerance);
}

beforeAll(loadSolver);

describe("the exact routes", () => {
  test.each(ROUTES)("%s agrees with brute force, and counts its work", (route, kinds, trials) => {
    const random = randomStream(seedFor("routes", route));
    for (let trial = 0; trial < trials; trial++) {
      const problem = randomProblem(kinds, random);
      const { valuations, items, tolerance } = problem;
      const optimum = bruteForce(valuations, items);
      const before = effortSpent();
      expectOptimal(allocateBy(route, valuations, items, tolerance), problem, optimum);
      expect(effortSpent()).toBeGreaterThan(before);
      expectOptimal(optimalAllocation(valuations, items, tolerance), problem, optimum);
    }
  });

  test.each([
    ["clauses", "subsets", ALL_KINDS, 9, 10, 150],
    ["solver", "subsets", ALL_KINDS, 12, 10, 25],
    ["matching", "subsets", ["value", "ownValue", "unitDemand", "additive"], 20, 9, 100],
    ["sorting", "matching", ["value", "oneItem"], 90, 40, 50],
  ])("%s agrees with %s on larger markets", (route, other, kinds, agents, mostItems, trials) => {
    const random = randomStream(seedFor("larger", route));
    for (let trial = 0; trial < trials; trial++) {
      const problem = randomProblem(kinds, random, agents, mostItems);
      const { valuations, items, tolerance } = problem;
      const { welfare } = allocateBy(other, valuations, items, tolerance / 100);
      expectOptimal(allocateBy(route, valuations, items, tolerance), problem, welfare);
    }
  });

  test.each(["clauses", "subsets", "matching"])("near ties do not add up under %s", (route) => {
    const valuations = firstItems(6).map(
      (agent) => new Valuation("unitDemand", [[2 * agent], [2 * agent + 1]], [1, 1.009]),
    );
    expect(allocateBy(route, valuations, firstItems(12), 0.01).welfare).toBeGreaterThan(6.054 - 0.01);
  });

  test("a market takes the cheapest route for its shape", () => {
    const random = randomStream(1);
    const units = firstItems(30).map(() => new Valuation("unitDemand", [[0], [1], [2]], [1, 2, 3]));
    expect(routeOf([additive(1, 2), value(3, 1)], 2)).toBe("maxima");
    expect(routeOf([value(1), value(2), value(3, 0), value(3, 1)], 2)).toBe("sorting");
    expect(routeOf([...units, additive(1, 2, 3)], 3)).toBe("matching");
    expect(routeOf(randomXos(8, 3, 12, random), 12)).toBe("clauses");
    expect(routeOf(randomXos(40, 3, 8, random), 8)).toBe("subsets");
    expect(routeOf(randomXos(20, 4, 30, random), 30)).toBe("solver");
  });
});

describe("ties", () => {
  test.each(["sorting", "matching", "clauses", "subsets"])("go to the earliest agents under %s", (route) => {
    const tied = [value(5), value(5), value(5), value(5, 0), value(5, 1)];
    const { bundles } = allocateBy(route, tied, [0, 1], 1e-10);
    expect(bundles).toEqual([[0], [1], [], [], []]);
  });

  test.each([1, 1e-9, 1e12, 0.1])("go to the earliest clause, at scale %d", (scale) => {
    const buyer = new Valuation("xos", [[0], [0, 1]], [3, 1, 2]).map((amount) => amount * scale);
    for (const route of ["clauses", "subsets"]) {
      expect(allocateBy(route, [buyer], [0, 1], 1e-10 * scale).bundles).toEqual([[0]]);
    }
  });

  test("leave an item that is worth nothing unallocated", () => {
    expect(optimalAllocation([additive(0, 2), additive(0, 2)], [0, 1], 1e-10).bundles).toEqual([[1], []]);
    expect(optimalAllocation([value(0), value(0, 0)], [0], 1e-10).bundles).toEqual([[], []]);
    expect(optimalAllocation([], [0], 1e-10)).toEqual({ bundles: [], welfare: 0 });
  });
});

test("1,000 values 1 to 1,000 meet as many costs 0.5 to 999.5 in 500 trades", () => {
  const items = firstItems(1000);
  const valuations = [...items.map((at) => value(at + 1)), ...items.map((at) => value(at + 0.5, at))];
  // Buyers 501 to 1,000 sum to 375,250, and sellers 500.5 to 999.5 to 375,000.
  expect(optimalAllocation(valuations, items, 1e-8).welfare).toBe(750_250);
});

describe("the bound on welfare", () => {
  test("is never below the optimum", () => {
    const random = randomStream(seedFor("bound"));
    for (let trial = 0; trial < 300; trial++) {
      const { valuations, items, tolerance } = randomProblem(ALL_KINDS, random);
      const optimum = bruteForce(valuations, items);
      expect(priceBound(new Bids().read(valuations, items))).toBeGreaterThanOrEqual(
        optimum - tolerance / 100,
      );
    }
  });

  test("is the optimum where that is in reach", () => {
    expect(welfareBound([additive(1, 5), value(4)], [0, 1], 1e-10)).toEqual({ welfare: 9, exact: true });
  });

  test("is labelled, and close, where the optimum is out of reach", () => {
    const valuations = randomXos(50, 3, 64, randomStream(2), 0.2);
    const items = firstItems(64);
    expect(routeFor(shapeOf(valuations, items.length))).toBeUndefined();
    expect(() => optimalAllocation(valuations, items, 1e-10)).toThrow(
      /64 items among 50 agents is out of reach/,
    );
    const { welfare, exact } = welfareBound(valuations, items, 1e-10);
    const reached = greedyAllocation(valuations, items, 1e-10).welfare;
    expect(exact).toBe(false);
    expect(welfare).toBeGreaterThanOrEqual(reached);
    expect(welfare).toBeLessThan(1.1 * reached);
  });
});
