import { expect, it } from "vitest";
import { buildMarket } from "../../src/market/market.ts";
import { Player } from "../../src/play/player.ts";
import { builtInStrategies } from "../../strategies/index.ts";
import { scenarioOf } from "../support/analyse.ts";

const { scenario } = scenarioOf({
  mechanism: "m-add",
  buyers: [
    {
      id: "buyer",
      prior: {
        types: [
          { p: 0.5, xos: [{ a: 8 }, { a: 7, b: 4 }] },
          { p: 0.5, additive: { c: 20 } },
        ],
      },
    },
  ],
  sellers: [
    { id: "seller", items: ["a", "b"], prior: { additive: { a: 1, b: 3 } } },
    { id: "c", prior: { value: 0 } },
  ],
});
const market = buildMarket(scenario.market);
const [buyer, seller] = market.agents;

/** What an agent of her first type answers under each of a strategy's deviations. */
function answers(name, agent, ask, options = {}) {
  const strategy = builtInStrategies.find((known) => known.name === name);
  return strategy
    .deviations({ agent, market, posting: {} }, strategy.options.parse(options))
    .map((deviation) => {
      const player = new Player(agent, market);
      player.setType(agent.prior.types()[0].type);
      player.adopt(deviation);
      return ask(player);
    });
}

const report = (player) => player.report().numbers;
const request = (delivery?) => (player) =>
  player.select({ kind: "demand", items: [0, 1, 2], prices: [2, 2, 2], held: [], delivery });
const offers = (prices) => (player) =>
  player.select({
    kind: "sell",
    held: [0, 1],
    lots: prices.map((price, item) => ({ items: [item], price })),
  });

it.each([
  ["scale", { factors: [0.5] }, [[4, 3.5, 2]]],
  [
    "shift",
    { amounts: [-5, 1] },
    [
      [3, 2, 0],
      [9, 8, 5],
    ],
  ],
  ["linear", { slope: 2, intercept: 1 }, [[17, 15, 9]]],
  [
    "change-item",
    { factors: [0] },
    [
      [0, 0, 4],
      [8, 7, 0],
    ],
  ],
  ["drop-clause", {}, [[7, 4], [8]]],
  ["another-type", {}, [[8, 7, 4], [20]]],
])("%s misreports", (name, options, reports) => {
  expect(answers(name, buyer, report, options)).toEqual(reports);
});

// Truthfully she requests {a, b}, for a surplus of 7.
it.each([
  ["trim", [[0], [1], [0]]],
  [
    "pad",
    [
      [0, 1, 2],
      [0, 1, 2],
    ],
  ],
  [
    "swap",
    [
      [0, 2],
      [1, 2],
    ],
  ],
])("%s changes a request", (name, requests) => {
  expect(answers(name, buyer, request())).toEqual(requests);
});

it("assume-delivery ignores the risk that makes her ask for more", () => {
  // Beside a, b adds 3 and costs 3.5. Alone it is worth 4, and a is lost nine times in ten.
  const risky = (player) =>
    player.select({
      kind: "demand",
      items: [0, 1],
      prices: [2, 3.5],
      held: [],
      delivery: { parcels: [0, 1], chance: 0.1 },
    });
  expect(answers("scale", buyer, risky, { factors: [1] })).toEqual([[0, 1]]);
  expect(answers("assume-delivery", buyer, risky)).toEqual([[0]]);
});

it("withhold refuses each subset, always or only when both offers come", () => {
  expect(answers("withhold", seller, offers([5, 5]))).toEqual([[1], [0], [], [1], [0]]);
  expect(answers("withhold", seller, offers([5]))).toEqual([[], [0], [], [0], [0]]);
});

it("accept-at-loss takes offers below her value", () => {
  expect(answers("accept-at-loss", seller, offers([0, 0]))).toEqual([[0, 1], [0]]);
});
