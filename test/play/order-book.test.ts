import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildMarket } from "../../src/market/market.ts";
import { replaceInOrder, sortInto } from "../../src/numerics/sort.ts";
import { EVERY_COIN } from "../../src/play/coins.ts";
import { Game } from "../../src/play/game.ts";
import { worldOf } from "../../src/play/worlds.ts";
import { isolatedMechanism } from "../../src/runner/plug-ins/boundary/mechanism.ts";
import { DecisionProblem } from "../../src/search/decision-problem.ts";
import { auction, doubleAuction, run, scenarioOf } from "../support/analyse.ts";

const LIMITS = { leaves: 2 ** 17, deadline: Infinity };

function gameOf(play, size, wrap = (mechanism) => mechanism) {
  const market = buildMarket(
    scenarioOf(doubleAuction("mcafee", size, { uniform: [0, 100] })).scenario.market,
  );
  const mechanism = wrap({ name: "book", run: (_, round) => play(round) });
  const game = new Game(market, mechanism, mechanism.prepare?.(market, {}));
  const profileOf = (values) => market.agents.map(({ prior }, i) => prior.typeOf(0, () => values[i]));
  return { game, profileOf };
}

/** Two pairs trade, at the third bid and the third ask. */
function twoPairs({ rank, match }) {
  const [bids, asks] = [rank("buyer"), rank("seller")];
  match(2, bids.nth(3), asks.nth(3));
}

/** Her expected utility there, by counting. */
function utilityOf(agent, values, bids) {
  const size = values.length / 2;
  const buys = agent < size;
  const keenness = (buys ? bids.slice(0, size) : bids.slice(size)).map((bid) => (buys ? bid : -bid));
  const own = keenness[agent % size];
  const places = 2 - keenness.filter((other) => other > own).length;
  const chance = Math.max(0, Math.min(1, places / keenness.filter((other) => other === own).length));
  const price = Math.abs(keenness.toSorted((a, b) => b - a)[2]);
  return buys ? chance * (values[agent] - price) : values[agent] + chance * (price - values[agent]);
}

describe.each([
  ["a built-in mechanism", undefined],
  ["a user's", isolatedMechanism],
])("rank and match in %s", (_, wrap) => {
  test.each([3, 7, 40])("give each of %i a side her due, whatever was played before", (size) => {
    const amount = fc.integer({ min: 0, max: size < 10 ? 6 : 100 });
    const agent = fc.nat(2 * size - 1);
    const changes = (maxLength) => fc.array(fc.tuple(agent, amount), { maxLength });
    const step = fc.record({ types: changes(12), rivals: changes(6), agent, bid: fc.option(amount) });
    const start = fc.array(amount, { minLength: 2 * size, maxLength: 2 * size });
    fc.assert(
      fc.property(start, fc.array(step, { minLength: 8, maxLength: 16 }), (first, steps) => {
        const { game, profileOf } = gameOf(twoPairs, size, wrap);
        const values = [...first];
        let profile = profileOf(values);
        const bidding = (bid) => ({ label: `bidding ${bid}`, bid: () => bid });
        for (const [turn, { types, rivals, agent, bid }] of steps.entries()) {
          // Mostly the types stay, as within a search.
          for (const [who, value] of turn % 4 === 3 ? types : []) {
            values[who] = value;
            profile = profile.with(who, profileOf(values)[who]);
          }
          const lies = new Map(turn % 2 === 1 ? rivals.filter(([who]) => who !== agent) : []);
          const problem = new DecisionProblem(game, agent, [worldOf(profile, 1, EVERY_COIN)], LIMITS, {
            rivals: [...lies].map(([who, lie]) => ({ agent: who, deviation: bidding(lie) })),
          });
          const bids = values.map((value, who) => (who === agent ? bid : lies.get(who)) ?? value);
          const utility = problem.expect(bid === null ? undefined : bidding(bid));
          expect(utility).toBeCloseTo(utilityOf(agent, values, bids), 9);
        }
      }),
      { numRuns: 40 },
    );
  });

  test("count the efficient trades in one market after another, with and without a seller", () => {
    const amounts = (size) => fc.array(fc.nat(8), { minLength: 2 * size, maxLength: 2 * size });
    const crossing = (bids, asks) => {
      const falling = bids.toSorted((a, b) => b - a);
      return asks.toSorted((a, b) => a - b).filter((ask, at) => ask <= falling[at]).length;
    };
    for (const size of [1, 2, 9]) {
      let found = [];
      const count = ({ rank, efficientTrades }) => [rank("buyer"), rank("seller"), efficientTrades()][2];
      const play = (round) => {
        found = [count(round), count(round.without(round.sellers[0]))];
      };
      const { game, profileOf } = gameOf(play, size, wrap);
      fc.assert(
        fc.property(amounts(size), (values) => {
          game.setTypes(profileOf(values));
          game.run(1);
          const bids = values.slice(0, size);
          expect(found).toEqual([size, size + 1].map((first) => crossing(bids, values.slice(first))));
        }),
      );
    }
  });

  // Buyers 0 and 1 pay 5 each, and sellers 3 and 4 get 4.
  const VALUES = [9, 8, 5, 1, 2, 4];
  test.each([
    ["surplus", ({ surplus }) => surplus(), 2],
    ["holdings", ({ holdings, buyers }) => holdings(buyers[1])[0], 1],
    ["amountHeld", ({ amountHeld, sellers }) => 7 + amountHeld(sellers[0], 0), 7],
    ["an offer", ({ buyers }) => 7 + Number(buyers[1].buys([2], 1)), 7],
  ])("have made every trade by the time of %s, in a run for one agent", (_, look, seen) => {
    const { game, profileOf } = gameOf(
      (round) => {
        twoPairs(round);
        round.charge(round.buyers[2], -look(round));
      },
      3,
      wrap,
    );
    const problem = new DecisionProblem(game, 2, [worldOf(profileOf(VALUES), 1, EVERY_COIN)], LIMITS);
    expect(problem.expect(undefined)).toBe(seen);
  });

  test.each([
    [({ match }) => match(1, 1, 1), /`match` before it had ranked both/],
    [({ rank, efficientTrades }) => [rank("buyer"), efficientTrades()], /`efficientTrades` before it had/],
    [({ rank }) => rank("buyers"), /ranked "buyers"/],
    [({ rank }) => rank("buyer").nth(0), /rank 0, and ranks count from 1/],
    [({ rank }) => rank("buyer").nth(1.5), /rank 1\.5/],
    [({ rank }) => rank("seller").keenest(4), /keenest 4 sellers, out of 3/],
    [({ rank, sellers }) => rank("buyer").bidOf(sellers[0]), /among the buyers' bids for someone else's/],
    [({ rank, match }) => match(1, rank("buyer").nth(4), rank("seller").nth(1)), /payment of -Infinity/],
    [(round) => [twoPairs(round), twoPairs(round)], /twice/],
    [(round) => [round.give([0], round.buyers[0]), twoPairs(round)], /twice/],
    [(round) => [twoPairs(round), round.give([0], round.buyers[0])], /twice/],
  ])("refuse %s", (play, message) => {
    const { game, profileOf } = gameOf((round) => void play(round), 3, wrap);
    const problem = new DecisionProblem(game, 2, [worldOf(profileOf(VALUES), 1, EVERY_COIN)], LIMITS);
    expect(() => problem.expect(undefined)).toThrow(message);
  });
});

test.each([(old) => old.nth(1), (old) => old.keenest(1), (old, [buyer]) => old.bidOf(buyer)])(
  "a user's ranking is refused once its side has been ranked again: %s",
  (read) => {
    const play = ({ rank, buyers }) => {
      const first = rank("buyer");
      rank("seller");
      read(first, buyers);
      rank("buyer");
      expect(() => read(first, buyers)).toThrow(/ranking of the buyers after it had ranked them again/);
    };
    const { game, profileOf } = gameOf(play, 1, isolatedMechanism);
    game.setTypes(profileOf([2, 1]));
    game.run(1);
    expect.assertions(1);
  },
);

test("match sells all of a seller's units, which are what was bid for", async () => {
  const postedPrice = {
    name: "posted",
    run(_, { rank, match }) {
      if (Math.min(rank("buyer").nth(1) - 10, 10 - rank("seller").nth(1)) >= 0) match(1, 10, 10);
    },
  };
  const { claims, welfare } = await run({
    mechanism: postedPrice,
    buyers: [{ id: "b", prior: { additive: { u: 9 } } }],
    sellers: [{ id: "s", items: { u: 2 }, prior: { additive: { u: 3 } } }],
    check: ["ex-post-ir"],
  });
  expect([claims["ex-post-ir"].verdict, welfare.mechanism]).toEqual(["proved", 18]);
});

test("a buyer who minds which item she gets is given that of her own partner", () => {
  const market = buildMarket(
    scenarioOf({
      mechanism: "vcg",
      buyers: ["ann", "bo"].map((id) => ({ id, prior: { unitDemand: { x: 10, y: 3 } } })),
      sellers: ["x", "y"].map((item) => ({ id: `owner-${item}`, items: [item], prior: { value: 1 } })),
    }).scenario.market,
  );
  const everyone = (_, { rank, match }) => match(Math.min(rank("buyer").size, rank("seller").size), 2, 2);
  const game = new Game(market, { name: "book", run: everyone }, {});
  const worlds = [
    worldOf(
      market.agents.map(({ prior }) => prior.types()[0].type),
      1,
      EVERY_COIN,
    ),
  ];
  const utilities = [0, 1].map((agent) => new DecisionProblem(game, agent, worlds, LIMITS).expect(undefined));
  expect(utilities).toEqual([8, 1]);
});

test("a tie that only the top of the range brings on is searched among 300 bidders", async () => {
  // Whoever is tied at exactly 1 may gain, and no drawn market has such a tie.
  const mechanism = {
    name: "rebate-at-the-top",
    cost: () => 20_000,
    run(_, { market, auctioneer, rank, trade }) {
      const bids = rank("buyer");
      const [winner] = bids.keenest(1);
      const beatsTie = bids.nth(1) > 1 && bids.nth(2) === 1 && bids.nth(3) === 1;
      trade(market.items, auctioneer, winner, beatsTie ? 0.5 : bids.nth(2));
    },
  };
  const { claims } = await run(auction(mechanism, 300, undefined, { check: ["dsic"] }), { markets: 200 });
  expect(claims.dsic.verdict).toBe("violated");
});

test("sorting and patching agree with the built-in sort, on ties, clusters and vast ranges", () => {
  const amount = fc.oneof(
    fc.double({ min: 0, max: 1, noNaN: true }),
    fc.integer({ min: -3, max: 3 }),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  );
  const ascending = (amounts) => [...Float64Array.from(amounts).sort()].map((each) => each + 0);
  fc.assert(
    fc.property(
      fc.array(amount, { minLength: 1, maxLength: 300, size: "max" }),
      amount,
      fc.nat(),
      fc.nat(40),
      (given, next, at, guess) => {
        const sorted = new Float64Array(given.length);
        sortInto(sorted, Float64Array.from(given), given.length);
        expect([...sorted].map((each) => each + 0)).toEqual(ascending(given));
        expect(sorted[replaceInOrder(sorted, given[at % given.length], next, guess)]).toBe(next);
        expect([...sorted].map((each) => each + 0)).toEqual(ascending(given.with(at % given.length, next)));
      },
    ),
  );
});
