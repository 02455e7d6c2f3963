import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadScenarios } from "../../src/scenario/load.ts";
import { analyseFile, auction, run, UNIFORM } from "../support/analyse.ts";
import { folderWith } from "../support/files.ts";

const HALF = [
  [0, 0],
  [1, 0.5],
];
const duel = (baseline, rest = {}) =>
  auction("first-price", 2, UNIFORM, { baseline, check: ["equilibrium"], markets: 1000, ...rest });

describe("outcomes at a baseline", () => {
  it("are exact on finite priors", async () => {
    const { welfare, atBaseline, baselineBids } = await run(
      auction(
        "first-price",
        2,
        { discrete: { values: [2, 4] } },
        { baseline: { b: { name: "linear", slope: 0.5 } }, check: ["wbb"] },
      ),
    );
    // The higher value is 4 with chance 3/4.
    expect(welfare.surplus).toBeCloseTo(3.5, 9);
    expect(atBaseline.surplus).toBeCloseTo(1.75, 9);
    expect(atBaseline.mechanism).toBeCloseTo(3.5, 9);
    expect(baselineBids.b2).toEqual([
      [2, 1],
      [4, 2],
    ]);
  });
});

describe("baseline: solve", () => {
  it("keeps to the truth where that is best", async () => {
    const { solution, solver } = await run(
      auction(
        "second-price",
        2,
        { discrete: { values: [1, 3] } },
        { baseline: "solve", check: ["equilibrium"] },
      ),
    );
    expect(solution.b1).toEqual([
      [1, 1],
      [3, 3],
    ]);
    expect(solver).toEqual({ converged: true, gain: 0 });
  });

  it("says when it does not converge", async () => {
    // With known equal values, an all-pay auction has only a mixed equilibrium.
    const { solver, claims } = await run(
      auction("all-pay", 2, 1, { baseline: "solve", check: ["equilibrium"] }),
    );
    expect(solver.converged).toBe(false);
    expect(claims.equilibrium.verdict).toBe("violated");
    expect(claims.equilibrium.summary).toMatch(/did not converge.*ε = /);
  });

  it("refuses types of several numbers", async () => {
    const buyers = [{ id: "b", count: 2, prior: { additive: { x: UNIFORM, y: UNIFORM } } }];
    await expect(
      run({
        mechanism: "vcg",
        items: ["x", "y"],
        buyers,
        baseline: "solve",
        check: ["equilibrium"],
        markets: 100,
      }),
    ).rejects.toThrow(/one number each.*b1/);
  });
});

describe("a saved solution", () => {
  const saved = (results) =>
    join(folderWith({ "a.json": duel("./results.json"), "results.json": results }), "a.json");
  const solved = (name, solution) => ({ name, solution });

  it("is played as a baseline", async () => {
    const other = solved("other", { b1: [[0, 0]], b2: [[0, 0]] });
    const { atBaseline, claims, solver } = await analyseFile(
      saved({ scenarios: [other, solved("a", { b1: HALF, b2: HALF })] }),
    );
    expect(claims.equilibrium.verdict).toBe("supported");
    expect(solver).toBeUndefined();
    expect(atBaseline.intervals.surplus[0]).toBeLessThan(1 / 3);
    expect(atBaseline.intervals.surplus[1]).toBeGreaterThan(1 / 3);
    expect(atBaseline.intervals.surplus[1]).toBeLessThan(0.35);
  });

  it.each([
    ['{"scenarios": [', /cut short/],
    [{ scenarios: [{ name: "a" }] }, /no solution/],
    [{ scenarios: [solved("x", { b1: HALF }), solved("y", { b1: HALF })] }, /several solutions.*"x"/],
    [{ scenarios: [solved("a", { b1: HALF })] }, /no bids for "b2"/],
    [{ scenarios: [solved("a", { b1: HALF, b2: HALF, b3: HALF })] }, /bids for "b3"/],
    [{ scenarios: [solved("a", { b1: HALF, b2: [0.5] })] }, /altered/],
    [{ scenarios: [solved("a", { b1: HALF, b2: HALF.toReversed() })] }, /altered/],
    [{ scenarios: [solved("a", { b1: HALF, b2: [[0, -1]] })] }, /altered/],
  ])("is refused with the cause: %j", (results, cause) => {
    expect(() => loadScenarios([saved(results)])).toThrow(cause);
  });
});
