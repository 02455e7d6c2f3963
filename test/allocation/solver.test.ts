import { expect, test } from "vitest";
import { optimalAllocation } from "../../src/allocation/welfare/optimum.ts";
import { withSolver } from "../../src/allocation/welfare/solver.ts";
import { firstItems } from "../../src/market/bundle.ts";
import { Valuation } from "../../src/market/valuation.ts";

/** On a ring of items, each agent wants one pair of neighbours. Half can be served, rounded down. */
function servedOnRing(count) {
  const items = firstItems(count);
  const ring = items.map(
    (item) => new Valuation("xor", [item < count - 1 ? [item, item + 1] : [0, item]], [1]),
  );
  return optimalAllocation(ring, items, 1e-11).welfare;
}

test("the solver is loaded only when work needs it, even if that work swallows the error", async () => {
  const solver = Symbol.for("deviations.solver");
  const loaded = () => solver in globalThis;
  // An earlier file in this process may have loaded it.
  Reflect.deleteProperty(globalThis, solver);
  expect(await withSolver(() => servedOnRing(5))).toBe(2);
  expect(loaded()).toBe(false);

  const forgiving = () => {
    try {
      return servedOnRing(41);
    } catch {
      return "failed";
    }
  };
  expect(forgiving()).toBe("failed");
  expect(await withSolver(forgiving)).toBe(20);
});
