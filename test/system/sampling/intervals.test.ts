import { describe, expect, it } from "vitest";
import { CLOSED_FORMS, comparisons, TRUTHFUL } from "../../calibration/experiments.ts";
import { BOTH, rule } from "../../calibration/unseen/parts.ts";
import { auction, run, UNIFORM } from "../../support/analyse.ts";

describe("precision", () => {
  const [form] = CLOSED_FORMS;
  const document = { ...form.document, ...BOTH, precision: "4%" };

  it("narrows the interval of both claims, around the truth", async () => {
    const result = await run(document);
    for (const { claim, truth, mean, interval } of comparisons(form, result)) {
      expect(interval[0]).toBeGreaterThanOrEqual(0.96 * mean);
      expect(interval[1]).toBeLessThanOrEqual(1.04 * mean);
      expect(interval[0] <= truth && truth <= interval[1]).toBe(true);
      expect(result.claims[claim].imprecise).toBeUndefined();
    }
  });

  it("says why it was not reached", async () => {
    const { dsic } = (await run(document, { markets: 200 })).claims;
    expect(dsic.imprecise).toMatch(/after 200 markets, and not 4%: the number of markets was fixed/);
    expect(dsic.summary).toContain(dsic.imprecise);
  });
});

it("bounds the gain over the first-price equilibrium by 0.002", async () => {
  const baseline = { b: { name: "linear", slope: 0.5 } };
  const { equilibrium } = (
    await run(auction("first-price", 2, UNIFORM, { baseline, check: ["equilibrium"] }))
  ).claims;
  expect(equilibrium.verdict).toBe("supported");
  expect(equilibrium.bound.gain).toBeLessThanOrEqual(0.002);
});

it.each(TRUTHFUL.slice(1, 3))("gives no bound below an interval beside it: $name", async ({ document }) => {
  const { claims } = await run(document, { markets: 1000 });
  const bounded = [claims.dsic, claims.bic].filter((claim) => claim?.bound?.gain !== undefined);
  expect(bounded.length).toBeGreaterThan(0);
  for (const { bound, agents } of bounded)
    for (const { interval } of Object.values(agents)) expect(bound.gain).toBeGreaterThanOrEqual(interval[1]);
});

it("has room in its range for a gain of three times the largest value", async () => {
  // The truth pays 1 for nothing. An overbid wins the lot and is paid 1: a gain of 2 + v.
  const mechanism = rule("widest", ({ market, buyers: [buyer], give, charge }) => {
    const overbids = buyer.bid() > 1;
    if (overbids) give(market.items, buyer);
    charge(buyer, overbids ? -1 : 1);
  });
  const { claims, coverage } = await run(auction(mechanism, 1, UNIFORM, BOTH), { markets: 500 });
  expect(coverage.statistics.intervals).toBe("finite-sample");
  for (const { agents } of [claims.dsic, claims.bic])
    expect(agents.b1.interval[0] < 2.5 && 2.5 < agents.b1.interval[1]).toBe(true);
});

it("keeps the exact regret inside the interval when the coins are too many to integrate", async () => {
  const extras = [..."cdefg"];
  const prices = { a: 21, b: 20, ...Object.fromEntries(extras.map((item) => [item, 1])) };
  const { claims, coverage } = await run(
    {
      mechanism: { name: "m1-supply", prices },
      buyers: [{ id: "buyer", prior: { xos: [{ a: 42 }, { b: 40 }] } }],
      sellers: [
        { id: "seller", items: ["a", "b"], prior: { additive: { a: 10, b: 0 } } },
        ...extras.map((id) => ({ id, prior: { value: 0 } })),
      ],
      check: ["dsic"],
    },
    { method: "sampled", markets: 2000 },
  );
  expect(coverage.tried.join()).toContain("coins sampled");
  // The extra items are worth nothing to the buyer, so this is the paper's 9/4.
  const { interval, mean, max } = claims.dsic.agents.seller;
  expect(interval[0] <= 2.25 && 2.25 <= interval[1]).toBe(true);
  expect(mean).toBeGreaterThan(2);
  expect(max).toBeCloseTo(2.25, 0);
});
