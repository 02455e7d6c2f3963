// The truthful run stands for a lie only where a fresh run would bring her the same.
import fc from "fast-check";
import { expect, test } from "vitest";
import { TruthfulPlay } from "../../src/engine/tallies/truthful-play.ts";
import { buildMarket } from "../../src/market/market.ts";
import { EVERY_COIN } from "../../src/play/coins.ts";
import { Game } from "../../src/play/game.ts";
import { newRunCounter, useRunCounter } from "../../src/play/run-counter.ts";
import { worldOf } from "../../src/play/worlds.ts";
import { DecisionProblem, noScore } from "../../src/search/decision-problem.ts";
import { PosedBids } from "../../src/search/posed-bids.ts";
import { doubleAuction, scenarioOf } from "../support/analyse.ts";

const LIMITS = { leaves: 2 ** 17, deadline: Infinity };

const posingAs = (amount) => ({ label: `posing as ${amount}`, pose: (type) => type.map(() => amount) });

/** Plays the truth once. `score` then gives what some lies bring an agent, and `made` counts the runs really made for them. */
function afterTruth(play, values, { budget, baseline } = {}) {
  const document = doubleAuction("mcafee", values.length / 2, { uniform: [0, 100] });
  if (budget) document.buyers[0].budget = budget;
  const market = buildMarket(scenarioOf(document).scenario.market);
  const made = { runs: 0 };
  const run = (_, round) => {
    made.runs++;
    play(round);
  };
  const game = new Game(market, { name: "own", run }, {});
  if (baseline) game.adopt(2, baseline);
  const profile = market.agents.map(({ prior }, i) => prior.typeOf(0, () => values[i]));
  const worlds = [worldOf(profile, 1, EVERY_COIN)];
  const teams = values.map((_, agent) => ({ agent }));
  const outcomes = new TruthfulPlay({ game, limits: LIMITS }, teams.length).among(worlds, teams);
  made.runs = 0;
  function score(agent, deviations) {
    const plays = deviations.map((deviation) => ({ deviation, queries: -1 }));
    const outcome = outcomes[agent];
    const posed = outcome.onlyBid
      ? new PosedBids(game, LIMITS).score(profile, agent, plays, outcome)
      : undefined;
    return deviations.map((deviation, at) => {
      if (posed?.has(at)) return { utility: posed.utilities[at], departed: posed.departed(at) };
      const played = noScore();
      new DecisionProblem(game, agent, worlds, LIMITS).score(deviation, played);
      return played;
    });
  }
  const utilities = (agent, bids) => score(agent, bids.map(posingAs)).map(({ utility }) => utility);
  return { game, made, score, utilities };
}

/** Three buyers, and then three sellers. */
const VALUES = [10, 50, 40, 1, 2, 3];

function secondPrice({ rank, sellers, trade }) {
  const bids = rank("buyer");
  trade([0], sellers[0], bids.keenest(1)[0], bids.nth(2));
}

test("it stands while her bid stays on its side of all that was read, and each such run is counted", () => {
  const { game, made, score, utilities } = afterTruth(secondPrice, VALUES);
  expect([utilities(0, [0, 39]), utilities(1, [41, 900]), made.runs]).toEqual([[0, 0], [10, 10], 0]);
  expect([utilities(0, [60, 5]), made.runs, game.runs]).toEqual([[-40, 0], 1, 7]);
  expect(score(1, [50, 51].map(posingAs))).toEqual([
    { utility: 10, departed: false },
    { utility: 10, departed: true },
  ]);
});

test("on either side, whichever ranks are read and cut, and wherever bids and asks cross", () => {
  const amount = fc.integer({ min: 0, max: 24 });
  const side = fc.constantFrom("buyer", "seller");
  const look = fc.array(fc.tuple(side, fc.integer({ min: 1, max: 5 })), { maxLength: 3 });
  const total = { plays: 0, runs: 0 };
  const property = fc.property(
    fc.array(amount, { minLength: 10, maxLength: 10 }),
    look,
    look,
    fc.boolean(),
    fc.array(amount, { minLength: 4, maxLength: 8 }),
    (values, reads, cuts, crosses, lies) => {
      // Everyone pays for all that was read, and the keenest of each cut get something back.
      const { game, made, utilities } = afterTruth(({ rank, agents, efficientTrades, charge }) => {
        const ranked = { buyer: rank("buyer"), seller: rank("seller") };
        let fee = crosses ? 1000 * efficientTrades() : 0;
        for (const [role, at] of reads) fee += at * ranked[role].nth(at);
        for (const agent of agents) charge(agent, fee);
        for (const [role, count] of cuts)
          for (const chosen of ranked[role].keenest(count)) charge(chosen, -100 * count);
      }, values);

      function byCounting(agent, lie) {
        const stated = values.with(agent, lie);
        const own = agent < 5 ? "buyer" : "seller";
        const ranked = {
          buyer: stated.slice(0, 5).sort((a, b) => b - a),
          seller: stated.slice(5).sort((a, b) => a - b),
        };
        let utility = own === "seller" ? values[agent] : 0;
        if (crosses) utility -= 1000 * ranked.buyer.filter((bid, at) => bid >= ranked.seller[at]).length;
        for (const [role, at] of reads) utility -= at * ranked[role][at - 1];
        const [ahead, tied] = [ranked[own].indexOf(lie), ranked[own].filter((bid) => bid === lie).length];
        for (const [role, count] of cuts)
          if (role === own) utility += 100 * count * Math.max(0, Math.min(1, (count - ahead) / tied));
        return utility;
      }

      const before = game.runs;
      for (const agent of values.keys())
        for (const [at, utility] of utilities(agent, lies).entries())
          expect(utility).toBeCloseTo(byCounting(agent, lies[at]), 8);
      total.plays += game.runs - before;
      total.runs += made.runs;
    },
  );
  fc.assert(property, { numRuns: 400 });
  expect(total.runs).toBeLessThan(total.plays);
});

test.each([
  ["bidOf", ({ buyers }, bids) => bids.bidOf(buyers[0])],
  ["a bid asked for directly", ({ buyers }) => buyers[0].bid()],
  ["a report", ({ buyers }) => buyers[0].report().numbers[0]],
  ["an offer", ({ buyers }) => [1, 2, 3].filter((price) => buyers[0].buys([0], price - 0.5)).length],
  ["a second ranking", ({ rank }) => rank("buyer").nth(3)],
  ["a ranking without someone", ({ without, buyers }) => without(buyers[1]).rank("buyer").nth(2)],
])("but not once %s has shown her value", (_, look) => {
  const { utilities } = afterTruth(
    (round) => round.charge(round.buyers[0], look(round, round.rank("buyer"))),
    VALUES,
  );
  expect(utilities(0, [1, 2, 3])).toEqual([-1, -2, -3]);
});

test("nor does one lie's run stand for the next, if it has asked for her values", () => {
  const { utilities } = afterTruth(({ rank, buyers, charge }) => {
    if (rank("buyer").nth(2) > 45) charge(buyers[0], buyers[0].report().numbers[0]);
  }, VALUES);
  expect(utilities(0, [60, 70])).toEqual([-60, -70]);
});

test("lies are played at the truthful run's profile, whichever was played since", () => {
  const { game, utilities } = afterTruth(secondPrice, VALUES);
  game.setTypes(game.players.map(({ type }) => type.map((amount) => amount / 2)));
  expect(utilities(0, [60])).toEqual([-40]);
});

test("nor for a deviation that changes the bid after posing", () => {
  const { score } = afterTruth(secondPrice, VALUES);
  expect(score(0, [{ ...posingAs(1), bid: (honest) => 60 * honest }])[0].utility).toBe(-40);
});

test("nor where a rival has bid otherwise in a later ranking", () => {
  const baseline = { label: "raising", bid: (honest, { history }) => honest + 5 * history.length };
  const play = ({ rank, buyers, charge }) => {
    charge(buyers[0], rank("buyer").nth(2));
    rank("buyer");
  };
  expect(afterTruth(play, VALUES, { baseline }).utilities(0, [42])).toEqual([-42]);
});

test("nor where another fall of the coins reads her bid", () => {
  const { utilities } = afterTruth(({ rank, coins, buyers, charge }) => {
    const bids = rank("buyer");
    if (coins.pick(2) === 0) charge(buyers[0], bids.nth(3));
  }, VALUES);
  expect(utilities(0, [2, 4])).toEqual([-1, -2]);
});

test("nor where the truth costs more than her budget, which closes any lie that costs the same", () => {
  expect(afterTruth(secondPrice, VALUES, { budget: 30 }).utilities(1, [60])).toEqual([-Infinity]);
});

test.each([
  [() => Number.NaN, /posing badly failed for b1: it reported a value of NaN/],
  [() => JSON.parse("{"), /posing badly failed for b1: .*JSON/],
])("a strategy that fails is still blamed", (change, message) => {
  const { score } = afterTruth(secondPrice, VALUES);
  expect(() => score(0, [{ label: "posing badly", pose: (type) => type.map(change) }])).toThrow(message);
});

test("the run at which the count is to stop names its own lie", () => {
  useRunCounter(newRunCounter(3));
  try {
    expect(() => afterTruth(secondPrice, VALUES).utilities(0, [45, 1, 46, 47])).toThrow(
      /b1 = 10, posing as 46/,
    );
  } finally {
    useRunCounter(newRunCounter());
  }
});
