// The search of a lone bid must find just what the general search does, and give way to it where she is asked more.
import { describe, expect, test } from "vitest";
import { EACH_AGENT } from "../../src/engine/simulation/deviators.ts";
import { PreparedMechanism } from "../../src/engine/simulation/prepared-mechanism.ts";
import { Simulator } from "../../src/engine/simulation/simulator.ts";
import { USUAL_COINS } from "../../src/engine/tallies/coin-plan.ts";
import { profiles } from "../../src/engine/tallies/profiles.ts";
import { refuse } from "../../src/index.ts";
import { resolveCode } from "../../src/runner/scenario-code.ts";
import { auction, doubleAuction, run, scenarioOf, UNIFORM } from "../support/analyse.ts";

const own = (play) => ({ name: "own", run: (_, round) => void play(round) });

/** A budget that no bid reaches is enough to have the general search made. */
async function tallied(document, general) {
  const { scenario, mechanism } = scenarioOf(document);
  const code = await resolveCode(scenario, ".");
  code.mechanism = mechanism ?? code.mechanism;
  const agents = scenario.market.agents.map((agent) => ({ ...agent, ...(general && { budget: 1e9 }) }));
  const simulator = new Simulator(new PreparedMechanism(code, { ...scenario.market, agents }));
  let searches = 0;
  const open = simulator.posedBids.open.bind(simulator.posedBids);
  simulator.posedBids.open = (problem) => {
    searches++;
    return open(problem);
  };
  const groups = EACH_AGENT.groups(scenario.market, "none");
  const tallies = ["sampled", "edges"].map((kind) => {
    const shard = { source: { kind, seed: 1, coins: "every" }, from: 0, to: 40 };
    return profiles(simulator, { ...shard, claim: "dsic", groups, depth: "quick", coins: USUAL_COINS });
  });
  const { largest, forgiven, runs } = simulator;
  return { searches, figures: { tallies, largest, forgiven, runs } };
}

function secondPrice({ market, auctioneer, rank, trade }, fee = () => 0) {
  const bids = rank("buyer");
  const [winner] = bids.keenest(1);
  trade(market.items, auctioneer, winner, bids.nth(2) + fee(bids));
  return { bids, winner };
}

const MARKETS = {
  "first-price": (...rest) => auction("first-price", 3, ...rest),
  "second-price with a reserve": (...rest) => auction({ name: "second-price", reserve: 0.4 }, 3, ...rest),
  "all-pay": (...rest) => auction("all-pay", 2, ...rest),
  mcafee: (...rest) => doubleAuction("mcafee", 3, ...rest),
  "k-double": (...rest) => doubleAuction("k-double", 2, ...rest),
  "bids that are asked for one by one": (...rest) =>
    auction(
      own(({ buyers, charge }) => {
        const bids = buyers.map((buyer) => buyer.bid());
        for (const [at, buyer] of buyers.entries()) charge(buyer, (bids[at] - bids[1 - at]) ** 2);
      }),
      2,
      ...rest,
    ),
  "a refusal of high bids": (...rest) =>
    auction(
      own((round) => secondPrice(round).bids.nth(1) > 1.5 && refuse("That is too much.")),
      3,
      ...rest,
    ),
  "a coin that only a high bid brings on": (...rest) =>
    auction(
      own((round) => secondPrice(round, (bids) => (bids.nth(1) > 1.01 && round.coins.flip(0.25) ? -1 : 0))),
      3,
      ...rest,
    ),
  "a large fee that no rank shows": (...rest) =>
    auction(
      own((round) => secondPrice(round, () => 7)),
      3,
      ...rest,
    ),
  "a loss in a narrow window, that her other types are tried for": (...rest) =>
    auction(
      own((round) => secondPrice(round, (bids) => (bids.nth(1) > 0.97 && bids.nth(1) < 1 ? 0.01 : 0))),
      3,
      ...rest,
    ),
};

describe.each(Object.entries(MARKETS))("%s", (_, market) => {
  test.each([
    ["on continuous values", UNIFORM, {}],
    ["on values that tie", { discrete: { values: [0, 0.25, 0.5, 0.75, 1] } }, {}],
    ["with bids in steps", UNIFORM, { reports: { step: 0.05, max: 2 } }],
  ])("%s", async (_, value, rest) => {
    const [lone, general] = [
      await tallied(market(value, rest), false),
      await tallied(market(value, rest), true),
    ];
    expect(lone.searches).toBeGreaterThan(0);
    expect(general.searches).toBe(0);
    expect(lone.figures).toEqual(general.figures);
  });
});

describe("where only some bids bring on another query, it finds all that the general search does", () => {
  const inWindow = (bids) => bids.nth(3) >= 0.08 && bids.nth(3) < 0.12;
  const lowest = (bids) => bids.agents.find((buyer) => bids.bidOf(buyer) === bids.nth(3));

  test.each([
    ["an offer", (buyer, { market }) => buyer.buys(market.items, 0)],
    ["another bid", (buyer) => buyer.bid() > 0],
    ["another ranking", (_, { rank }) => rank("buyer").nth(3) > 0],
    ["a report", (buyer) => buyer.report().numbers[0] > 0],
  ])("%s", async (_, earnsRebate) => {
    const mechanism = own((round) => {
      const { bids } = secondPrice(round);
      if (inWindow(bids) && earnsRebate(lowest(bids), round)) round.charge(lowest(bids), -1);
    });
    const document = auction(mechanism, 3, { uniform: [0.2, 1] });
    const [lone, general] = [await tallied(document, false), await tallied(document, true)];
    expect(lone.searches).toBeGreaterThan(0);
    expect(lone.figures.tallies[0][0].regret.sum).toBeGreaterThan(0);
    expect(lone.figures.tallies).toEqual(general.figures.tallies);
  });
});

describe("a second query that only an overbid brings on is searched too", () => {
  /** The winner of a bid over 1.5 gets a rebate of 2, if her next answer is one that she would not give unaided. */
  const regretUnder = async (earnsRebate) => {
    const mechanism = own((round) => {
      const { bids, winner } = secondPrice(round);
      if (bids.nth(1) > 1.5 && earnsRebate(winner, round)) round.charge(winner, -2);
    });
    const document = auction(mechanism, 2, UNIFORM, { check: ["dsic"], strategies: ["search"] });
    return (await run(document, { markets: 400 })).claims.dsic;
  };

  // She gains the rebate, less 1/6 on average for winning against a higher value. No first bid gains alone.
  const REGRET = 2 - 1 / 6;

  test.each([
    ["another bid", (winner) => winner.bid() < 1],
    ["another ranking", (_, { rank }) => rank("buyer").nth(1) < 1.5],
  ])("%s", async (_, earnsRebate) => {
    expect((await regretUnder(earnsRebate)).agents.b1.mean).toBeCloseTo(REGRET, 1);
  });

  test("a report, though only a restart moves both answers at once, and some markets get none that does", async () => {
    const { mean } = (await regretUnder((winner) => winner.report().numbers[0] > 1.1)).agents.b1;
    expect(mean).toBeGreaterThan(REGRET / 2);
  });
});
