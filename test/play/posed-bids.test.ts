// A lie that is scored as a posed bid must be tallied just as when it is adopted and played in full.
import { describe, expect, test } from "vitest";
import { EACH_AGENT } from "../../src/engine/simulation/deviators.ts";
import { PreparedMechanism } from "../../src/engine/simulation/prepared-mechanism.ts";
import { Simulator } from "../../src/engine/simulation/simulator.ts";
import { USUAL_COINS } from "../../src/engine/tallies/coin-plan.ts";
import { profiles } from "../../src/engine/tallies/profiles.ts";
import { refuse } from "../../src/index.ts";
import { resolveCode } from "../../src/runner/scenario-code.ts";
import { doubleAuction, scenarioOf, UNIFORM } from "../support/analyse.ts";

const FACTORS = [0, 0.5, 0.9, 1, 1.1, 2, 0.6];

/** A `bid` that changes nothing is enough to have the lie played in full. */
function scaling(inFull) {
  const deviations = () =>
    FACTORS.map((factor) => ({
      label: `scaling by ${factor}`,
      pose: (type) => type.map((amount) => amount * factor),
      ...(inFull && { bid: (honest) => honest }),
    }));
  return { strategy: { name: "scaling", deviations }, options: {} };
}

async function tallied(document, inFull, { search = false }) {
  const { scenario, mechanism } = scenarioOf(document);
  const code = { ...(await resolveCode(scenario, ".")), strategies: [scaling(inFull)], search };
  const { run } = mechanism ?? code.mechanism;
  let made = 0;
  const counted = (state, round) => {
    made++;
    return run(state, round);
  };
  code.mechanism = { ...(mechanism ?? code.mechanism), run: counted };
  const simulator = new Simulator(new PreparedMechanism(code, scenario.market));
  const groups = EACH_AGENT.groups(scenario.market, "none");
  const tallies = ["sampled", "edges"].map((kind) => {
    const source = { kind, seed: 1, coins: "every" };
    const shard = { source, from: 0, to: search ? 12 : 150 };
    return profiles(simulator, { ...shard, claim: "dsic", groups, depth: "quick", coins: USUAL_COINS });
  });
  const { largest, forgiven, runs, refusals } = simulator;
  return { made, figures: { tallies, largest, forgiven, runs, refused: refusals > 0 } };
}

const own = (run) => ({ name: "own", run: (_, round) => run(round) });

/** The keenest pair trades, at the second bid and the second ask. */
function oneTrade({ rank, match }) {
  const [bids, asks] = [rank("buyer"), rank("seller")];
  match(1, bids.nth(2), asks.nth(2));
  return bids;
}

const MECHANISMS = {
  mcafee: "mcafee",
  "k-double": "k-double",
  "a fee on either side of the match": own((round) => {
    round.charge(round.buyers[0], 0.25);
    round.charge(round.sellers[0], 3 * oneTrade(round).nth(1));
  }),
  "a question that only a high bid brings on": own((round) => {
    if (oneTrade(round).nth(1) < 1.01) return;
    for (const buyer of round.buyers) round.charge(buyer, -buyer.report().numbers[0]);
  }),
  "a coin that only a high bid brings on": own((round) => {
    if (oneTrade(round).nth(1) > 1.01 && round.coins.flip(0.25)) round.charge(round.buyers[1], -1);
  }),
  "a coin that decides whether bids are asked for": own((round) => {
    if (round.coins.flip(0.75)) oneTrade(round);
  }),
  "a refusal of high bids": own((round) => {
    if (oneTrade(round).nth(1) > 1.5) refuse("That is too much.");
  }),
  "rebates from the market without each buyer": own((round) => {
    oneTrade(round);
    for (const buyer of round.buyers) round.charge(buyer, -round.without(buyer).rank("buyer").nth(1) / 9);
    round.charge(round.buyers[0], round.without(round.buyers[1]).rank("buyer").nth(2));
  }),
  "a gain in a narrow window, that her other types are tried for": own(({ rank, buyers, trade, sellers }) => {
    const bids = rank("buyer");
    const price = bids.nth(2) + (bids.nth(1) > 0.99 && bids.nth(1) < 1 ? 0.3 : 0);
    if (bids.bidOf(buyers[0]) === bids.nth(1)) trade([0], sellers[0], buyers[0], price);
  }),
};

describe.each(Object.entries(MECHANISMS))("%s", (_, mechanism) => {
  test.each([
    ["on continuous values", doubleAuction(mechanism, 3), {}],
    [
      "on values that tie",
      doubleAuction(mechanism, 3, { discrete: { values: [0, 0.25, 0.5, 0.75, 1] } }),
      {},
    ],
    ["with bids in steps", doubleAuction(mechanism, 3, UNIFORM, { reports: { step: 0.05, max: 2 } }), {}],
    ["after a search", doubleAuction(mechanism, 3), { search: true }],
  ])("%s", async (_, document, settings) => {
    const [posed, inFull] = [
      await tallied(document, false, settings),
      await tallied(document, true, settings),
    ];
    expect(posed.figures).toEqual(inFull.figures);
  });
});

test("in a wide double auction, most posed bids need no run", async () => {
  const document = doubleAuction("mcafee", 8);
  const [posed, inFull] = [await tallied(document, false, {}), await tallied(document, true, {})];
  expect(posed.figures).toEqual(inFull.figures);
  expect(posed.made).toBeLessThan(inFull.made);
});

test("a buyer who minds which item she gets is matched with her real partner", async () => {
  const document = doubleAuction(
    own((round) => void oneTrade(round)),
    3,
  );
  document.buyers[0].prior = { additive: { s2: UNIFORM } };
  const [posed, inFull] = [await tallied(document, false, {}), await tallied(document, true, {})];
  expect(posed.figures).toEqual(inFull.figures);
});
