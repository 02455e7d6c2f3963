// More than one deviator: collusion, false names, a baseline other than truth, and learning.
import { describe, expect, it } from "vitest";
import { auction, doubleAuction, run, UNIFORM } from "../support/analyse.ts";

const bidder = (id, items, value) => ({ id, prior: { xor: [{ items, value }] } });
const vcg = (claim, ...buyers) =>
  run({ mechanism: "vcg", items: ["a", "b"], buyers, check: ["dsic", claim] });

it("shows vcg falling to two losers who overbid together", async () => {
  // Each then covers the pair's bid alone, so both pay 0 and gain 4 + 3.
  const { claims } = await vcg(
    "collusion-proof",
    bidder("pair", ["a", "b"], 10),
    bidder("left", ["a"], 4),
    bidder("right", ["b"], 3),
  );
  expect(claims.dsic.verdict).toBe("supported");
  expect(claims["collusion-proof"].agents["left + right"].max).toBeCloseTo(7, 9);
});

it("shows vcg falling to a bidder who splits her bid between two names", async () => {
  // She would pay 8 for the pair. Under two names she pays nothing.
  const { claims } = await vcg(
    "false-name-proof",
    bidder("her", ["a", "b"], 10),
    bidder("rival", ["a", "b"], 8),
  );
  expect(claims["false-name-proof"].agents.her.max).toBeCloseTo(8, 9);
  expect(claims["false-name-proof"].witness.deviating.utility).toBeCloseTo(10, 9);
});

it("finds no use for a second name in a second-price auction, and E[min] for a ring of two", async () => {
  const { claims } = await run(
    auction("second-price", 2, UNIFORM, { check: ["collusion-proof", "false-name-proof"] }),
    { markets: 1000 },
  );
  expect(claims["false-name-proof"].verdict).toBe("supported");
  const [low, high] = claims["collusion-proof"].agents["b1 + b2"].interval;
  expect(low > 0.25 && low <= 1 / 3 && 1 / 3 <= high).toBe(true);
});

describe("a baseline", () => {
  const linear = (slope, intercept = 0) => ({ name: "linear", slope, intercept });
  const verdict = async (baseline, rest = {}) =>
    (
      await run(doubleAuction("k-double", 1, UNIFORM, { baseline, check: ["equilibrium"], ...rest }), {
        markets: 1000,
      })
    ).claims.equilibrium;

  it("is supported when it is the linear equilibrium of k-double", async () => {
    const { verdict: found, bound } = await verdict({ b: linear(2 / 3, 1 / 12), s: linear(2 / 3, 1 / 4) });
    expect(found).toBe("supported");
    expect(bound.gain).toBeLessThan(0.05);
  });

  it("is refuted when it is the truth, unless epsilon covers the largest regret of 1/12", async () => {
    expect((await verdict({ b: linear(1) })).verdict).toBe("violated");
    expect((await verdict({ b: linear(1) }, { epsilon: 0.15 })).verdict).toBe("supported");
  });

  it("is measured exactly on finite priors", async () => {
    // Both bid 5 and win half the time, for 2.5. Outbidding the other by a hair gives 5.
    const { claims } = await run(
      auction("first-price", 2, 10, { baseline: { b: linear(0.5) }, check: ["equilibrium"] }),
    );
    expect(claims.equilibrium.witness.gain).toBeCloseTo(2.5, 4);
  });

  it("must be one way to play", async () => {
    await expect(verdict({ b: "scale" })).rejects.toThrow(/one way to play/);
  });
});

describe("learners", () => {
  const learn = async (name, bidders) =>
    (await run(auction(name, bidders, UNIFORM, { learning: true, check: ["wbb"] }), { markets: 100 }))
      .learning;

  it("stay truthful under second-price", async () => {
    const { points, welfareLost } = await learn("second-price", 3);
    expect(points.every(({ drift }) => drift === 0)).toBe(true);
    expect(welfareLost).toBe(0);
  });

  it.each([2, 4])("shade towards (n - 1)/n under first-price with %d bidders", async (bidders) => {
    for (const { meanFactor } of Object.values((await learn("first-price", bidders)).agents)) {
      expect(Math.abs(meanFactor - (bidders - 1) / bidders)).toBeLessThanOrEqual(0.1);
    }
  });
});
