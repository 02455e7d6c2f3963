import { describe, expect, it } from "vitest";
import { loadScenarios } from "../../../src/scenario/load.ts";
import { bidError, EQUILIBRIA, solving } from "../../calibration/equilibria.ts";
import { analyseScenario, run } from "../../support/analyse.ts";

// The solver falls short on these two, as docs/method.md says.
const {
  "third price, where bids pass values": thirdPrice,
  "pay as bid for two units": twoUnits,
  ...solved
} = EQUILIBRIA;

function expectRevenue({ revenue }, { atBaseline }) {
  if (revenue) expect(Math.abs(atBaseline.surplus / revenue - 1)).toBeLessThan(0.01);
}

describe("baseline: solve", () => {
  it.each(Object.entries(solved))("finds the equilibrium of %s", async (name, known) => {
    const result = await run(solving(known));
    expect(result.claims.equilibrium.verdict).toBe("supported");
    expect(bidError(known, result)).toBeLessThanOrEqual(0.003);
    expect(result.solver.gain).toBeLessThanOrEqual(0.002);
    // The bound grows with the range, and exponential values have no end.
    if (!/exponential/.test(name)) expect(result.claims.equilibrium.bound.gain).toBeLessThanOrEqual(0.002);
    expectRevenue(known, result);
  });

  it("finds bids above values", async () => {
    const result = await run({ ...solving(thirdPrice), check: ["wbb"] });
    expect(result.solver.converged).toBe(true);
    expect(result.solution.b1.at(-1)[1]).toBeGreaterThan(1);
    expectRevenue(thirdPrice, result);
  });

  it("finds bids that level off at the top", async () => {
    const result = await run({ ...solving(twoUnits), check: ["wbb"] });
    expect(bidError(twoUnits, result)).toBeLessThanOrEqual(0.003);
    expectRevenue(twoUnits, result);
  });

  it("finds the best reserve in the bundled sweep", async () => {
    const revenues = new Map();
    for (const { scenario } of loadScenarios(["scenarios/first-price-by-reserve.yaml"])) {
      const { reserve } = scenario.mechanism.options;
      const { atBaseline } = await analyseScenario(scenario);
      const revenue = 1 / 3 + reserve ** 2 - (4 * reserve ** 3) / 3;
      expect(atBaseline.intervals.surplus[0]).toBeLessThan(revenue);
      expect(atBaseline.intervals.surplus[1]).toBeGreaterThan(revenue);
      revenues.set(reserve, atBaseline.surplus);
    }
    expect(revenues.get(0.5)).toBe(Math.max(...revenues.values()));
  });
});
