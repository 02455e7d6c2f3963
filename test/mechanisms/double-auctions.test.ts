import { describe, expect, test } from "vitest";
import { kDouble } from "../../src/mechanisms/double-auctions/k-double.ts";
import { mcafee } from "../../src/mechanisms/double-auctions/mcafee.ts";
import { sbba } from "../../src/mechanisms/double-auctions/sbba.ts";
import { randomStream, seedFor } from "../../src/numerics/random.ts";
import { Game } from "../../src/play/game.ts";
import {
  additive,
  declared,
  doubleAuction,
  marketOf,
  meanUtilities,
  oneSided,
  outcomes,
  prepared,
  value,
} from "./outcomes.ts";

const ALL = [mcafee, sbba, kDouble];
const near = (amounts) => amounts.map((amount) => expect.closeTo(amount, 12));

test.each([
  ["mcafee", mcafee, [9, 8], [3, 4], {}, [8, 0, -4, 0]],
  ["mcafee", mcafee, [9, 4], [3, 8], {}, [6, 0, -6, 0]],
  ["mcafee", mcafee, [9], [4], {}, [0, 0]],
  ["mcafee, price at the last bid", mcafee, [6, 4], [3, 8], {}, [6, 0, -6, 0]],
  ["mcafee, price at the last ask", mcafee, [9, 4], [6, 8], {}, [6, 0, -6, 0]],
  ["mcafee, price above the last bid", mcafee, [9, 6, 1], [2, 3, 20], {}, [6, 0, 0, -3, 0, 0]],
  ["mcafee, no next bid", mcafee, [9, 8], [3, 4, 5], {}, [8, 0, -4, 0, 0]],
  ["sbba", sbba, [9, 4], [3, 8], {}, [8, 0, -8, 0]],
  ["sbba, next ask at the last bid", sbba, [8, 4], [3, 8], {}, [8, 0, -8, 0]],
  ["sbba", sbba, [9], [4], {}, [0, 0]],
  ["k-double", kDouble, [50], [30], {}, [40, -40]],
  ["k-double, bid equal to ask", kDouble, [5], [5], {}, [5, -5]],
  ["k-double, bounded by the next pair", kDouble, [9, 4], [3, 8], { k: 0.25 }, [5, 0, -5, 0]],
])(
  "%s (row %#) tosses no coin and pays by its rule, at any scale",
  (_, mechanism, values, costs, options, payments) => {
    for (const scale of [1, 0.1, 1e-9, 1e12]) {
      const scaled = (amounts) => amounts.map((amount) => amount * scale);
      const all = outcomes(mechanism, doubleAuction(scaled(values), scaled(costs)), options);
      expect(all.map((one) => one.payments.map((amount) => amount / scale))).toEqual([near(payments)]);
    }
  },
);

test("sbba leaves out one of the cheapest sellers by lot", () => {
  expect(outcomes(sbba, doubleAuction([8, 9], [3, 4]))).toMatchObject([
    { chance: 0.5, holders: [2, 1], payments: [0, 8, 0, -8] },
    { chance: 0.5, holders: [1, 3], payments: [0, 8, -8, 0] },
  ]);
});

describe.each(ALL)("$name", (mechanism) => {
  test("makes no trade when none is efficient", () => {
    expect(outcomes(mechanism, doubleAuction([5, 5], [6, 6]))).toMatchObject([
      { holders: [2, 3], payments: [0, 0, 0, 0] },
    ]);
  });

  test("treats tied agents alike, with one leaf for each set of winners", () => {
    const all = outcomes(mechanism, doubleAuction([9, 7], [5, 5, 5]));
    const sold = mechanism === mcafee ? 1 : 2;
    expect(all.map((one) => one.chance)).toEqual(near([1 / 3, 1 / 3, 1 / 3]));
    expect(new Set(all.map((one) => one.holders.map((holder) => holder < 2).join())).size).toBe(3);
    for (const { holders } of all) expect(holders.filter((holder) => holder < 2)).toHaveLength(sold);
    expect(meanUtilities(all)).toEqual(near(mechanism === mcafee ? [2, 0, 5, 5, 5] : [4, 2, 5, 5, 5]));
  });

  test("takes amounts that differ by rounding as tied", () => {
    const all = outcomes(mechanism, doubleAuction([0.9, 0.7], [0.1 + 0.2, 0.3, 0.3]));
    expect(all.map((one) => one.chance)).toEqual(near([1 / 3, 1 / 3, 1 / 3]));
  });

  test("gives the same outcome on a used table as on a new one, even after a run that failed", () => {
    const random = randomStream(seedFor("reuse"));
    const market = doubleAuction([4, 4, 4, 4, 4], [4, 4, 4, 4]);
    const newTable = () => new Game(market, mechanism, prepared(mechanism, market));
    const used = newTable();
    let profile = market.agents.map(({ prior }) => prior.draw(random));
    for (let run = 0; run < 300; run++) {
      const share = random();
      profile = profile.map((type) => (random() < share ? type.with([Math.floor(6 * random())]) : type));
      const tables = [used, newTable()];
      for (const game of tables) game.setTypes(profile);
      if (run % 5 === 0) {
        used.adopt(4, { label: "bidding nonsense", bid: () => Number.NaN });
        expect(() => used.run(run)).toThrow(/bid NaN/);
        used.adopt(4, undefined);
      }
      for (const game of tables) game.run(run);
      const [first, second] = tables.map(({ ledger }) => [...ledger.holders, ...ledger.payments]);
      expect(first).toEqual(second);
    }
  });

  test("refuses what is not a double auction", () => {
    const seller = (...own) => ["seller", own, value(1, ...own)];
    const bulk = marketOf("two-sided", 2, [["buyer", [], value(2)], seller(0, 1)]);
    const choosy = marketOf("two-sided", 2, [["buyer", [], additive(2, 3)], seller(0), seller(1)]);
    expect(() => prepared(mechanism, oneSided(1, value(1)))).toThrow(/needs `buyers` and `sellers`/);
    expect(() => prepared(mechanism, bulk)).toThrow(/s1 owns 2 items/);
    expect(() => prepared(mechanism, choosy)).toThrow(/b0 needs a `value` prior/);
  });
});

test("a large market, listed in any order, clears at its crossing", () => {
  const amounts = Array.from({ length: 1000 }, (_, at) => (at * 7) % 1000);
  const [{ payments }] = outcomes(mcafee, doubleAuction(amounts, amounts));
  // Bids 999 to 500 meet asks 0 to 499, and the next pair is 499 and 500.
  expect(payments).toEqual([
    ...amounts.map((bid) => (bid >= 500 ? 499.5 : 0)),
    ...amounts.map((ask) => (ask < 500 ? -499.5 : 0)),
  ]);
});

test.each([
  ["mcafee", mcafee, 2.342],
  ["sbba", sbba, 2.249],
])("%s has the published mean gain from trade at 10×10", (name, mechanism, published) => {
  const uniform = new Array(10).fill({ kind: "uniform", low: 0, high: 1 });
  const market = doubleAuction(uniform, uniform);
  const game = new Game(market, mechanism, prepared(mechanism, market));
  const random = randomStream(seedFor(name));
  const markets = 60_000;
  let total = 0;
  for (let run = 0; run < markets; run++) {
    const profile = market.agents.map(({ prior }) => prior.draw(random));
    game.setTypes(profile);
    game.run(run);
    total += game.welfare() - profile.slice(10).reduce((sum, cost) => sum + cost.numbers[0], 0);
  }
  // Four standard errors, with a deviation below 0.85, and the published figure's own error.
  expect(Math.abs(total / markets - published)).toBeLessThan((4 * 0.85) / Math.sqrt(markets) + 0.002);
});

test("each declares what its source claims", () => {
  expect(ALL.map((mechanism) => declared(mechanism, doubleAuction([9], [4])).claims)).toEqual([
    ["dsic", "ex-post-ir", "wbb"],
    ["dsic", "ex-post-ir", "dsbb"],
    ["ex-post-ir", "dsbb"],
  ]);
});

test.each([{ k: 1.5 }, { k: -0.1 }, { kay: 1 }])("k-double rejects the options %o", (options) => {
  expect(kDouble.options.safeParse(options).success).toBe(false);
});
