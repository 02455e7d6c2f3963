import { describe, expect, it } from "vitest";
import { loadScenarios } from "../../../src/scenario/load.ts";
import { bidError, EQUILIBRIA, solving } from "../../calibration/equilibria.ts";
import { analyseScenario, run } from "../../support/analyse.ts";

// Where utility is nearly flat, as under the third price, bids are less exact than gains.
const FLAT = /third price/;

describe("baseline: solve", () => {
  it.each(Object.entries(EQUILIBRIA))("finds the equilibrium of %s", async (name, known) => {
    const result = await run(solving(known));
    expect(result.solver.converged).toBe(true);
    expect(result.claims.equilibrium.verdict).toBe("supported");
    if (FLAT.test(name)) expect(result.solution.b1.at(-1)[1]).toBeGreaterThan(1);
    else expect(bidError(known, result)).toBeLessThanOrEqual(0.003);
    // Exponential values reach past 2, and bounds grow with the range.
    if (!/exponential/.test(name)) {
      expect(result.solver.gain).toBeLessThanOrEqual(0.002);
      expect(result.claims.equilibrium.bound.gain).toBeLessThanOrEqual(0.002);
    }
    if (known.revenue) expect(Math.abs(result.atBaseline.surplus / known.revenue - 1)).toBeLessThan(0.01);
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
