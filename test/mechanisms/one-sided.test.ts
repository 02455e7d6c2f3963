import { describe, expect, test } from "vitest";
import { buildMarket } from "../../src/market/market.ts";
import { builtInMechanisms } from "../../src/mechanisms/index.ts";
import { scenarioOf } from "../support/analyse.ts";
import { meanUtilities, outcomes } from "./outcomes.ts";

function played(name, options, items, priors, rest = {}) {
  const buyers = priors.map((prior, at) => ({ id: `b${at}`, prior }));
  const market = buildMarket(scenarioOf({ mechanism: name, items, buyers, ...rest }).scenario.market);
  const mechanism = builtInMechanisms.find((known) => known.name === name);
  return outcomes(mechanism, market, options);
}
const lot = (name, options, ...values) =>
  played(
    name,
    options,
    ["lot"],
    values.map((value) => ({ value })),
  );
const units = (name, supply, ...lists) =>
  played(
    name,
    {},
    { u: supply },
    lists.map((u) => ({ marginal: { u } })),
  );

test.each([
  ["first-price", { reserve: 5 }, [9, 4], [9, 0]],
  ["first-price", { reserve: 10 }, [9, 4], [0, 0]],
  ["second-price", { reserve: 5 }, [9, 4], [5, 0]],
  ["second-price", { reserve: 5 }, [9, 6], [6, 0]],
  ["second-price", { reserve: 9 }, [9, 6], [9, 0]],
  ["all-pay", {}, [9, 4, 2], [9, 4, 2]],
  // She is asked first, so she has accepted 5 when her rival leaves; asked second, only 4.
  ["english", { step: 1 }, [9, 4.5], [5, 0]],
  ["english", { step: 1 }, [4.5, 9], [0, 4]],
  ["english", { step: 1 }, [9], [0]],
])("%s %j with values %j takes %j", (name, options, values, payments) => {
  expect(lot(name, options, ...values)).toMatchObject([{ payments }]);
});

test("past the largest value, a coin picks among those left on the clock", () => {
  expect(lot("english", { step: 1 }, 2.5, 2.5).map(({ chance, payments }) => [chance, payments])).toEqual([
    [0.5, [2, 0]],
    [0.5, [0, 2]],
  ]);
});

describe("gsp", () => {
  const slots = (rates, ...clicks) =>
    played(
      "gsp",
      { rates },
      ["top", "side"],
      clicks.map((top) => ({ unitDemand: { top, side: top / 4 } })),
    );

  test("charges the next bid, at the slot's share of the clicks", () => {
    expect(slots([0.8, 0.2], 4, 10, 8)).toMatchObject([{ holders: [1, 2], payments: [0, 8, 1] }]);
  });

  test("needs a descending rate for each slot", () => {
    expect(() => slots([1], 4)).toThrow("1 rate for 2 items");
    expect(() => slots([1, 2], 4)).toThrow("2 follows 1");
  });
});

test.each([
  ["uniform-price", 3, [6 + 6, 6]],
  ["uniform-price", 5, [0, 0]],
  ["pay-as-bid", 3, [10 + 8, 7]],
  // Without the first, the second would add 6; without the second, the first would add 1.
  ["vcg", 3, [6, 1]],
])("%s sells %d units for %j", (name, supply, payments) => {
  expect(units(name, supply, [8, 1, 10], [7, 6])).toMatchObject([{ payments }]);
});

test("bidders who tie for the last unit have the same chance of it", () => {
  expect(units("pay-as-bid", 2, [9, 5], [5]).map(({ chance, payments }) => [chance, payments])).toEqual([
    [0.5, [14, 0]],
    [0.5, [9, 5]],
  ]);
  expect(meanUtilities(units("uniform-price", 2, [9, 5], [5]))).toEqual([4, 0]);
});

test.each(["first-price", "all-pay", "english"])("%s refuses units", (name) => {
  expect(() => units(name, 2, [1])).toThrow(`${name} trades single items`);
});
