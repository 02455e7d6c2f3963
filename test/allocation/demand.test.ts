import fc from "fast-check";
import { expect, test } from "vitest";
import { demand } from "../../src/allocation/demand/demand.ts";
import { lotsToBuy, lotsToSell } from "../../src/allocation/demand/offers.ts";
import {
  bundleOf,
  compareBundles,
  firstItems,
  priceOf,
  subsets,
  union,
  without,
} from "../../src/market/bundle.ts";
import { Valuation } from "../../src/market/valuation.ts";
import { randomStream } from "../../src/numerics/random.ts";

const ITEMS = firstItems(6);
const TOLERANCE = 1e-10;
const six = (entry) => fc.array(entry, { minLength: 6, maxLength: 6 });
const some = fc.subarray(ITEMS, { minLength: 1 });

/** Small whole numbers make ties and zeros common. Tenths make them ties only up to rounding. */
const valuations = fc
  .tuple(
    fc.constantFrom("value", "additive", "unitDemand", "xos", "xor"),
    fc.array(some, { minLength: 1, maxLength: 4 }),
    fc.array(fc.nat(8), { minLength: 24, maxLength: 24 }),
  )
  .map(([kind, lists, amounts]) => {
    const bundles =
      { value: lists.slice(2, 3), additive: [lists[0]], unitDemand: lists[0].map((item) => [item]) }[kind] ??
      lists;
    const count = { value: 1, xor: bundles.length }[kind] ?? bundles.flat().length;
    return new Valuation(
      kind,
      bundles,
      amounts.slice(0, count).map((amount) => amount / 10),
    );
  });
const priceLists = fc
  .oneof(six(fc.nat(3)), six(fc.integer({ min: -1, max: 6 })))
  .map((prices) => prices.map((price) => price / 10));
const holdings = fc.oneof(fc.constant([]), fc.subarray(ITEMS, { maxLength: 2 }));

function bestOf(options, utility, order) {
  const utilities = options.map(utility);
  const top = Math.max(...utilities);
  return options.filter((_, i) => utilities[i] >= top - TOLERANCE).sort(order)[0];
}

function bruteDemand(valuation, { items, prices, held, delivery }) {
  const { parcels, chance } = delivery ?? { parcels: ITEMS.map(() => 0), chance: 1 };
  const utility = (request) => {
    const sent = bundleOf(request.map((item) => parcels[item]));
    return subsets(sent).reduce((sum, arrived) => {
      const got = request.filter((item) => arrived.includes(parcels[item]));
      const likelihood = chance ** arrived.length * (1 - chance) ** (sent.length - arrived.length);
      return sum + likelihood * (valuation.value(union(held, got)) - priceOf(got, prices));
    }, 0);
  };
  return bestOf(subsets(items), utility, compareBundles);
}

test("demand is the best bundle, with or without certain delivery", () => {
  const deliveries = fc.option(
    fc.record({ parcels: six(fc.nat(3)), chance: fc.constantFrom(0.5, 0.5, 0.25, 0.9, 1, 0) }),
    { nil: undefined, freq: 4 },
  );
  const menus = fc.record({
    items: fc.oneof(fc.constant(ITEMS), some),
    prices: priceLists,
    held: holdings,
    delivery: deliveries,
  });
  fc.assert(
    fc.property(valuations, menus, (valuation, menu) => {
      expect(demand(valuation, menu, TOLERANCE)).toEqual(bruteDemand(valuation, menu));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test("answers to offers are the best sets of lots", () => {
  fc.assert(
    fc.property(
      valuations,
      six(fc.nat(4)),
      fc.nat(4),
      priceLists,
      holdings,
      (valuation, places, count, prices, few) => {
        const lots = firstItems(count)
          .map((at) => ({ items: ITEMS.filter((item) => places[item] === at), price: prices[at] }))
          .filter((lot) => lot.items.length > 0);
        const answers = subsets(firstItems(lots.length));
        const items = (answer) => bundleOf(answer.flatMap((at) => lots[at].items));
        const money = (answer) => answer.reduce((sum, at) => sum + lots[at].price, 0);
        const most = without(ITEMS, few);
        expect(lotsToBuy(valuation, lots, few, TOLERANCE)).toEqual(
          bestOf(
            answers,
            (answer) => valuation.value(union(few, items(answer))) - money(answer),
            (a, b) => compareBundles(items(a), items(b)),
          ),
        );
        expect(lotsToSell(valuation, lots, most, TOLERANCE)).toEqual(
          bestOf(
            answers,
            (answer) => valuation.value(without(most, items(answer))) + money(answer),
            (a, b) => b.length - a.length || compareBundles(a, b),
          ),
        );
      },
    ),
    { seed: 1, numRuns: 1500 },
  );
});

const separately = (count, price) => ({
  items: firstItems(count),
  prices: firstItems(count).map(() => price),
  held: [],
  delivery: { parcels: firstItems(count), chance: 0.5 },
});

test("the paper's Example 5.1: the first type requests the first item alone", () => {
  const type = new Valuation(
    "xos",
    [
      [0, 1],
      [0, 1],
      [0, 1],
    ],
    [0, 2, 8, 0, 7, 2],
  );
  expect(demand(type, separately(2, 2), TOLERANCE)).toEqual([0]);
});

test("items worth nothing apart are requested together only if the risk pays", () => {
  // Both arrive with chance 1/4, and she pays 2 on average.
  const pair = (worth) => demand(new Valuation("xor", [[0, 1]], [worth]), separately(2, 2), TOLERANCE);
  expect([pair(8), pair(9)]).toEqual([[], [0, 1]]);
});

test("closed forms serve 100 items", () => {
  // The item ranked r is used with chance 1/2^r if it arrives, and 64/2^r exceeds 1 up to r = 5.
  expect(demand(new Valuation("value", [], [64]), separately(100, 1), TOLERANCE)).toEqual(firstItems(6));
  const rising = new Valuation("additive", [firstItems(100)], firstItems(100));
  expect(demand(rising, separately(100, 97), TOLERANCE)).toEqual([98, 99]);
});

test("a request that is out of reach is a fault of its scenario, and not bad input", () => {
  const clauses = [firstItems(60), firstItems(60)];
  const type = new Valuation("xos", clauses, clauses.flat().map(randomStream(1)));
  expect(() => demand(type, separately(60, 0.4), TOLERANCE)).toThrow(
    expect.objectContaining({ name: "Fault", message: expect.stringMatching(/out of reach/) }),
  );
});
