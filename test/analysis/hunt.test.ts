import { expect, it } from "vitest";
import { InputError } from "../../src/common/errors.ts";
import { rule, vickrey } from "../calibration/unseen/parts.ts";
import { huntFor, ONE_LOT } from "../support/hunt.ts";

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

it("does not pass a claim that covers nobody", async () => {
  await expect(huntFor("vcg", "shill-proof", { kind: "exchange" }, 50)).rejects.toThrow(/no agent whom/);
});

it("shrinks demand reduction to two bidders and two units", async () => {
  const family = { kind: "one-sided", items: [1, 1], units: [2, 4], valuations: ["marginal"] };
  const { found, recheck } = await huntFor("uniform-price", "dsic", family);
  expect([found.market.agents.length, found.market.supply]).toEqual([2, [2]]);
  expect((await recheck()).claims.dsic.verdict).toBe("violated");
});
