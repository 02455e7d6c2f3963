import { expect, it } from "vitest";
import { hunt } from "../../src/analysis/hunt.ts";
import { InputError } from "../../src/common/errors.ts";
import { DEFAULT_CLASS } from "../../src/engine/counterexamples/generate.ts";
import { capped, rule, vickrey } from "../calibration/unseen/parts.ts";
import { analyseScenario, executorOf } from "../support/analyse.ts";

async function huntFor(mechanism, claim, family, markets = 4000) {
  const [name, own] = mechanism.run ? ["vcg", mechanism] : [mechanism];
  const scenario = {
    name,
    description: "",
    mechanism: { name, options: {} },
    market: { kind: "two-sided", items: [], agents: [] },
    expect: {},
  };
  const tally = await hunt(
    { claim, family: { ...DEFAULT_CLASS, ...family }, seed: "1", markets },
    await executorOf(scenario, own),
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

const ONE_LOT = { kind: "one-sided", items: [1, 1], buyers: [2, 3], valuations: ["value"] };

/** A second-price auction, after which a continuous coin may charge the winner a share of her bid. */
const withLevy = (share) =>
  rule("levy", (round) => {
    const { first, top } = vickrey(round);
    if (round.coins.uniform() < 0.5) round.charge(round.buyers[first], share * capped(top));
  });

it("samples a continuous coin, and finds the fault behind it", async () => {
  const { found } = await huntFor(withLevy(0.5), "dsic", ONE_LOT, 16);
  expect(found.witness.gain).toBeGreaterThan(0);
  expect(found.witness.evidence.sample.count).toBeGreaterThan(0);
});

it("says that it sampled, where it finds nothing", async () => {
  const { found, checked, sampled } = await huntFor(withLevy(0), "dsic", ONE_LOT, 16);
  expect({ found, checked, sampled }).toEqual({ found: undefined, checked: 16, sampled: 16 });
});

it("does not pass a mechanism that refused most markets, and says why it did", async () => {
  const mechanism = {
    ...rule("pairs", vickrey),
    prepare({ buyers }) {
      if (buyers.length > 2) throw new InputError("It takes two bidders.", []);
    },
  };
  await expect(huntFor(mechanism, "dsic", { ...ONE_LOT, buyers: [2, 7] }, 60)).rejects.toThrow(
    /Only \d+ of the 60 markets .* refused \d+ markets.*It takes two bidders/s,
  );
});
