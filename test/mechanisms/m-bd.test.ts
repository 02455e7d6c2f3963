import { describe, expect, test } from "vitest";
import { bundleOf, firstItems, intersection, union } from "../../src/market/bundle.ts";
import { Valuation } from "../../src/market/valuation.ts";
import { Resale } from "../../src/mechanisms/paper/exchange/resale.ts";
import { mBd } from "../../src/mechanisms/paper/m-bd.ts";
import { mSbb } from "../../src/mechanisms/paper/m-sbb.ts";
import { randomStream, seedFor } from "../../src/numerics/random.ts";
import { ALL_KINDS, assignments, randomValuation, upTo } from "../allocation/problems.ts";
import {
  additive,
  declared,
  doubleAuction,
  exchange,
  oneSided,
  outcomes,
  prepared,
  value,
  xor,
} from "./outcomes.ts";

const trades = (all, owners) => all.filter(({ holders }) => holders.join() !== owners.join());

describe("m-bd, by hand", () => {
  test("trades only when the owner is in A and the taker in B, at the median", () => {
    const all = outcomes(mBd, doubleAuction([10], [4]));
    expect(trades(all, [1])).toMatchObject([{ chance: 0.25, holders: [0], payments: [4, -4] }]);
  });

  test("sells nothing on a tie", () => {
    expect(trades(outcomes(mBd, doubleAuction([4], [4])), [1])).toEqual([]);
  });

  test("charges H(2) medians for a split, and keeps what is left when there is none", () => {
    const market = exchange(2, [[0, 1], additive(2, 2)], [[], additive(9, 0)], [[], additive(0, 7)]);
    // The median is 4. Both buyers make 16 - 6 = 10; t1 alone makes 5, and t2 alone 3.
    expect(trades(outcomes(mBd, market), [0, 0])).toMatchObject([
      { chance: 1 / 8, holders: [-1, 2], payments: [-4, 0, 4] },
      { chance: 1 / 8, holders: [1, -1], payments: [-4, 4, 0] },
      { chance: 1 / 8, holders: [1, 2], payments: [-4, 3 - (10 - 9), 5 - (10 - 7)] },
    ]);
  });

  test("counts only what an item adds to a buyer's own", () => {
    const market = exchange(2, [[0], additive(3, 0)], [[1], value(10)]);
    expect(trades(outcomes(mBd, market), [0, 1])).toEqual([]);
  });
});

function bestResale(lots, bidders, absent) {
  const items = bundleOf(lots.flatMap((lot) => lot.items));
  let best = { objective: -1 };
  for (const bundles of assignments(items, bidders.length)) {
    if (bundles[absent]?.length > 0) continue;
    const gains = bidders.map(
      ({ report, items: own }, at) => report.value(union(own, bundles[at])) - report.value(own),
    );
    let objective = gains.reduce((sum, gain) => sum + gain, 0);
    for (const lot of lots) {
      const buyers = bundles.filter((bundle) => intersection(bundle, lot.items).length > 0).length;
      for (let term = 1; term <= buyers; term++) objective -= lot.median / term;
    }
    const sold = bundles.flat().length;
    const tied = Math.abs(objective - best.objective) < 1e-9;
    if (tied ? sold < best.sold : objective > best.objective) best = { objective, sold };
  }
  return best;
}

test("the resale agrees with brute force on what is sold and paid", () => {
  const random = randomStream(seedFor("resale"));
  for (let trial = 0; trial < 200; trial++) {
    const exact = trial % 2 === 0;
    const amount = () => (exact ? Math.floor(6 * random()) : 6 * random());
    const onSale = upTo(4, random);
    const owners = firstItems(onSale).map(() => Math.floor(random() ** 2 * 3));
    const lots = bundleOf(owners).map((owner) => ({
      items: firstItems(onSale).filter((item) => owners[item] === owner),
      median: amount(),
    }));
    const bidders = firstItems(upTo(4, random)).map((bidder) => ({
      report: randomValuation(ALL_KINDS[upTo(6, random) - 1], firstItems(onSale + 1), random, amount),
      items: bidder === 1 ? [onSale] : [],
    }));
    const purchases = new Resale(lots, bidders, 1e-10).purchases();
    const best = bestResale(lots, bidders, -1);
    expect(purchases.flatMap(({ items }) => items)).toHaveLength(best.sold);
    for (const [at, { items, payment }] of purchases.entries()) {
      const { report, items: own } = bidders[at];
      const utility = report.value(union(own, items)) - report.value(own) - payment;
      expect(utility).toBeCloseTo(best.objective - bestResale(lots, bidders, at).objective, 9);
    }
  }
});

test("the resale gives a tied item to the earliest buyer", () => {
  const report = Valuation.from(value(5));
  const bidders = [
    { report, items: [] },
    { report, items: [] },
  ];
  expect(new Resale([{ items: [0], median: 1 }], bidders, 1e-10).purchases()).toEqual([
    { items: [0], payment: 5 },
    { items: [], payment: 0 },
  ]);
});

describe("m-sbb", () => {
  const market = exchange(
    2,
    [[], value(0)],
    [[0, 1], additive(1, 1)],
    [[], additive(9, 0)],
    [[], additive(5, 0)],
  );
  const paidToFirst = (options) => outcomes(mSbb, market, options).filter(({ payments }) => payments[0] < 0);

  test("pays the surplus to the agent left out", () => {
    expect(paidToFirst({})).toMatchObject([{ chance: 1 / 32, holders: [2, -1], payments: [-3, -2, 5, 0] }]);
  });

  test("gives her the leftover items on request", () => {
    expect(paidToFirst({ leftovers: true })).toMatchObject([{ holders: [2, 0] }]);
  });
});

describe("declarations", () => {
  const three = (valuation) => exchange(3, [[0, 1], additive(1, 1)], [[2], value(2)], [[], valuation]);
  const uniform = (low, high) => ({ kind: "uniform", low, high });

  test("follow the theorems, with s the smaller of the agents and the largest endowment", () => {
    expect(declared(mBd, three(value(1)))).toEqual({ claims: ["dsic", "ex-post-ir", "wbb"], ratio: 6 });
    expect(declared(mSbb, three(value(1)))).toEqual({ claims: ["dsic", "ex-post-ir", "sbb"], ratio: 18 });
    const two = exchange(3, [[0, 1, 2], value(1)], [[], value(2)]);
    expect(declared(mBd, two).ratio).toBe(6);
    expect(declared(mSbb, two).ratio).toBeUndefined();
  });

  const pairs = [
    [[0], 1],
    [[1], 1],
    [[2], 1],
    [[0, 1], 1],
    [[0, 2], 1],
    [[1, 2], 1],
  ];
  test.each([
    ["single items", true, xor([[0], uniform(0, 9)], [[1], { kind: "exponential", mean: 1 }])],
    ["a pair worth its parts", true, xor([[0], 0.1], [[1], 0.7], [[0, 1], 0.8])],
    ["subadditive but not XOS", true, xor(...pairs, [[0, 1, 2], 2])],
    ["a pair always below its parts", true, xor([[0], uniform(2, 3)], [[1], 2], [[0, 1], uniform(0, 4)])],
    ["a pair sometimes above its parts", false, xor([[0], uniform(1, 3)], [[1], 2], [[0, 1], uniform(0, 4)])],
    ["a triple above a pair and an item", false, xor(...pairs, [[0, 1, 2], 2.5])],
    ["complements", false, xor([[0, 1], 1])],
  ])("of xor priors with %s: %s", (_, subadditive, valuation) => {
    for (const mechanism of [mBd, mSbb]) {
      const { claims, ratio } = declared(mechanism, three(valuation));
      expect([claims.length > 0, ratio !== undefined]).toEqual([subadditive, subadditive]);
    }
  });
});

test.each([mBd, mSbb])("$name refuses a one-sided market, and one that is too large", (mechanism) => {
  expect(() => prepared(mechanism, oneSided(1, value(1)))).toThrow(`${mechanism.name} reallocates items`);
  const many = firstItems(40);
  expect(() => prepared(mechanism, doubleAuction(many, many))).toThrow(
    /out of reach for 40 items and 80 agents/,
  );
});
