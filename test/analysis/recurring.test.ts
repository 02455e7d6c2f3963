import { describe, expect, test } from "vitest";
import { auction, run } from "../support/analyse.ts";

const SAMPLED = { method: "sampled" };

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
    const many = await run({ ...market, mechanism: "second-price" }, { ...SAMPLED, markets: 200_000 });
    expect(many.coverage.searched).toBe(200_000);
    expect(many.coverage.runs).toBeLessThan(200_000);
    expect(many.coverage.tried.join()).toMatch(/only 4 profiles of types, so each was searched/);
    expect(many.claims.dsic.verdict).toBe("supported");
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
