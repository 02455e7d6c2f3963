// `offer` must do just what its coin, its query and its trades would, whichever offers a run leaves unmade.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildMarket } from "../../src/market/market.ts";
import { EVERY_COIN } from "../../src/play/coins.ts";
import { Game } from "../../src/play/game.ts";
import { worldOf } from "../../src/play/worlds.ts";
import { isolatedMechanism } from "../../src/runner/plug-ins/boundary/mechanism.ts";
import { DecisionProblem } from "../../src/search/decision-problem.ts";
import { run, scenarioOf } from "../support/analyse.ts";

const LIMITS = { leaves: 2 ** 17, deadline: Infinity };
const NAMES = ["a", "b", "c", "d", "e", "f"];
const ANY = Object.fromEntries(NAMES.map((item) => [item, { uniform: [0, 9] }]));

/** Three traders have two items each, and want only one set, so an earlier trade changes what a later is worth. */
const EXCHANGE = {
  mechanism: "vcg",
  traders: [0, 1, 2, 3].map((at) => ({
    id: `t${at}`,
    items: NAMES.slice(2 * at, 2 * at + 2),
    prior: { xos: [ANY, ANY] },
  })),
};

function gameOf(play, wrap = (mechanism) => mechanism) {
  const market = buildMarket(scenarioOf(EXCHANGE).scenario.market);
  const mechanism = wrap({ name: "broker", run: (_, round) => void play(round) });
  const game = new Game(market, mechanism, mechanism.prepare?.(market, {}));
  const profileOf = (values) => {
    let next = 0;
    return market.agents.map(({ prior }) => prior.typeOf(0, () => values[next++ % values.length]));
  };
  return { game, profileOf };
}

function speltOut({ coins, trade }) {
  return (seller, items, buyers, prices, chance = 1) => {
    const price = items.reduce((sum, item) => sum + prices[item], 0);
    if (!coins.flip(chance, `offer to ${seller.id}`) || !seller.sells(items, price)) return;
    for (const item of items) trade([item], seller, buyers[item], prices[item]);
  };
}

/** Each step offers one item or two that no step has yet, and may then look at the run. */
function brokering(steps, prices, offerOf) {
  return (round) => {
    const { agents, coins, charge } = round;
    const offer = offerOf(round);
    const left = new Set(round.market.items);
    for (const { seller, both, shifts, chance, look, who } of steps) {
      const items = agents[seller].items.filter((item) => left.has(item)).slice(0, both ? 2 : 1);
      if (items.length === 0) continue;
      for (const item of items) left.delete(item);
      const buyers = prices.map((_, item) => agents[(seller + shifts[item % 2]) % agents.length]);
      offer(agents[seller], items, buyers, prices, chance);
      if (look === "holdings") charge(agents[0], round.holdings(agents[who]).length);
      if (look === "bid") charge(agents[1], agents[who].bid() / 8);
      if (look === "query" && agents[who].buys([0], 2)) charge(agents[2], 1);
      if (look === "coin" && coins.flip(0.25)) charge(agents[who], 1);
    }
  };
}

/** What she does depends on all that she has been asked, so a query out of turn would show. */
const BY_HISTORY = {
  label: "going by her history",
  bid: (honest, { history }) => honest + history.length,
  select: (honest, _, { history }) => (history.length % 2 === 0 ? [0] : honest),
};

describe.each([
  ["a built-in mechanism", undefined],
  ["a user's", isolatedMechanism],
])("an offer in %s", (_, wrap) => {
  test("brings each agent what its steps spelt out would, under every coin and under the same tosses", () => {
    const step = fc.record({
      seller: fc.nat(2),
      both: fc.boolean(),
      shifts: fc.tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 3 })),
      chance: fc.constantFrom(undefined, 0.5, 0.75, 0.001),
      look: fc.constantFrom(...Array(8).fill("none"), "holdings", "bid", "query", "coin"),
      who: fc.nat(3),
    });
    const amounts = (length) => fc.array(fc.nat(9), { minLength: length, maxLength: length });
    const coins = fc.constantFrom(
      [EVERY_COIN],
      [7, "plain"],
      [8, "plain"],
      [9, "tilted"],
      [9, "conditioned"],
    );
    const steps = fc.array(step, { minLength: 2, maxLength: 5 });
    fc.assert(
      fc.property(steps, amounts(6), amounts(47), coins, fc.nat(4), (script, prices, values, toss, liar) => {
        const [given, spelt] = [({ offer }) => offer, speltOut].map((offerOf) => {
          const { game, profileOf } = gameOf(brokering(script, prices, offerOf), wrap);
          const worlds = [worldOf(profileOf(values), 1, ...toss)];
          return [0, 1, 2, 3].map((agent) => {
            const rivals = liar < 4 && liar !== agent ? [{ agent: liar, deviation: BY_HISTORY }] : [];
            const problem = new DecisionProblem(game, agent, worlds, LIMITS, { rivals });
            return problem.expect(agent === liar ? BY_HISTORY : undefined);
          });
        });
        for (const [agent, utility] of given.entries()) expect(utility).toBeCloseTo(spelt[agent], 9);
      }),
      { numRuns: 600 },
    );
  });

  test("takes runs only for the coins of those that she is a party to", () => {
    const { game, profileOf } = gameOf(({ agents, offer }) => {
      const buyers = NAMES.map(() => agents[3]);
      for (const seller of agents.slice(0, 3)) offer(seller, seller.items, buyers, [3, 3, 3, 3, 3, 3], 0.25);
    }, wrap);
    // Every item is worth 2 to everyone, so all accept.
    const worlds = [worldOf(profileOf([2]), 1, EVERY_COIN)];
    const outcomeOf = (agent) => {
      game.runs = 0;
      return [new DecisionProblem(game, agent, worlds, LIMITS).expect(undefined), game.runs];
    };
    expect(outcomeOf(0)).toEqual([0.25 * 6 + 0.75 * 4, 2]);
    expect(outcomeOf(3)).toEqual([3 * 0.25 * (4 - 6), 8]);
  });

  test.each([
    ["no agent", ({ auctioneer }) => [auctioneer, [0], [], []], "without an agent and a list of her items"],
    ["no list", ({ agents }) => [agents[0], 0, [], []], "without an agent and a list of her items"],
    ["no price", ({ agents }) => [agents[0], [0], [agents[1]], []], "to t0 has no price for item 0"],
    ["lists by place", ({ agents }) => [agents[1], [2], [agents[0]], [9]], "to t1 has no buyer for item 2"],
    [
      "one buyer and price",
      ({ agents }) => [agents[0], [0], agents[1], 9],
      "`buyers` is a list that goes by",
    ],
    ["lists swapped", ({ agents }) => [agents[0], [0], [9], [agents[1]]], "no buyer for item 0"],
    ["no lists", ({ agents }) => [agents[0], [0]], "no buyer for item 0"],
    [
      "a stranger",
      ({ agents }) => [agents[0], [0], [{ index: 9 }], [9]],
      "neither an agent nor the auctioneer",
    ],
    ["another's item", ({ agents }) => [agents[1], [0], [agents[2]], [9]], "took the item a from t1"],
    ["a chance of 2", ({ agents }) => [agents[0], [0], [agents[1]], [9], 2], "a coin with chance 2"],
  ])("with %s is a fault, even in a run for someone else", (_, termsOf, message) => {
    const { game, profileOf } = gameOf((round) => round.offer(...termsOf(round)), wrap);
    const problem = new DecisionProblem(game, 3, [worldOf(profileOf([2]), 1, EVERY_COIN)], LIMITS);
    expect(() => problem.expect(undefined)).toThrow(message);
  });
});

test("a user's lists may change once an offer is made", () => {
  const { game, profileOf } = gameOf(({ agents, offer }) => {
    const [items, buyers, prices] = [[0], [agents[3]], [5]];
    offer(agents[0], items, buyers, prices);
    [items[0], buyers[0], prices[0]] = [1, agents[2], 0];
  }, isolatedMechanism);
  const problem = new DecisionProblem(game, 3, [worldOf(profileOf([2]), 1, EVERY_COIN)], LIMITS);
  expect(problem.expect(undefined)).toBe(2 - 5);
});

test("an offer that only a lie brings on is searched", async () => {
  // By asking for more than 1, where nothing trades, she gets half a chance of 3 for what is worth 0.5 to her.
  const mechanism = {
    name: "second-chance",
    run(_, { sellers: [seller], buyers, rank, offer }) {
      if (rank("seller").nth(1) > 1) offer(seller, seller.items, buyers, [3], 0.5);
    },
  };
  const { claims } = await run({
    mechanism,
    buyers: [{ id: "b", prior: { value: 4 } }],
    sellers: [{ id: "s", prior: { value: 0.5 } }],
    check: ["dsic"],
  });
  expect(claims.dsic.witness).toMatchObject({ agent: "s", gain: 1.25 });
});
