import { describe, expect, test } from "vitest";
import { auction, doubleAuction, run } from "../support/analyse.ts";

const SAMPLED = { method: "sampled" };

/** Second price, less a discount. A tie goes to the first bidder. */
function twoBidders(discount) {
  return {
    name: "discounted",
    run(_, { market, buyers, auctioneer, trade }) {
      const bids = buyers.map((buyer) => buyer.bid());
      const winner = bids[0] >= bids[1] ? 0 : 1;
      const price = bids[1 - winner];
      trade(market.items, auctioneer, buyers[winner], price - discount(bids[winner]));
    },
  };
}

describe("a sample of a market with few profiles", () => {
  // Values are 2 or 6, with chances 1/4 and 3/4, and bids are whole numbers. Against a bid of 2, a 6 gains 3 by
  // bidding 3, and nobody else can gain. So the regret at profiles is 3 × 3/4 × 1/4, and so is that at own types.
  const value = { discrete: { values: [2, 6], p: [0.25, 0.75] } };
  const market = auction("first-price", 2, value, { reports: { step: 1, max: 8 }, check: ["dsic", "bic"] });
  const REGRET = 9 / 16;

  test("has intervals that hold the true regret, and that move with the seed as a sample's do", async () => {
    const means: number[] = [];
    for (const seed of "abcdefgh") {
      const { claims } = await run(market, { ...SAMPLED, seed, markets: 4000 });
      for (const { verdict, agents } of [claims.dsic, claims.bic]) {
        expect(verdict).toBe("violated");
        expect(agents.b1.interval[0]).toBeLessThan(REGRET);
        expect(agents.b1.interval[1]).toBeGreaterThan(REGRET);
      }
      means.push(claims.dsic.agents.b1.mean);
    }
    const spread = Math.sqrt(means.reduce((sum, mean) => sum + (mean - REGRET) ** 2, 0) / means.length);
    const error = 3 * Math.sqrt(((3 / 16) * (13 / 16)) / 4000);
    expect(spread / error).toBeGreaterThan(1 / 3);
    expect(spread / error).toBeLessThan(3);
  });

  test("makes fewer runs than it has markets, and says how", async () => {
    const { coverage } = await run({ ...market, check: ["dsic"] }, { ...SAMPLED, markets: 200_000 });
    expect(coverage.searched).toBe(200_000);
    expect(coverage.runs).toBeLessThan(200_000);
    expect(coverage.tried.join()).toMatch(/only 4 profiles of types, so each was searched/);
  });

  test("measures a policy on many more markets than it plays, each counted once", async () => {
    const errors: number[] = [];
    for (const seed of "abcdefgh") {
      const { claims, coverage } = await run({ ...market, check: ["bic"] }, { ...SAMPLED, seed });
      const [, count] = coverage.tried.join().match(/measured on at least ([\d,]+) fresh/);
      const markets = Number(count.replaceAll(",", ""));
      expect(coverage.runs).toBeLessThan(markets / 10);
      errors.push((claims.bic.agents.b1.mean - REGRET) / (3 * Math.sqrt(((3 / 16) * (13 / 16)) / markets)));
    }
    const spread = Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
    expect(spread).toBeGreaterThan(1 / 3);
    expect(spread).toBeLessThan(3);
  });

  test.each(["dsic", "bic"])("bounds no frequency for %s where a search may miss", async (claim) => {
    const { claims } = await run(auction("second-price", 2, value, { check: [claim] }), SAMPLED);
    expect(claims[claim]).toMatchObject({ verdict: "supported" });
    expect(claims[claim].bound).toEqual({ gain: 0, confidence: 1 });
    expect(claims[claim].summary).toMatch(/over 4 profiles and every coin.*no proof/);
  });

  test("bounds one where every answer was tried", async () => {
    const market = doubleAuction({ name: "fixed-price", price: 4 }, 1, value, { check: ["dsic"] });
    const { claims } = await run(market, SAMPLED);
    expect(claims.dsic.bound.frequency).toBeCloseTo(1 - 0.01 ** (1 / 20_000), 12);
  });

  // The grid spans 1.2 × 6, so a search with 48 points would meet this window with chance 48 × 0.02 / 7.2, or 1 in 7.5.
  test.each([..."abcdef"])("finds a discount in a narrow window, on seed %s", async (seed) => {
    const discounted = { ...twoBidders((bid) => Number(bid >= 4.13 && bid <= 4.15)), cost: () => 20_000 };
    const { claims } = await run(auction(discounted, 2, value, { check: ["dsic"] }), { ...SAMPLED, seed });
    expect(claims.dsic.verdict).toBe("violated");
  });

  test.each([..."abc"])("finds a discount for overbids from 300 to 301, on seed %s", async (seed) => {
    const discounted = { ...twoBidders((bid) => Number(bid >= 300 && bid <= 301)), cost: () => 200 };
    const { claims } = await run(auction(discounted, 2, 6, { check: ["dsic"] }), { ...SAMPLED, seed });
    expect(claims.dsic.verdict).toBe("violated");
    expect(claims.dsic.witness.gain).toBeCloseTo(1, 9);
  });

  test("finds a window in one of several numbers, and says how many reports it tried", async () => {
    const bonus = {
      name: "bonus",
      cost: () => 2000,
      run(_, { buyers, charge }) {
        for (const buyer of buyers) if (Math.abs(buyer.report().value([1]) - 7.31) < 0.005) charge(buyer, -2);
      },
    };
    const buyers = [{ id: "b", count: 2, prior: { additive: { x: 3, y: value, z: 1 } } }];
    const scenario = { mechanism: bonus, items: ["x", "y", "z"], buyers, check: ["dsic"] };
    const { claims, coverage } = await run(scenario, SAMPLED);
    expect(claims.dsic.witness.gain).toBeCloseTo(2, 9);
    expect(coverage.tried.join()).toMatch(/At each profile, up to [\d,]+ more reports/);
  });

  test.each(["sampled", "exact"])(
    "finds a gain that needs three numbers to move at once, when %s",
    async (method) => {
      const inBox = ([x, y, z]) => Math.abs(x - 8) < 1 && Math.abs(y - 11) < 1 && z < 0.5;
      const bonus = {
        name: "bonus",
        run(_, { buyers, charge }) {
          for (const buyer of buyers) if (inBox(buyer.report().numbers)) charge(buyer, -2);
        },
      };
      const buyers = [{ id: "b", count: 2, prior: { additive: { x: 3, y: value, z: 4 } } }];
      const { claims, coverage } = await run(
        { mechanism: bonus, items: ["x", "y", "z"], buyers, check: ["dsic"] },
        { method },
      );
      expect(claims.dsic.witness.gain).toBeCloseTo(2, 9);
      expect(coverage.notTried.join()).not.toMatch(/not drawn|did not reach/);
    },
  );

  test("keeps its grid within bounds, however many markets are asked for", async () => {
    const scenario = auction("second-price", 2, 6, { check: ["dsic"] });
    const { coverage } = await run(scenario, { ...SAMPLED, markets: 3_000_000 });
    expect(coverage.runs).toBeLessThan(1_000_000);
  });

  test("is refuted by a profile that was never drawn, which counts towards no mean", async () => {
    const rare = { discrete: { values: [2, 6], p: [1 - 1e-9, 1e-9] } };
    const { claims } = await run(
      auction("first-price", 2, rare, { reports: market.reports, check: ["dsic"] }),
      SAMPLED,
    );
    expect([claims.dsic.verdict, claims.dsic.agents.b1.mean, claims.dsic.agents.b1.max]).toEqual([
      "violated",
      0,
      3,
    ]);
  });

  test("is drawn market by market where agents take turns", async () => {
    const crowd = auction("second-price", 70, 5, { check: ["dsic"] });
    const { coverage } = await run(
      { ...crowd, buyers: [{ id: "top", prior: { value: 9 } }, ...crowd.buyers] },
      { ...SAMPLED, markets: 300 },
    );
    expect(coverage.tried.join()).toMatch(/took turns/);
    expect(coverage.tried.join()).not.toMatch(/so each was searched/);
  });
});
