// What every mechanism owes, and what the paper proves, on seeded random markets with ties and zeros.
import { describe, expect, it } from "vitest";
import { DEFAULT_CLASS, generateMarket } from "../../src/engine/counterexamples/generate.ts";
import { PreparedMechanism } from "../../src/engine/simulation/prepared-mechanism.ts";
import { kindsFor } from "../../src/market/valuations/index.ts";
import { builtInMechanisms } from "../../src/mechanisms/index.ts";
import { randomStream, seedFor } from "../../src/numerics/random.ts";
import { Game } from "../../src/play/game.ts";
import { sampledWorld } from "../../src/play/worlds.ts";
import { resolveCode } from "../../src/runner/scenario-code.ts";
import { analyseScenario, holds } from "../support/analyse.ts";

const SMALL = { types: [1, 2], items: [1, 3] };
const EXCHANGE = { ...SMALL, kind: "exchange", buyers: [2, 3] };
const DOUBLE = { types: [1, 2], valuations: ["value"], unitSupply: true };
const ONE_ITEM = { kind: "one-sided", items: [1, 1], valuations: ["value"] };
const WITH_XOR = { valuations: [...DEFAULT_CLASS.valuations, "xor"] };
const UNITS = { types: [1, 2], items: [1, 2], units: [1, 3], valuations: kindsFor({ supply: [] }) };
const ONE_GOOD = { ...UNITS, items: [1, 1] };

const SUITES = [
  ["m1-supply", {}, { unitSupply: true }, 40],
  ["m1-supply", {}, SMALL],
  ["m1-supply", { order: "random", allocation: "greedy" }, { ...SMALL, unitSupply: true }],
  ["m1-supply", { offer: "always" }, { ...SMALL, unitSupply: true }],
  ["m-add", {}, {}, 40],
  ["m-add", {}, { ...SMALL, valuations: ["additive"] }],
  ["m-add", { order: "reversed", allocation: "greedy" }, SMALL],
  ["m-add", { offer: "always" }, { ...SMALL, valuations: ["additive"] }],
  ["m-add", { arrival: "independent" }, { ...SMALL, unitSupply: true }],
  ["m-bd", {}, { ...EXCHANGE, ...WITH_XOR }],
  ["m-sbb", {}, EXCHANGE],
  ["m-sbb", { leftovers: true }, EXCHANGE],
  ["vcg", {}, { ...SMALL, ...WITH_XOR }],
  ["vcg", {}, { ...SMALL, ...WITH_XOR, kind: "one-sided" }],
  ["vcg", {}, { ...EXCHANGE, ...WITH_XOR }],
  ["mcafee", {}, DOUBLE],
  ["sbba", {}, DOUBLE],
  ["k-double", { k: 0.3 }, DOUBLE],
  ["strongly-balanced", { inner: "mcafee" }, DOUBLE],
  ["fixed-price", {}, { ...DOUBLE, buyers: [1, 1], sellers: [1, 1] }],
  ["first-price", {}, ONE_ITEM],
  ["second-price", {}, ONE_ITEM],
  ["first-price", { reserve: 3 }, ONE_ITEM],
  ["second-price", { reserve: 3 }, ONE_ITEM],
  ["all-pay", {}, ONE_ITEM],
  ["english", {}, { ...ONE_ITEM, buyers: [1, 2] }, 6],
  ["gsp", { rates: [1, 0.4] }, { ...SMALL, kind: "one-sided", items: [2, 2] }],
  ["uniform-price", {}, { ...ONE_GOOD, kind: "one-sided" }],
  ["pay-as-bid", {}, { ...ONE_GOOD, kind: "one-sided" }],
  ["k-double", { k: 0.3 }, ONE_GOOD],
  ["vcg", {}, UNITS],
  ["vcg", {}, { ...UNITS, kind: "one-sided" }],
  ["vcg", {}, { ...UNITS, kind: "exchange", buyers: [2, 3] }],
  ["strongly-balanced", { inner: "vcg" }, { ...UNITS, sellers: [1, 2], buyers: [1, 2] }, 6],
].map(([name, options, family, count = 12]) => ({ name, options, family, count }));

/** The claims that docs/paper.md shows to be wrong, in the markets where they are. */
function isKnownWrong(name, claim, market) {
  if (name === "m-add") return claim === "dsic" && market.agents.some(({ items }) => items.length > 1);
  return (name === "m-bd" || name === "m-sbb") && claim === "approximation";
}

it("covers every built-in mechanism", () => {
  expect(new Set(SUITES.map(({ name }) => name))).toEqual(new Set(builtInMechanisms.map(({ name }) => name)));
});

describe.each(SUITES)("$name $options on $family", ({ name, options, family, count }) => {
  const scenarios = Array.from({ length: count }, (_, i) => ({
    name: `market ${i}`,
    description: "",
    mechanism: { name, options },
    market: generateMarket({ ...DEFAULT_CLASS, ...family }, randomStream(seedFor("contract", name, i))),
    expect: {},
  }));
  const setupOf = async (scenario) =>
    new PreparedMechanism(await resolveCode(scenario, "."), scenario.market);

  it("gives feasible outcomes, and the same run for the same seed", async () => {
    for (const scenario of scenarios) {
      const { market, code, state } = await setupOf(scenario);
      const game = new Game(market, code.mechanism, state);
      const play = (position) => {
        const { profile, coins } = sampledWorld(market, 7, position);
        game.setTypes(profile);
        const steps = game.transcribe(coins);
        const parties = [-1, ...market.agents.keys()];
        const totals = market.items.map((item) =>
          parties.reduce((sum, party) => sum + game.ledger.amountHeld(party, item), 0),
        );
        expect(totals).toEqual(market.supply ?? market.items.map(() => 1));
        expect(game.ledger.payments.every(Number.isFinite)).toBe(true);
        return steps;
      };
      const positions = [0, 1, 2, 3, 4, 5];
      expect(positions.map(play)).toEqual(positions.toReversed().map(play).reverse());
    }
  });

  it("keeps each claim that it declares", async () => {
    for (const scenario of scenarios) {
      const check = (await setupOf(scenario)).declares.filter(
        (claim) => !isKnownWrong(name, claim, scenario.market),
      );
      const { claims, welfare } = await analyseScenario({ ...scenario, check }, { method: "exact" });
      for (const claim of check)
        expect(holds(claims[claim]), `${scenario.name}: ${claims[claim].summary}`).toBe(true);
      expect(welfare.mechanism).toBeLessThanOrEqual(welfare.optimal * (1 + 1e-9));
      if (name.match(/m1-supply|m-add/) && Object.keys(options).length === 0 && claims.bic) {
        // Theorems 4.1 and 5.2.
        expect(claims.bic.verdict).toBe("proved");
        expect(Object.values(claims.bic.agents).every(({ max }) => max === 0)).toBe(true);
        expect(welfare.optimal).toBeLessThanOrEqual(6 * welfare.mechanism);
      }
    }
  });
});
