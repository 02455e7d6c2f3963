import { firstItems } from "../../src/market/bundle.ts";
import { buildMarket } from "../../src/market/market.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { EVERY_COIN } from "../../src/play/coins.ts";
import { Game } from "../../src/play/game.ts";
import { declaredClaims } from "../../src/play/mechanism.ts";

export const value = (amount, ...own) => ({
  kind: "value",
  bundles: own.length ? [own] : [],
  numbers: [amount],
});
export const additive = (...numbers) => ({
  kind: "additive",
  bundles: [firstItems(numbers.length)],
  numbers,
});
export const xor = (...bids) => ({
  kind: "xor",
  bundles: bids.map(([items]) => items),
  numbers: bids.map(([, amount]) => amount),
});

/** Each agent is [role, endowment, valuation], and is named by her role's letter and her index. */
export function marketOf(kind, items, agents) {
  return buildMarket({
    kind,
    items: firstItems(items).map((item) => `item${item}`),
    agents: agents.map(([role, own, { kind, bundles, numbers }], index) => {
      const id = `${role[0]}${index}`;
      return { id, group: id, role, items: own, prior: [{ chance: 1, kind, bundles, numbers }] };
    }),
  });
}

export const doubleAuction = (values, costs) =>
  marketOf("two-sided", costs.length, [
    ...values.map((amount) => ["buyer", [], value(amount)]),
    ...costs.map((amount, item) => ["seller", [item], value(amount, item)]),
  ]);

export const oneSided = (items, ...valuations) =>
  marketOf(
    "one-sided",
    items,
    valuations.map((valuation) => ["buyer", [], valuation]),
  );

export const exchange = (items, ...traders) =>
  marketOf(
    "exchange",
    items,
    traders.map((trader) => ["trader", ...trader]),
  );

export function prepared(mechanism, market, options = {}) {
  return mechanism.prepare?.(market, mechanism.options?.parse(options));
}

export function declared(mechanism, market, options = {}) {
  const state = prepared(mechanism, market, options);
  return { claims: declaredClaims(mechanism, market, state), ratio: mechanism.ratio?.(market, state) };
}

/** Every way that the coins can fall, in a market whose values are fixed. */
export function outcomes(mechanism, market, options = {}) {
  const game = new Game(market, mechanism, prepared(mechanism, market, options));
  game.setTypes(market.agents.map(({ prior }) => prior.draw(randomStream(0))));
  const all = [];
  game.branches.restart();
  do {
    game.run(EVERY_COIN);
    all.push({
      chance: game.coinSource.chance,
      holders: [...game.ledger.holders],
      payments: [...game.ledger.payments],
      utilities: market.agents.map(({ index }) => game.utility(index)),
    });
  } while (game.branches.advance());
  return all;
}

export function meanUtilities(all) {
  return all[0].utilities.map((_, agent) =>
    all.reduce((sum, one) => sum + one.chance * one.utilities[agent], 0),
  );
}
