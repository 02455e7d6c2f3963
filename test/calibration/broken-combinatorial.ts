// Combinatorial auctions and posted prices, each a small step from a truthful one.
import { optimalAllocation } from "../../src/allocation/welfare/optimum.ts";
import { priceOf, without } from "../../src/market/bundle.ts";
import { clausesOf } from "../../src/market/valuation.ts";
import { defineMechanism } from "../../src/play/mechanism.ts";
import { auction, UNIFORM } from "../support/analyse.ts";

/** Any allocation rule, with Clarke payments worked out by the same rule. */
function clarke(allocate, share = 1) {
  return defineMechanism({
    name: "clarke",
    run(_, { market, buyers, auctioneer, trade }) {
      const reports = buyers.map((buyer) => buyer.report());
      const total = (some, bundles) => some.reduce((sum, report, i) => sum + report.value(bundles[i]), 0);
      const bundles = allocate(reports, market);
      for (const [i, buyer] of buyers.entries()) {
        const others = reports.toSpliced(i, 1);
        const harm = total(others, allocate(others, market)) - total(others, bundles.toSpliced(i, 1));
        trade(bundles[i], auctioneer, buyer, share * harm);
      }
    },
  });
}

const optimal = (reports, { items, tolerance }) => optimalAllocation(reports, items, tolerance).bundles;

function greedy(reports, market) {
  const bids = reports.flatMap((report, buyer) =>
    clausesOf(report).map(({ items, amounts }) => ({ buyer, items, value: amounts[0] })),
  );
  const bundles = reports.map(() => []);
  let left = market.items;
  for (const { buyer, items, value } of bids.sort((a, b) => b.value - a.value)) {
    if (value === 0 || bundles[buyer].length > 0 || without(items, left).length > 0) continue;
    bundles[buyer] = items;
    left = without(left, items);
  }
  return bundles;
}

/** Optimal, except that it overlooks every clause after the second. */
const twoClauses = (reports, market) =>
  optimal(
    reports.map((report) =>
      report.map((amount, at) => (at < report.bundles.slice(0, 2).flat().length ? amount : 0)),
    ),
    market,
  );

const xor = (...bundles) => ({ xor: bundles.map((items) => ({ items, value: UNIFORM })) });
const xosMarket = (mechanism) => ({
  mechanism,
  items: ["a", "b", "c"],
  buyers: [
    {
      id: "b",
      count: 2,
      prior: { xos: [{ a: UNIFORM, b: UNIFORM }, { b: UNIFORM }, { a: UNIFORM, c: UNIFORM }] },
    },
  ],
});

const PRICES = [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5];
const LETTERS = [..."abcdefgh"];

/** m-add for one buyer and one seller, with q taken from all the seller's items, whatever was requested. */
const wrongChance = defineMechanism({
  name: "wrong-chance",
  prepare({ sellers: [seller] }) {
    const prices = [5, 5];
    const chance = Math.min(1, 1 / (2 * seller.prior.chanceAtMost(seller.items, 10)));
    return { prices, chance, delivery: { parcels: [0, 0], chance: 0.5 } };
  },
  run({ prices, chance, delivery }, { market, buyers: [buyer], sellers: [seller], coins, trade }) {
    const request = buyer.demand(market.items, prices, delivery);
    const price = priceOf(request, prices);
    if (request.length > 0 && coins.flip(chance) && seller.sells(request, price))
      trade(request, seller, buyer, price);
  },
});

export const BROKEN_COMBINATORIAL = {
  "greedy allocation with Clarke payments": {
    mechanism: clarke(greedy),
    items: ["a", "b"],
    buyers: [
      { id: "both", prior: xor(["a", "b"]) },
      { id: "left", prior: xor(["a"]) },
      { id: "right", prior: xor(["b"]) },
    ],
  },
  "vcg charges 99.9% of the Clarke payment": xosMarket(clarke(optimal, 0.999)),
  "vcg overlooks each third clause": xosMarket(clarke(twoClauses)),
  "q is taken from the wrong bundle": {
    mechanism: wrongChance,
    buyers: [{ id: "buyer", prior: { additive: { a: { uniform: [5, 15] }, b: { uniform: [5, 15] } } } }],
    sellers: [
      {
        id: "seller",
        items: ["a", "b"],
        prior: { additive: { a: { uniform: [0, 3] }, b: { exponential: { mean: 4 } } } },
      },
    ],
    check: ["bic"],
  },
  "a buyer who refuses is asked again at 1% less": auction(
    defineMechanism({
      name: "second-chance",
      run(_, { market, buyers: [buyer], auctioneer, trade }) {
        const price = [0.5, 0.495].find((amount) => buyer.buys(market.items, amount));
        if (price) trade(market.items, auctioneer, buyer, price);
      },
    }),
    1,
  ),
  "one pair among 8 posted items has an unposted discount": {
    mechanism: defineMechanism({
      name: "discount",
      run(_, { market, buyers: [buyer], auctioneer, trade }) {
        const request = buyer.demand(market.items, PRICES);
        const discount = request.includes(2) && request.includes(6) ? 0.01 : 0;
        trade(request, auctioneer, buyer, priceOf(request, PRICES) - discount);
      },
    }),
    items: LETTERS,
    buyers: [
      { id: "buyer", prior: { additive: Object.fromEntries(LETTERS.map((item) => [item, UNIFORM])) } },
    ],
  },
};
