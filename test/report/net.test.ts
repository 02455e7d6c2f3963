import { beforeAll, expect, it } from "vitest";
import type { MarketSpec } from "../../src/market/spec.ts";
import { endowmentsIn, netOfEndowment } from "../../src/results/net.ts";
import type { Witness } from "../../src/results/witness.ts";
import { resultsOf, SELLER } from "./support.ts";

let witness: Witness;
let market: MarketSpec;
beforeAll(async () => {
  const [result] = (await resultsOf([SELLER])).scenarios;
  [witness, market] = [result.claims.dsic.witness, result.scenario.market];
});

const utilities = ({ outcome }) => outcome.map(({ utility }) => utility);

it("takes the endowment from every utility, and leaves the gain and the stored witness alone", () => {
  const net = netOfEndowment(witness, market);
  expect(net.truthful).toMatchObject({ utility: 45, lottery: [{ value: -175, pays: -220, utility: 45 }] });
  expect(utilities(net.truthful)).toEqual([45, 45]);
  expect(net.alternatives.points).toContainEqual({ at: 175, utility: 45 });
  expect(net.deviating.utility - 45).toBeCloseTo(witness.gain, 9);
  expect([net.gain, witness.truthful.utility]).toEqual([witness.gain, 220]);
});

it("counts a partner's endowment", () => {
  const pair = {
    ...witness,
    agent: "buyer",
    partner: "seller",
    truthful: { ...witness.truthful, utility: 265 },
  };
  expect(netOfEndowment(pair, market).truthful.utility).toBe(90);
});

it("leaves an average over her own types as it is", () => {
  const { truthful } = netOfEndowment({ ...witness, evidence: { ...witness.evidence, policy: {} } }, market);
  expect([truthful.utility, ...utilities(truthful)]).toEqual([220, 45, 45]);
});

it.each([
  [{ additive: { b: 3, a: 2 } }, undefined, 5],
  [{ unitDemand: { a: 2, b: 3, c: 9 } }, undefined, 3],
  [
    {
      xor: [
        { items: ["b", "a"], value: 7 },
        { items: ["c"], value: 9 },
      ],
    },
    undefined,
    7,
  ],
  [{ marginal: { a: [5, 3, 1], b: [2] } }, [2, 1], 10],
])("values an endowment of a and b by %j", (type, units, worth) => {
  const exchange = { items: ["a", "b", "c"], agents: [{ id: "t", role: "trader", items: [0, 1], units }] };
  expect(endowmentsIn({ types: { t: type } }, exchange).get("t")).toBe(worth);
});
