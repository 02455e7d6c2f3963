import { expect, it } from "vitest";
import { hunt } from "../../src/analysis/hunt.ts";
import { DEFAULT_CLASS } from "../../src/engine/counterexamples/generate.ts";
import { analyseScenario, executorOf } from "../support/analyse.ts";

async function huntFor(name, claim, family, markets = 4000) {
  const scenario = {
    name,
    description: "",
    mechanism: { name, options: {} },
    market: { kind: "two-sided", items: [], agents: [] },
    expect: {},
  };
  const tally = await hunt(
    { claim, family: { ...DEFAULT_CLASS, ...family }, seed: "1", markets },
    await executorOf(scenario),
  );
  return {
    ...tally,
    recheck: () => analyseScenario({ ...scenario, market: tally.found.market, check: [claim] }),
  };
}

it.each([
  ["m1-supply", {}, "seller"],
  // Corollary 5.7.
  ["m-add", { valuations: ["additive"] }, "buyer"],
])("breaks dsic of %s with one buyer, one seller and two items", async (name, family, role) => {
  const { found, recheck } = await huntFor(name, "dsic", family);
  expect(found.market.agents.map((agent) => agent.role)).toEqual(["buyer", "seller"]);
  expect(found.market.items).toHaveLength(2);
  expect(found.witness.agent).toContain(role);
  expect((await recheck()).claims.dsic.verdict).toBe("violated");
});

it("finds nothing against m1-supply with unit-supply sellers", async () => {
  const { checked, found } = await huntFor("m1-supply", "dsic", { unitSupply: true }, 400);
  expect(checked).toBeGreaterThan(380);
  expect(found).toBeUndefined();
});

it("breaks the declared ratio of m-bd", async () => {
  const { recheck } = await huntFor("m-bd", "approximation", { kind: "exchange" });
  expect((await recheck()).claims.approximation.verdict).toBe("violated");
});

it("does not pass a mechanism that refused every market", async () => {
  await expect(huntFor("first-price", "dsic", {}, 50)).rejects.toThrow(/None of the 50 markets/);
});
