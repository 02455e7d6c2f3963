import { expect, test } from "vitest";
import { optimalAllocation } from "../../src/allocation/optimum.ts";
import { loadSolverFor } from "../../src/allocation/solver.ts";
import { firstItems } from "../../src/market/bundle.ts";
import { randomStream } from "../../src/market/random.ts";
import { Valuation } from "../../src/market/valuation.ts";
import { doubleAuction, oneSided } from "../mechanisms/outcomes.ts";
import { randomXos } from "./problems.ts";

test("the solver is loaded only for a market that could need it", async () => {
  const loaded = () => Symbol.for("deviations.solver") in globalThis;
  // On a ring of 41 items, each agent wants one pair of neighbours: 20 of them can be served.
  const items = firstItems(41);
  const ring = items.map((item) => new Valuation("xor", [item < 40 ? [item, item + 1] : [0, 40]], [1]));
  await loadSolverFor(doubleAuction(firstItems(100), firstItems(100)));
  await loadSolverFor(oneSided(12, ...randomXos(8, 3, 12, randomStream(1), 0.5)));
  expect(loaded()).toBe(false);
  expect(() => optimalAllocation(ring, items, 1e-11)).toThrow(/not loaded/);

  await loadSolverFor(oneSided(41, ...ring));
  expect(loaded()).toBe(true);
  expect(optimalAllocation(ring, items, 1e-11).welfare).toBe(20);
});
