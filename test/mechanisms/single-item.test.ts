import { describe, expect, test } from "vitest";
import { fixedPrice } from "../../src/mechanisms/double-auctions/fixed-price.ts";
import { firstPrice } from "../../src/mechanisms/one-sided/first-price.ts";
import { secondPrice } from "../../src/mechanisms/one-sided/second-price.ts";
import { declared, doubleAuction, oneSided, outcomes, prepared, value } from "./outcomes.ts";

const bidders = (...values) => oneSided(1, ...values.map((amount) => value(amount)));

describe.each([
  [firstPrice, 9, 7, ["ex-post-ir", "wbb"]],
  [secondPrice, 4, 0, ["dsic", "ex-post-ir", "wbb"]],
])("$0.name", (mechanism, price, lonePrice, claims) => {
  test("sells to the highest bidder, with no coin for a tie among losers", () => {
    expect(outcomes(mechanism, bidders(4, 9, 4))).toMatchObject([{ holders: [1], payments: [0, price, 0] }]);
    expect(outcomes(mechanism, bidders(7))).toMatchObject([{ holders: [0], payments: [lonePrice] }]);
  });

  test("settles a tie at the top by a fair coin", () => {
    const all = outcomes(mechanism, bidders(5, 2, 5, 5));
    expect(all.map(({ holders, payments }) => [holders[0], payments[holders[0]]])).toEqual([
      [0, 5],
      [2, 5],
      [3, 5],
    ]);
    for (const { chance } of all) expect(chance).toBeCloseTo(1 / 3, 12);
  });

  test("declares its claims, and refuses other markets", () => {
    expect(declared(mechanism, bidders(1, 2)).claims).toEqual(claims);
    expect(() => prepared(mechanism, oneSided(2, value(1)))).toThrow(/has 2 items/);
    expect(() => prepared(mechanism, doubleAuction([2], [1]))).toThrow(/top-level `items`/);
  });
});

describe("fixed-price", () => {
  test.each([
    [6, [0], [6, -6]],
    [4, [0], [4, -4]],
    [3, [1], [0, 0]],
    [10, [1], [0, 0]],
  ])("at %d, between a value of 10 and a cost of 4", (price, holders, payments) => {
    expect(outcomes(fixedPrice, doubleAuction([10], [4]), { price })).toMatchObject([{ holders, payments }]);
  });

  test("posts the seller's median unless a price is set, even 0", () => {
    const market = doubleAuction([10], [{ kind: "uniform", low: 2, high: 8 }]);
    const posted = (options) => fixedPrice.post(market, prepared(fixedPrice, market, options)).prices;
    expect(posted({})).toEqual([{ item: 0, price: expect.closeTo(5, 10) }]);
    expect(posted({ price: 0 })).toEqual([{ item: 0, price: 0 }]);
  });

  test("refuses more than one pair", () => {
    expect(() => prepared(fixedPrice, doubleAuction([3, 2], [1]))).toThrow(
      /has 2 buyers, 1 seller and 1 item/,
    );
  });
});
