// A run that is not made again must bring her what a fresh one would.
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { buildMarket } from "../../src/market/market.ts";
import { EVERY_COIN } from "../../src/play/coins.ts";
import { Game } from "../../src/play/game.ts";
import { Player } from "../../src/play/player.ts";
import { worldOf } from "../../src/play/worlds.ts";
import { searchAnswers } from "../../src/search/answers.ts";
import { DecisionProblem } from "../../src/search/decision-problem.ts";
import { DEPTHS } from "../../src/search/depth.ts";
import { InformationSet } from "../../src/search/information-set.ts";
import { ScriptedPlay, TRUTH } from "../../src/search/script.ts";
import { run as analysed, auction, doubleAuction, scenarioOf } from "../support/analyse.ts";

const LIMITS = { leaves: 2 ** 17, deadline: Infinity };

/** The first bidder's problem in each of some markets. `made` counts the runs that the mechanism really makes. */
function problemOf(play, ...profiles) {
  const market = buildMarket(
    scenarioOf(auction("vcg", profiles[0].length, { uniform: [0, 100] })).scenario.market,
  );
  const made = { runs: 0 };
  const run = (_, round) => {
    made.runs++;
    play(round);
  };
  const game = new Game(market, { name: "own", run }, {});
  const worlds = profiles.map((values) =>
    worldOf(
      market.agents.map(({ prior }, i) => prior.typeOf(0, () => values[i])),
      1,
      EVERY_COIN,
    ),
  );
  const given = worlds.length > 1 ? { type: worlds[0].profile[0] } : undefined;
  return { problem: new DecisionProblem(game, 0, worlds, LIMITS, given), game, made };
}

const bidding = (bid) => new ScriptedPlay({ bid });

describe("a run stands for the next", () => {
  const secondPrice = ({ market, auctioneer, rank, trade }) => {
    const bids = rank("buyer");
    trade(market.items, auctioneer, bids.keenest(1)[0], bids.nth(2));
  };

  test("while her bid stays on its side of all that was read", () => {
    const { problem, made, game } = problemOf(secondPrice, [50, 40, 30]);
    const bids = [0, 10, 29, 35, 36, 41, 60, 1000];
    expect(bids.map((bid) => problem.expect(bidding(bid)))).toEqual([0, 0, 0, 0, 0, 10, 10, 10]);
    // One below 30, one above 40, and the two in which hers is the second bid.
    expect([made.runs, game.runs]).toEqual([4, 8]);
  });

  test("whichever ranks are read and cut", () => {
    const amount = fc.integer({ min: 0, max: 12 });
    const rank = fc.integer({ min: 1, max: 5 });
    const total = { plays: 0, runs: 0 };
    const property = fc.property(
      fc.array(amount, { minLength: 5, maxLength: 5 }),
      fc.array(rank, { maxLength: 2 }),
      rank,
      fc.array(amount, { minLength: 10, maxLength: 30 }),
      (values, read, count, bids) => {
        // Everyone pays for the ranks read, and the keenest get 100 back.
        const { problem, made } = problemOf(({ rank, buyers, charge }) => {
          const ranking = rank("buyer");
          for (const at of read) charge(buyers[0], at * ranking.nth(at));
          for (const winner of ranking.keenest(count)) charge(winner, -100);
        }, values);
        for (const bid of bids) {
          const all = values.with(0, bid).sort((a, b) => b - a);
          const places = count - all.filter((other) => other > bid).length;
          const chance = Math.max(0, Math.min(1, places / all.filter((other) => other === bid).length));
          const paid = read.reduce((sum, at) => sum + at * all[at - 1], 0);
          expect(problem.expect(bidding(bid))).toBeCloseTo(100 * chance - paid, 9);
        }
        total.plays += problem.game.runs;
        total.runs += made.runs;
      },
    );
    fc.assert(property, { numRuns: 500 });
    expect(total.runs).toBeLessThan(total.plays);
  });

  test.each([
    ["bidOf", ({ buyers }, bids) => bids.bidOf(buyers[0])],
    ["a bid asked for directly", ({ buyers }) => buyers[0].bid()],
    ["a second ranking", ({ rank }) => rank("buyer").nth(3)],
    ["a ranking without someone", ({ without, buyers }) => without(buyers[1]).rank("buyer").nth(2)],
  ])("but not once %s has shown her bid", (_, look) => {
    const { problem } = problemOf(
      (round) => round.charge(round.buyers[0], look(round, round.rank("buyer"))),
      [50, 40, 30],
    );
    expect([1, 2, 3].map((bid) => problem.expect(bidding(bid)))).toEqual([-1, -2, -3]);
  });

  test("but not for a play that answers another query differently", () => {
    const { problem } = problemOf(
      ({ rank, buyers, market, charge }) => {
        rank("buyer").nth(1);
        if (buyers[0].buys(market.items, 20)) charge(buyers[0], 7);
      },
      [50, 90],
    );
    const answering = (amount) => new ScriptedPlay({ bid: 1, margins: [{ amount }] });
    expect(["accept", "refuse"].map((amount) => problem.expect(answering(amount)))).toEqual([-7, 0]);
  });

  test("but not once a seeded coin has settled her tie", () => {
    const { game, problem } = problemOf(
      ({ rank, charge }) => charge(rank("buyer").keenest(1)[0], -1),
      [50, 40],
    );
    const tied = new Set();
    for (let seed = 0; seed < 20; seed++) {
      const seeded = new DecisionProblem(game, 0, [worldOf(problem.worlds[0].profile, 1, seed)], LIMITS);
      tied.add(seeded.expect(bidding(40)));
      expect(seeded.expect(bidding(10))).toBe(0);
    }
    expect(tied).toEqual(new Set([0, 1]));
  });

  test("but not for a trader, who is in no ranking", () => {
    const traders = [{ id: "t", items: ["a"], prior: { additive: { a: 5 } } }];
    const market = buildMarket(scenarioOf({ mechanism: "vcg", traders }).scenario.market);
    const run = (_, { rank, agents: [she], charge }) => {
      for (const role of ["buyer", "seller"]) rank(role);
      charge(she, she.report().numbers[0]);
    };
    const { type } = market.agents[0].prior.types()[0];
    const game = new Game(market, { name: "own", run }, {});
    const problem = new DecisionProblem(game, 0, [worldOf([type], 1, EVERY_COIN)], LIMITS);
    const reporting = (amount) => new ScriptedPlay({ report: type.with([amount]) });
    expect([1, 2].map((amount) => problem.expect(reporting(amount)))).toEqual([4, 3]);
  });

  test("but not once a rival plays otherwise, or the market is another", () => {
    const { problem, game } = problemOf(secondPrice, [50, 40, 30]);
    expect(problem.expect(bidding(60))).toBe(10);
    game.adopt(1, bidding(45));
    expect(problem.expect(bidding(61))).toBe(5);
    expect(problemOf(secondPrice, [50, 40], [50, 20]).problem.expect(bidding(60))).toBe(20);
  });
});

describe("a search recalls a run", () => {
  /** A third of the time she is left out, a third she is offered the lot at her rival's bid, and a third she pays her bid. */
  function threeWays({ market, buyers: [she, rival], auctioneer, coins, trade, charge }) {
    const way = coins.pick(3, "way");
    if (way === 1) {
      const price = rival.bid();
      // Only a yes brings on a second coin, so the tree's shape depends on her answer.
      if (she.buys(market.items, price) && coins.flip(0.25, "delivered"))
        trade(market.items, auctioneer, she, price);
    }
    if (way === 2) charge(she, she.bid());
  }

  test("in which she is not asked, or answers as before", () => {
    const amount = fc.integer({ min: 0, max: 100 });
    const play = fc.record({ bid: amount, margin: fc.integer({ min: -60, max: 60 }) });
    const property = fc.property(amount, amount, fc.array(play, { minLength: 6 }), (first, second, plays) => {
      const { problem, made, game } = problemOf(threeWays, [50.5, first], [50.5, second]);
      problem.remember();
      for (const { bid, margin } of [{ bid: 0, margin: 0 }, ...plays]) {
        const gains = [first, second].map((price) => (50.5 - price > margin ? (50.5 - price) / 4 : 0));
        const utility = problem.expect(new ScriptedPlay({ bid, margins: [{ amount: margin }] }));
        expect(utility).toBeCloseTo((gains[0] + gains[1]) / 6 - bid / 3, 9);
      }
      expect(made.runs).toBeLessThan(game.runs);
    });
    fc.assert(property, { numRuns: 200 });
  });

  test("but not one in which she is asked twice", () => {
    const { problem } = problemOf(
      ({ market, buyers: [she], charge }) => {
        she.buys(market.items, 10);
        if (she.buys(market.items, 20)) charge(she, 7);
      },
      [50, 0],
    );
    problem.remember();
    const second = (amount) => new ScriptedPlay({ margins: [{ turn: 1, amount }] });
    expect(["accept", "refuse"].map((amount) => problem.expect(second(amount)))).toEqual([-7, 0]);
  });
});

describe("her rivals repeat their answers from one leaf to the next", () => {
  const amount = fc.integer({ min: 0, max: 100 });
  const step = fc.record({
    who: fc.integer({ min: 0, max: 2 }),
    heads: amount,
    tails: amount,
    toss: fc.boolean(),
  });

  /** Each price depends on the latest coin and on how many have said yes. She gets it for each yes. */
  const offering =
    (steps) =>
    ({ market, buyers, coins, charge }) => {
      let [last, accepted] = [true, 0];
      for (const { who, heads, tails, toss } of steps) {
        if (toss) last = coins.flip(0.25);
        const price = (last ? heads : tails) - 10 * accepted + 0.5;
        if (!buyers[who].buys(market.items, price)) continue;
        accepted++;
        charge(buyers[0], -price);
      }
    };

  function byRecursion([step, ...rest], values, last = true, accepted = 0) {
    if (!step) return 0;
    const given = (side) => {
      const price = (side ? step.heads : step.tails) - 10 * accepted + 0.5;
      const yes = values[step.who] > price;
      return (yes ? price : 0) + byRecursion(rest, values, side, accepted + Number(yes));
    };
    return step.toss ? 0.25 * given(true) + 0.75 * given(false) : given(last);
  }

  test.each([false, true])(
    "only as far as the runs are alike; where runs are recalled too: %s",
    (recalls) => {
      const property = fc.property(
        fc.array(step, { minLength: 1, maxLength: 7 }),
        fc.array(amount, { minLength: 4, maxLength: 4 }),
        fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 4 }),
        (steps, [a, b, c, d], margins) => {
          const { problem } = problemOf(offering(steps), [50, a, b], [50, c, d]);
          if (recalls) problem.remember();
          for (const margin of margins) {
            const utility = problem.expect(new ScriptedPlay({ margins: [{ amount: margin }] }));
            const wanted = byRecursion(steps, [50 - margin, a, b]) + byRecursion(steps, [50 - margin, c, d]);
            expect(utility).toBeCloseTo(wanted / 2, 9);
          }
        },
      );
      fc.assert(property, { numRuns: 300 });
    },
  );

  test("and are not asked again", () => {
    const steps = [1, 2].map((who) => ({ who, heads: 10, tails: 90, toss: who === 2 }));
    const { problem, game } = problemOf(offering(steps), [50, 40, 30]);
    const asked = game.players.map((player) => vi.spyOn(player, "select"));
    expect(problem.expect(undefined)).toBe(10.5 + 0.25 * 0.5);
    expect(asked.map(({ mock }) => mock.calls.length)).toEqual([0, 1, 2]);
  });

  test("also where the mechanism has caught a fault of its own", () => {
    const { problem } = problemOf(
      ({ market, buyers: [she, rival], coins, charge }) => {
        try {
          if (rival.buys(market.items, Number.NaN)) charge(she, 100);
        } catch {
          if (rival.buys(market.items, 1)) charge(she, 1);
        }
        coins.flip(0.5);
      },
      [50, 40],
    );
    expect(problem.expect(undefined)).toBe(-1);
  });

  test("but a mechanism that asks someone else does not repeat", () => {
    let runs = 0;
    const { problem } = problemOf(
      ({ market, buyers, coins }) => {
        buyers[1 + (runs++ % 2)].buys(market.items, 1);
        coins.flip(0.5);
      },
      [50, 40, 30],
    );
    expect(() => problem.expect(undefined)).toThrow("gave two different runs");
  });
});

test("a menu with no price for an item says how prices are listed", () => {
  const { problem } = problemOf(({ buyers, market }) => void buyers[0].demand(market.items, []), [50, 40]);
  expect(() => problem.expect(undefined)).toThrow("no price for item 0. `prices` goes by item number");
});

test("a request is made afresh when the mechanism has changed its prices in place", () => {
  const market = buildMarket(
    scenarioOf({
      mechanism: "vcg",
      items: ["a", "b"],
      buyers: [{ id: "she", prior: { additive: { a: 5, b: 5 } } }],
    }).scenario.market,
  );
  const player = new Player(market.agents[0], market);
  player.setType(market.agents[0].prior.types()[0].type);
  const prices = [1, 9];
  const query = {
    kind: "demand",
    items: [0, 1],
    prices,
    held: [],
    delivery: { parcels: [0, 1], chance: 0.5 },
  };
  expect(player.select(query)).toEqual([0]);
  prices.reverse();
  expect(player.select(query)).toEqual([1]);
  prices.reverse();
  expect(player.select(query)).toEqual([0]);
});

test("an information set starts afresh with each run, though it is not shown her bids", () => {
  const offer = (price) => ({ kind: "buy", lots: [{ items: [0], price }], held: [] });
  const afterBid = (seen) => seen.asked([{ query: { kind: "bid" } }], offer(2));
  const used = new InformationSet();
  used.asked([], offer(1));
  expect([afterBid(used), afterBid(used)]).toEqual(Array(2).fill(afterBid(new InformationSet())));
});

test("a run that stands leaves no answers to repeat, when the next leaf has another bid", async () => {
  // The seller, whose cost is 2, is offered 0.5 less than the highest bid, and b1 gets a gift if she accepts.
  // The truth brings b1 none, and a bid of 3 does.
  const mechanism = {
    name: "gift",
    run(_, { rank, buyers, sellers: [seller], charge }) {
      if (seller.sells(seller.items, rank("buyer").nth(1) - 0.5)) charge(buyers[0], -1);
    },
  };
  const { claims } = await analysed({
    mechanism,
    reports: { step: 1, max: 4 },
    buyers: [1, 2].map((value) => ({ id: `b${value}`, prior: { value } })),
    sellers: [{ id: "s", prior: { value: 2 } }],
    strategies: ["search"],
    check: ["dsic"],
  });
  expect(claims.dsic.agents.b1.max).toBe(1);
});

test("the tree of her bids gives each what whole runs would, whichever runs stand", () => {
  const bids = [0, 1, 2, 3, 4, 5];
  const { scenario } = scenarioOf(doubleAuction("mcafee", 3, { uniform: [0, 5] }));
  const market = buildMarket(scenario.market, { reports: { min: 0, step: 1, max: 5 } });
  const values = fc.array(fc.constantFrom(...bids), { minLength: 6, maxLength: 6 });
  const rule = fc.record({ rank: fc.constantFrom(1, 2, 3), first: fc.boolean(), brokered: fc.boolean() });
  fc.assert(
    fc.property(values, rule, fc.nat(2), (amounts, { rank: read, first, brokered }, agent) => {
      const run = (_, { rank, buyers, sellers: [seller, other], offer, charge, coins }) => {
        if (first && other.sells(other.items, 2.5)) charge(buyers[agent], 0.25);
        const ranking = rank("buyer");
        const price = ranking.nth(read);
        if (brokered) offer(seller, seller.items, ranking.keenest(1), [price], 0.5);
        else if (seller.sells(seller.items, price - 0.5)) charge(buyers[agent], -1);
        if (price === 4 && coins.flip(0.25)) charge(buyers[agent], -2);
      };
      const profile = market.agents.map(({ prior }, at) => prior.typeOf(0, () => amounts[at]));
      const problem = () =>
        new DecisionProblem(
          new Game(market, { name: "own", run }, {}),
          agent,
          [worldOf(profile, 1, EVERY_COIN)],
          LIMITS,
        );
      const { choices } = searchAnswers(problem(), TRUTH, DEPTHS.complete).tree.next[0];
      expect(choices.map(({ answer }) => answer).toSorted()).toEqual(bids);
      for (const { answer, utility } of choices) {
        const whole = problem();
        let expected = 0;
        whole.forEachRun(bidding(answer), (chance) => {
          expected += chance * whole.game.utility(agent);
        });
        expect(utility).toBeCloseTo(expected, 12);
      }
    }),
    { numRuns: 500 },
  );
});
