import { expect, test } from "vitest";
import { effortSpent, SECOND } from "../../src/common/effort.ts";
import { bestPolicy } from "../../src/engine/regret/policy-race.ts";
import { EACH_AGENT } from "../../src/engine/simulation/deviators.ts";
import { PreparedMechanism } from "../../src/engine/simulation/prepared-mechanism.ts";
import { Simulator } from "../../src/engine/simulation/simulator.ts";
import { resolveCode } from "../../src/runner/scenario-code.ts";
import { auction, scenarioOf } from "../support/analyse.ts";

test("a race keeps to its effort when the first policy never moves, and so makes no run", async () => {
  const { scenario } = scenarioOf(auction("first-price", 2));
  const code = await resolveCode(scenario, ".");
  const mechanism = { ...code.mechanism, cost: () => SECOND / 10_000 };
  const simulator = new Simulator(new PreparedMechanism({ ...code, mechanism }, scenario.market));
  const type = simulator.market.agents[0].prior.typeOf(0, () => 1);
  // The truth earns nothing at first price, and half her value earns something.
  const [truthful, halving] = [undefined, { bid: 0.5 }].map((move) => ({
    anchors: [{ type, move }],
    proportional: true,
  }));
  const [group] = EACH_AGENT.groups(scenario.market, "none");
  const start = effortSpent();
  const terms = { claim: "bic", group, seed: 1, coins: "every", effort: SECOND };
  expect(bestPolicy(simulator, terms, [truthful, halving]).policy).toBe(halving);
  expect(effortSpent() - start).toBeLessThan(SECOND);
});
