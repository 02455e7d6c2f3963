// Markets built to draw a verdict that says too much.
import { expect, it } from "vitest";
import { defineMechanism } from "../../src/play/mechanism.ts";
import { secondPriceThen } from "../calibration/broken-auctions.ts";
import { auction, doubleAuction, run, UNIFORM } from "../support/analyse.ts";

const verdicts = ({ claims }) => Object.values(claims).map(({ verdict }) => verdict);

it("does not add up ties on many small items into a violation", async () => {
  // Beside 1e12, amounts within 10 are equal.
  const items = [..."abcdef"];
  const each = (amount) => ({ additive: Object.fromEntries(items.map((item) => [item, amount])) });
  const market = (value, cost) => ({
    buyers: [
      { id: "small", prior: each(value) },
      { id: "large", prior: { additive: { z: 1e12 } } },
    ],
    sellers: [
      { id: "seller", items, prior: each(cost) },
      { id: "z", prior: { value: 0 } },
    ],
  });
  expect(verdicts(await run({ mechanism: "m-add", ...market(30, 0), check: ["dsic", "bic"] }))).toEqual([
    "proved",
    "proved",
  ]);
  const posted = { name: "m1-supply", prices: each(1).additive };
  expect(verdicts(await run({ mechanism: posted, ...market(100, 10), check: ["ex-post-ir"] }))).toEqual([
    "proved",
  ]);
});

it("does not take the rounding of a far-out draw for a violation", async () => {
  const wild = { lognormal: { mu: 0, sigma: 25 } };
  const results = [
    await run(doubleAuction("vcg", 3, wild, { check: ["dsic", "ex-post-ir", "approximation"] }), {
      markets: 2000,
    }),
    await run(doubleAuction("k-double", 3, wild, { check: ["dsbb"] })),
  ];
  expect(results.flatMap(verdicts)).not.toContain("violated");
});

it("does not support a ratio that a type too rare to be drawn breaks", async () => {
  const document = {
    mechanism: "m-bd",
    traders: [
      { id: "owner", items: ["a"], prior: { value: { discrete: { values: [1, 2] } } } },
      { id: "taker", prior: { value: { discrete: { values: [0, 1e9], p: [0.999999, 0.000001] } } } },
    ],
    check: ["approximation"],
  };
  expect(verdicts(await run(document))).toEqual(["violated"]);
  expect(verdicts(await run(document, { method: "sampled" }))).toEqual(["inconclusive"]);
});

it("keeps her true type from a mechanism that writes on her report", async () => {
  const scribbling = defineMechanism({
    name: "scribbling",
    run(_, { market, buyers: [buyer], give }) {
      const { numbers } = buyer.report();
      if (numbers[0] > 0.5) give(market.items, buyer);
      numbers[0] = 0;
    },
  });
  expect((await run(auction(scribbling, 1, 0.25, { check: ["dsic"] }))).claims.dsic.witness.gain).toBe(0.25);
});

it("calls its intervals asymptotic once payments overrun their range", async () => {
  const gamble = secondPriceThen((bids, { coins, charge }) =>
    charge(bids[0].agent, coins.uniform() < 0.5 ? 120 : -100),
  );
  const { coverage } = await run(auction(gamble, 2, UNIFORM, { check: ["interim-ir"] }), { markets: 100 });
  expect(coverage.statistics.intervals).toBe("asymptotic");
});
