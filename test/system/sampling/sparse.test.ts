import { describe, expect, test } from "vitest";
import { auction, run, UNIFORM } from "../../support/analyse.ts";

const SPARSE = /In the rest, only 10 reports/;

const dsic = (mechanism, bidders, more = {}) =>
  run(auction(mechanism, bidders, UNIFORM, { check: ["dsic"], ...more }));

function expectCovered({ mean, interval }, truth) {
  expect(interval[0]).toBeLessThan(truth);
  expect(interval[1]).toBeGreaterThan(truth);
  expect(Math.abs(mean / truth - 1)).toBeLessThan(0.04);
}

describe("markets that only narrow a mean", () => {
  test("get a sparse search where that gains as much, and each strategy's best variant is still measured in all", async () => {
    const { claims, coverage, strategies } = await dsic("first-price", 3);
    expect(coverage.tried.join()).toMatch(SPARSE);
    expect(coverage.notTried.join()).toMatch(/The whole search past the first [\d,]+ markets/);
    for (const regret of Object.values(claims.dsic.agents)) expectCovered(regret, 1 / 12);
    // Bidding f × v gains (1 - f) v with chance (f v)², which averages (1 - f) f² / 4.
    const scaled = strategies.find(({ strategy }) => strategy === "scale");
    expect(scaled.variant).toBe("scaling her values by 0.8");
    expectCovered(scaled, (0.2 * 0.64) / 4);
    const listed = await dsic("first-price", 3, { strategies: ["scale"], markets: coverage.searched });
    expect(scaled.mean).toBeCloseTo(listed.strategies[0].mean, 12);
  });

  test("keep the usual search where the best report is beside no rival's", async () => {
    // She is paid min(bid, 1 - bid), so her regret is |v - 1/2|.
    const tent = {
      name: "tent",
      cost: () => 200,
      run(_, { buyers, charge }) {
        for (const buyer of buyers) {
          const bid = buyer.bid();
          charge(buyer, -Math.max(0, Math.min(bid, 1 - bid)));
        }
      },
    };
    const { claims, coverage } = await dsic(tent, 2);
    expect(coverage.searched).toBe(20_000);
    expect(coverage.tried.join()).not.toMatch(SPARSE);
    expectCovered(claims.dsic.agents.b1, 1 / 4);
  });

  test.each([..."ab"])(
    "go back to it on meeting a gain far above the largest value, on seed %s",
    async (seed) => {
      // First price, but in 1 market of 5,000 a bid from 0.55 to 0.75 is paid 200.
      const jackpot = {
        name: "jackpot",
        cost: () => 200,
        run(_, { market, buyers, auctioneer, trade, charge }) {
          const bids = buyers.map((buyer) => buyer.bid());
          const winner = Number(bids[1] > bids[0]);
          trade(market.items, auctioneer, buyers[winner], bids[winner]);
          if (Math.abs(bids[1] - 0.3137) < 1e-4 && Math.abs(bids[0] - 0.65) < 0.1) charge(buyers[0], -200);
        },
      };
      const { claims, coverage } = await run(auction(jackpot, 2, UNIFORM, { check: ["dsic"] }), { seed });
      expect(claims.dsic.agents.b1.max).toBeGreaterThan(199);
      expect(coverage.tried.join()).not.toMatch(SPARSE);
    },
  );

  test.each([
    [
      "someone gains nothing",
      { name: "k-double", k: 1 },
      { sellers: [{ id: "s", prior: { value: UNIFORM } }], items: undefined },
      1,
    ],
    ["a mean is small enough for a rare market to move it", { name: "first-price", reserve: 0.75 }, {}, 2],
    ["the markets are fixed", "first-price", { markets: 10_000 }, 2],
  ])("keep it where %s", async (_, mechanism, more, bidders) => {
    const { claims, coverage } = await dsic(mechanism, bidders, more);
    expect(claims.dsic.verdict).toBe("violated");
    expect(coverage.tried.join()).not.toMatch(SPARSE);
  });
});
