// In a first-price auction against a rival who bids half her uniform value, a bid b ≤ 1/2 brings 2b(v - b). So the
// type 0.8 gains 2d² less by a bid that is d from 0.4 than by 0.4 itself.
import { expect, test } from "vitest";
import { SECOND } from "../../src/common/effort.ts";
import { PreparedMechanism } from "../../src/engine/simulation/prepared-mechanism.ts";
import { Simulator } from "../../src/engine/simulation/simulator.ts";
import { confirm } from "../../src/engine/witness/confirm.ts";
import { Futility } from "../../src/engine/witness/futility.ts";
import { resolveCode } from "../../src/runner/scenario-code.ts";
import { auction, scenarioOf, UNIFORM } from "../support/analyse.ts";

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

/** Tests a bid of b1's against a baseline in which she bids `usual`. */
async function tested(usual, bid, seed) {
  const baseline = { b1: { name: "linear", slope: usual / 0.8 }, b2: { name: "linear", slope: 0.5 } };
  const { scenario } = scenarioOf(auction("first-price", 2, UNIFORM, { baseline, check: ["equilibrium"] }));
  const simulator = new Simulator(new PreparedMechanism(await resolveCode(scenario, "."), scenario.market));
  const types = [simulator.market.agents[0].prior.typeOf(0, () => 0.8)];
  const evidence = { claim: "equilibrium", team: { agent: 0 }, types, moves: [{ bid }] };
  const terms = { alpha: 0.01, coins: "every", effort: SECOND, largest: simulator.largest };
  return { ...confirm(simulator, { ...terms, evidence, swept: true, seed }), runs: simulator.runs };
}

test("a lie that gains nothing is given up early, however its first samples fall", async () => {
  for (const seed of SEEDS) {
    const { confirmed, doubtful, runs } = await tested(0.4, 0.404, seed);
    expect([confirmed, doubtful]).toEqual([undefined, false]);
    // All of its effort would pay for more than a million.
    expect(runs).toBeLessThan(200_000);
  }
});

test("a gain that takes far more samples than that is confirmed, even after a bad start", async () => {
  for (const seed of SEEDS) {
    const { gain, evidence } = (await tested(0.38, 0.4, seed)).confirmed;
    expect(evidence.sample.count).toBeGreaterThan(20_000);
    expect(gain).toBeGreaterThan(0.0008 / 2);
    expect(gain).toBeLessThan(0.0008 * 2);
  }
});

test("other draws may end a test that shows nothing, but not one that shows a gain", () => {
  // 10,000 samples that are 1 above or below their mean have a standard error of 0.01.
  const around = (mean) => ({
    count: 10_000,
    sum: 10_000 * mean,
    squares: 10_000 * (1 + mean ** 2),
    least: mean - 1,
    most: mean + 1,
  });
  const givesUp = (mean, spread) => new Futility(0, SECOND, () => spread).givesUp(around(mean), SECOND / 100);
  expect([givesUp(0.01, -1), givesUp(0.01, 0.01), givesUp(0.05, -1)]).toEqual([true, false, false]);
});
