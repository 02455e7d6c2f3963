import { describe, expect, it } from "vitest";
import { RunBudget } from "../../src/engine/tasks/run-budget.ts";
import { oneOf, rule, vickrey } from "../calibration/unseen/parts.ts";
import { analyseWith, auction, executorOf, scenarioOf, UNIFORM } from "../support/analyse.ts";

async function within(runs, lean, value, rest = {}) {
  let made = 0;
  const counted = rule("counted", (round) => {
    made++;
    const { first, top, next } = vickrey(round);
    round.charge(round.buyers[first], lean * (top - next));
  });
  const { scenario, mechanism } = scenarioOf(auction(counted, 3, value, rest));
  const executor = new RunBudget(await executorOf(scenario, mechanism), runs);
  const result = await analyseWith(executor, scenario, { runs });
  expect([made, made <= runs]).toEqual([result.coverage.runs, true]);
  return result.claims;
}

describe.each([[UNIFORM], [oneOf(1, 2, 3, 4)]])("with values of %j", (value) => {
  it.each([600, 3000, 40_000])("%d runs catch a price that leans on her bid", async (runs) => {
    expect((await within(runs, 0.1, value)).dsic.verdict).toBe("violated");
  });

  it("every claim keeps to the cap, and none is refuted wrongly", async () => {
    const check = ["dsic", "bic", "dominant", "ex-post-ir", "false-name-proof"];
    const claims = await within(2000, 0, value, { check, learning: true });
    expect(check.filter((claim) => claims[claim].verdict === "violated")).toEqual([]);
  });
});

it("few runs say no more than they could show", async () => {
  const { dsic } = await within(600, 0, UNIFORM, { check: ["dsic"] });
  expect(dsic.verdict).toBe("inconclusive");
  expect(dsic.summary).toContain("try --runs");
  expect((await within(40_000, 0, UNIFORM, { check: ["dsic"] })).dsic.verdict).toBe("supported");
});

it("too few to start are bad input", async () => {
  await expect(within(10, 0, UNIFORM)).rejects.toThrow("--runs 10 is too few");
});
