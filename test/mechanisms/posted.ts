import { buildMarket } from "../../src/market/market.ts";
import { EVERY_COIN } from "../../src/play/coins.ts";
import { Game } from "../../src/play/game.ts";
import { declaredClaims } from "../../src/play/mechanism.ts";
import { parseScenario } from "../../src/scenario/load.ts";

export const buyer = (prior, id = "buyer") => ({ id, prior });
export const seller = (id, items, prior = { additive: { [items[0]]: 0 } }) => ({ id, items, prior });

/** A posted-price mechanism, prepared on a market in the scenario file's notation. */
export function posted(mechanism, sides, options = {}) {
  const [{ scenario }] = parseScenario({ name: "test", mechanism: mechanism.name, ...sides });
  const market = buildMarket(scenario.market);
  const state = mechanism.prepare(market, mechanism.options.parse(options));
  const posting = mechanism.post(market, state);
  const names = (items) => items.map((item) => market.itemNames[item]).join("+");
  return {
    posting,
    notes: posting.notes.join(" "),
    prices: Object.fromEntries(posting.prices.map(({ item, price }) => [names([item]), price])),
    chances: Object.fromEntries(posting.offerChances.map(({ items, chance }) => [names(items), chance])),
    claims: declaredClaims(mechanism, market, state),
    ratio: mechanism.ratio(market, state),
    /** The mean of a score over every profile and coin. */
    mean(score) {
      const game = new Game(market, mechanism, state);
      const over = (profile, chance) => {
        const next = market.agents[profile.length];
        if (next)
          return next.prior
            .types()
            .reduce((sum, own) => sum + over([...profile, own.type], chance * own.chance), 0);
        game.setTypes(profile);
        game.branches.restart();
        let sum = 0;
        do {
          const steps = game.transcribe(EVERY_COIN);
          sum += chance * game.coinSource.chance * score(game, steps);
        } while (game.branches.advance());
        return sum;
      };
      return over([], 1);
    },
  };
}

export const welfare = (game) => game.welfare();

/** Section 5's example of withholding. */
export const WITHHOLDING = {
  buyers: [buyer({ xos: [{ a: 42 }, { b: 40 }] })],
  sellers: [seller("seller", ["a", "b"], { additive: { a: 10, b: 0 } })],
};
