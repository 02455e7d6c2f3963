import fc from "fast-check";
import { expect, it } from "vitest";
import { defineMechanism } from "../../src/play/mechanism.ts";
import { auction, run } from "../support/analyse.ts";

const SETS = [[], ["a"], ["b"], ["c"], ["a", "b"], ["a", "c"], ["b", "c"], ["a", "b", "c"]];
const within = (set) => SETS.filter((part) => part.every((item) => set.includes(item)));
const sum = (things, amount) => things.reduce((total, thing) => total + amount(thing), 0);

/** m1-supply for one seller and one buyer, each of two equally likely types, written out from the contract. */
function sellerRegrets(prices, buyers, sellers) {
  const chance = (item) => Math.min(1, 1 / sellers.filter((costs) => costs[item] <= prices[item]).length);
  const surplus = (clauses, set) =>
    Math.max(...clauses.map((clause) => sum(set, (item) => clause[item] - prices[item])));
  const bought = (clauses, shelf) =>
    within(shelf).reduce((best, set) => (surplus(clauses, set) > surplus(clauses, best) ? set : best));
  const regret = (costs, possible) =>
    sum(SETS, (offers) => {
      const likelihood = SETS[7].reduce(
        (p, item) => p * (offers.includes(item) ? chance(item) : 1 - chance(item)),
        1,
      );
      const profit = (shelf) =>
        sum(possible, (clauses) => sum(bought(clauses, shelf), (item) => prices[item] - costs[item])) /
        possible.length;
      return (
        likelihood *
        (Math.max(...within(offers).map(profit)) -
          profit(offers.filter((item) => costs[item] <= prices[item])))
      );
    });
  const figures = (all) => ({
    max: expect.closeTo(Math.max(...all), 9),
    mean: expect.closeTo(sum(all, Number) / all.length, 9),
  });
  return {
    dsic: figures(sellers.flatMap((costs) => buyers.map((clauses) => regret(costs, [clauses])))),
    bic: figures(sellers.map((costs) => regret(costs, buyers))),
  };
}

it("matches a separate brute force on a seller's regret in random markets", async () => {
  const amounts = (max) =>
    fc.record({ a: fc.nat(max), b: fc.nat(max), c: fc.nat(max) }, { noNullPrototype: true });
  const pair = (arbitrary) => fc.tuple(arbitrary, arbitrary);
  let violated = 0;
  const property = fc.asyncProperty(
    amounts(6),
    pair(pair(amounts(12))),
    pair(amounts(6)),
    async (prices, buyers, sellers) => {
      const { claims } = await run({
        mechanism: { name: "m1-supply", prices },
        buyers: [{ id: "buyer", prior: { types: buyers.map((xos) => ({ p: 0.5, xos })) } }],
        sellers: [
          {
            id: "seller",
            items: SETS[7],
            prior: { types: sellers.map((additive) => ({ p: 0.5, additive })) },
          },
        ],
        check: ["dsic", "bic"],
      });
      if (claims.bic.verdict === "violated") violated++;
      expect({ dsic: claims.dsic.agents.seller, bic: claims.bic.agents.seller }).toEqual(
        sellerRegrets(prices, buyers, sellers),
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
  expect(violated).toBeGreaterThan(5);
});

/** She wins 1 if her answer matches a coin, which the price of the offer may or may not give away. */
const guessing = (tell) =>
  defineMechanism({
    name: "guessing",
    run(_, { market, buyers: [buyer], coins, charge }) {
      const heads = coins.flip(0.5);
      if (buyer.buys(market.items, tell && heads ? 6 : 5) === heads) charge(buyer, -1);
    },
  });

it("lets her use what she is shown, and never the coins", async () => {
  expect((await run(auction(guessing(false), 1, 1))).claims.dsic.verdict).toBe("proved");
  expect((await run(auction(guessing(true), 1, 1))).claims.dsic.witness.gain).toBe(0.5);
});

it("finds a gain that takes three untruthful answers in a row", async () => {
  const haggling = defineMechanism({
    name: "haggling",
    run(_, { market, buyers: [buyer], auctioneer, trade }) {
      const price = [5, 6, 7, 2].find((amount) => buyer.buys(market.items, amount));
      if (price) trade(market.items, auctioneer, buyer, price);
    },
  });
  const { witness } = (await run(auction(haggling, 1, 10))).claims.dsic;
  expect(witness.gain).toBe(3);
});

it("tells apart the rounds of an auction that reuses its list of prices", async () => {
  const falling = defineMechanism({
    name: "falling",
    run(_, { market, buyers: [buyer], auctioneer, trade }) {
      for (const prices = [6]; prices[0] >= 3; prices[0]--) {
        if (buyer.demand(market.items, prices).length > 0)
          return trade(market.items, auctioneer, buyer, prices[0]);
      }
    },
  });
  const { witness } = (await run(auction(falling, 1, 10, { strategies: ["search"] }))).claims.bic;
  expect(witness.gain).toBe(3);
});

it("never says proved when a query has too many answers to try", async () => {
  const items = Array.from({ length: 40 }, (_, i) => `item${i}`);
  const shop = defineMechanism({
    name: "shop",
    run(_, { market, buyers: [buyer], auctioneer, trade }) {
      const request = buyer.demand(
        market.items,
        items.map(() => 1),
      );
      trade(request, auctioneer, buyer, request.length);
    },
  });
  const additive = Object.fromEntries(items.map((item, i) => [item, i % 3]));
  const result = await run({
    mechanism: shop,
    items,
    buyers: [{ id: "buyer", prior: { additive } }],
    check: ["dsic"],
  });
  expect([result.method, result.claims.dsic.verdict]).toEqual(["exact", "supported"]);
  expect(result.welfare.mechanism).toBe(26);
});

it("finds a narrow window among overbids, far above every value", async () => {
  const mechanism = defineMechanism({
    name: "rebate-at-three",
    run(_, { market, auctioneer, rank, trade }) {
      const bids = rank("buyer");
      const rebate = bids.nth(1) >= 3 && bids.nth(1) <= 3.2 ? 0.1 : 0;
      trade(market.items, auctioneer, bids.keenest(1)[0], bids.nth(2) - rebate);
    },
  });
  const { claims } = await run(auction(mechanism, 2, undefined, { check: ["dsic"] }), { markets: 500 });
  expect(claims.dsic.verdict).toBe("violated");
  expect(claims.dsic.witness.gain).toBeCloseTo(0.1, 9);
});
