import { describe, expect, test } from "vitest";
import { z } from "zod";
import { optimalAllocation, withStrongBalance } from "../../../src/index.ts";
import { buildMarket } from "../../../src/market/market.ts";
import { Game } from "../../../src/play/game.ts";
import { isolatedMechanism } from "../../../src/runner/plug-ins/boundary/mechanism.ts";
import { auction, run, scenarioOf } from "../../support/analyse.ts";
import { digestOf, expectTwinsToAgree, MARKET, ruin } from "./support.ts";

const options = z.object({ table: z.array(z.array(z.number())).default(() => [[1, 2], [3]]) });

/** Sue is paid by what the mechanism saw. Ann gains by ordering two items, so a witness is found and shrunk. */
function mechanismOf(see, rest = {}) {
  return {
    name: "twin",
    options,
    ...rest,
    run(state, round) {
      const { buyers, sellers, market, give, charge } = round;
      const [[buyer], [seller]] = [buyers, sellers];
      if (!buyer || !seller) return;
      const prices = market.itemNames.map(() => 4);
      const cart = buyer.demand([...market.items], prices);
      give(cart, buyer);
      charge(buyer, cart.length * (cart.length > 1 ? 1 : 4));
      charge(seller, -digestOf(see({ ...round, state, round, buyer, seller, prices }) ?? null));
    },
  };
}

const analysed = (mechanism) => run({ ...MARKET, mechanism });

const IN_A_RUN = {
  "a request": (use, { buyer, prices }) => use(buyer.demand([0], prices)),
  "an empty request": (use, { buyer }) => use(buyer.demand([0], [99])),
  "a remembered request": (use, { buyers, market, prices }) =>
    use(buyers.at(-1).demand([...market.items], prices, { parcels: [0, 0, 1], chance: 0.5 })),
  "accepted lots": (use, { seller }) => use(seller.sellsAmong([{ items: [...seller.items], price: 3 }])),
  "a report": (use, { seller }) => use(seller.report()),
  "valuations made from a report": (use, { seller }) => {
    const report = seller.report();
    return [use(report.map((value) => 2 * value)), use(report.with(report.numbers)), report];
  },
  holdings: (use, { holdings, buyers, seller, auctioneer }) =>
    [buyers.at(-1), seller, auctioneer].map((party) => use(holdings(party))),
  "the market": (use, { market }) => use(market),
  "lists that start out equal": (use, { market, agents }) => [
    use(market.items),
    agents.map(({ items, scope }) => [use(items), use(scope)]),
    market.agents.map(({ items, scope }) => [use(items), use(scope)]),
  ],
  "the participants": (use, { agents }) => use(agents),
  "the auctioneer": (use, { auctioneer }) => use(auctioneer),
  "a prior": (use, { seller: { prior } }) => [
    use(prior.components),
    use(prior.types()),
    use(prior.draw(() => 0.9)),
    use(prior.lawOf(0)),
    prior.median(),
  ],
  "a smaller round": (use, { without, seller }) => {
    use(seller.items);
    return [use(without(seller).market.items), use(without(seller).market)];
  },
  "a smaller round's participants": (use, { without, seller }) => use(without(seller).buyers),
  "choices of the coins": (use, { coins }) => [use(coins.choose([1, 2], 2)), use(coins.shuffle([3]))],
  "a shelf, prices and a delivery": (use, { buyer }) => {
    const query = [[0], Float64Array.of(1, 1, 1), { parcels: [0, 1, 2], chance: 0.5 }];
    return [buyer.demand(...query), use(query)];
  },
  "lots and offers": (use, { buyer, seller }) => {
    const [lots, sold, bought] = [[{ items: [...seller.items], price: 3 }], [...seller.items], [0]];
    return [seller.sellsAmong(lots), seller.sells(sold, 3), buyer.buys(bought, 2), use([lots, sold, bought])];
  },
  "the options, as the state": (use, { state }) => use(state),
  "an optimal allocation": (use, { market, seller }) => {
    const inputs = [[seller.report(), seller.report()], [...market.items]];
    return [use(optimalAllocation(...inputs, market.tolerance)), use(inputs)];
  },
};

test.each(Object.keys(IN_A_RUN))("a run may change %s", async (name) => {
  const { claims } = await expectTwinsToAgree((use) =>
    analysed(mechanismOf((seen) => IN_A_RUN[name](use, seen))),
  );
  expect(claims.dsic.verdict).toBe("violated");
});

const STATES = {
  "what prepare saw": (use) => [(...given) => use(given), (state) => state],
  "the market": (use) => [(market) => ({ market }), (state) => use(state.market)],
  "parts of the market": (use) => [
    ({ items, agents }, { table }) => new Map([["parts", [items, agents[0].prior.types(), table]]]),
    (state) => state.get("parts").map(use),
  ],
  "a function of the market": (use) => [
    ({ items, agents }, { table }) =>
      () => [items, agents, table],
    (state) => state().map(use),
  ],
};

describe.each([
  ["alone", (mechanism) => mechanism],
  ["within withStrongBalance", withStrongBalance],
])("%s", (_, wrapped) => {
  test.each(Object.keys(STATES))("a state may hold %s", async (name) => {
    await expectTwinsToAgree((use) => {
      const [prepare, read] = STATES[name](use);
      // A state may hold the round's own market, so each run reads that before it changes either.
      const see = ({ state, market }) => [structuredClone(market), read(state)];
      return analysed(wrapped(mechanismOf(see, { prepare })));
    });
  });

  test("what declares may change its arguments", async () => {
    await expectTwinsToAgree((use) => {
      const seen = (...given) => digestOf(use(given));
      const hooks = {
        prepare: (market, chosen) => [market, chosen].map((part) => part.items ?? part.table),
        claims: (market, state) => (seen(market, ...state) >= 0 ? ["wbb"] : []),
        ratio: (market) => 1 + seen(market),
        post: (market) => ({ notes: [String(seen(market))] }),
        cost: (market) => 1000 + seen(market),
      };
      return analysed(wrapped(mechanismOf(({ state }) => state, hooks)));
    });
  });
});

test("a posting may be changed after it is returned", async () => {
  await expectTwinsToAgree((use) => {
    const prepare = () => ({ prices: [{ item: 0, price: 4 }] });
    return analysed(mechanismOf(({ state }) => void use(state), { prepare, post: (_, state) => state }));
  });
});

describe("by hand", () => {
  const ONE = { items: ["a", "b", "c"], buyers: [{ id: "b", prior: { additive: { a: 7, b: 2, c: 1 } } }] };
  const welfareOf = async (mechanism) => (await run({ ...ONE, check: ["wbb"], mechanism })).welfare;

  test("an emptied request hides no gain", async () => {
    const mechanism = {
      run(_, { market, buyers: [buyer], auctioneer, coins, trade }) {
        const cart = buyer.demand(market.items, new Array(6).fill(5));
        const price = cart.length >= 4 ? 2 : 5;
        const arrives = coins.flip(0.5);
        for (const item of cart.splice(0)) if (arrives) trade([item], auctioneer, buyer, price);
      },
    };
    const buyers = [{ id: "b", prior: { additive: { a: 7, b: 6, c: 1, d: 1 } } }];
    const { claims } = await run({ items: [..."abcdef"], buyers, check: ["dsic"], mechanism });
    // Four items at 2 leave her 7, and two at 5 leave her 3.
    expect(claims.dsic.witness?.gain).toBe(0.5 * (7 - 3));
  });

  test("her history keeps queries and answers as they were", () => {
    const market = buildMarket(scenarioOf({ ...ONE, mechanism: "vcg" }).scenario.market);
    const mechanism = isolatedMechanism({
      run(_, { buyers: [buyer] }) {
        const menu = [[0, 1], [5, 5, 5], { parcels: [0, 1, 2], chance: 0.5 }];
        const [bought, lots] = [[1], [{ items: [2], price: 3 }]];
        ruin([buyer.demand(...menu), buyer.buys(bought, 1), buyer.sellsAmong(lots), menu, bought, lots]);
      },
    });
    const game = new Game(market, mechanism, mechanism.prepare(market, {}));
    game.setTypes([market.agents[0].prior.types()[0].type]);
    game.adopt(0, { label: "the truth", select: (honest) => honest });
    game.run(1);
    const delivery = { parcels: [0, 1, 2], chance: 0.5 };
    expect(game.players[0].history).toMatchObject([
      { query: { items: [0, 1], prices: [5, 5, 5], delivery }, answer: [0] },
      { query: { lots: [{ items: [1], price: 1 }] }, answer: [0] },
      { query: { lots: [{ items: [2], price: 3 }] } },
    ]);
  });

  test("a change lasts for the run, and one in prepare for every run", async () => {
    const welfare = await welfareOf({
      prepare(market) {
        market.items.reverse();
        market.agents[0].fee = 3;
        delete market.kind;
        return market;
      },
      run(kept, { market, buyers: [buyer], give, charge }) {
        market.items.pop();
        give([market.items.pop(), kept.items.pop()], buyer);
        charge(buyer, "kind" in kept ? 0 : kept.agents[0].fee++);
      },
    });
    expect(welfare).toMatchObject({ mechanism: 2 + 7, surplus: 3 });
  });

  test("fields may be added, deleted and overwritten, and a party stays who it is", async () => {
    const welfare = await welfareOf({
      run(_, round) {
        const [buyer] = round.buyers;
        if (buyer.served || !buyer.id || !round.coins.flip(1)) return;
        Object.assign(buyer, { served: true, bid: buyer.bid(), index: 5 });
        delete buyer.id;
        round.auctioneer.index = 0;
        round.trade([0], round.auctioneer, buyer, buyer.bid);
        round.coins.flip = round.trade = round.market = undefined;
      },
    });
    expect(welfare).toMatchObject({ mechanism: 7, surplus: 10 });
  });

  test("an agent is the same object in every list, and can be spread", async () => {
    const welfare = await welfareOf({
      run(_, { market, agents, buyers, give }) {
        if (agents[0] === buyers[0] && market.agents[0] === market.buyers[0])
          give({ ...buyers[0] }.scope, { ...buyers[0] });
      },
    });
    expect(welfare.mechanism).toBe(10);
  });
});

test("keeps the market, its agents and their priors the same objects from prepare to run", async () => {
  const keyed = {
    name: "keyed",
    prepare: (market) => ({
      market,
      prices: new Map(
        market.buyers.flatMap((buyer) => [
          [buyer, 1],
          [buyer.prior, 2],
        ]),
      ),
    }),
    ratio: (market, { prices }) => prices.get(market.buyers[0]),
    run({ market: prepared, prices }, { market, buyers: [buyer], auctioneer, trade }) {
      const price = prices.get(market.buyers[0]) + prices.get(buyer.prior) + Number(market === prepared);
      trade(market.items, auctioneer, buyer, price);
    },
  };
  const { welfare, mechanism } = await run(auction(keyed, 1, 10, { check: ["wbb"] }));
  expect([welfare.surplus, mechanism.ratio]).toEqual([4, 1]);
});
