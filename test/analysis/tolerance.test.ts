import { describe, expect, it } from "vitest";
import { oneOf, rule, vickrey } from "../calibration/unseen/parts.ts";
import { auction, doubleAuction, holds, run } from "../support/analyse.ts";

const offers = (...prices) =>
  rule("offers", ({ market: { items }, buyers: [buyer], auctioneer, trade }) => {
    const price = prices.find((one) => buyer.buys(items, one));
    if (price !== undefined) trade(items, auctioneer, buyer, price);
  });
const withFee = (fee) => rule("fee", (round) => round.charge(round.buyers[vickrey(round).first], fee));
const beside = (huge, ...values) => ({
  discrete: { values: [...values, huge], p: [...values.map(() => 0.999 / values.length), 0.001] },
});

describe("beside a huge type", () => {
  it.each([1e9, 1e12, 1e30])("a gain of 2 at an ordinary one counts: %d", async (huge) => {
    const { dsic, bic } = (
      await run(auction(offers(20, 18), 1, beside(huge, 21), { check: ["dsic", "bic"] }))
    ).claims;
    expect([dsic.witness?.gain, bic.witness?.gain]).toEqual([2, 2]);
    expect(dsic.summary).not.toContain("rounding");
  });

  it("so does one that needs an overbid past a secret threshold", async () => {
    const mechanism = rule("secret", ({ buyers: [buyer], charge }) =>
      charge(buyer, buyer.bid() > 70 ? -1 : 0),
    );
    expect(
      (await run(auction(mechanism, 1, beside(1e13, 20), { check: ["dsic"] }))).claims.dsic.witness?.gain,
    ).toBe(1);
  });

  it("so does one that needs a huge bid, which nobody pays", async () => {
    const mechanism = rule("gate", ({ market, buyers: [buyer], auctioneer, trade }) => {
      if (buyer.bid() > 0) trade(market.items, auctioneer, buyer, 120);
    });
    const rest = { reports: { max: 1e12, step: 1e10 }, check: ["dsic", "bic"] };
    const { dsic, bic } = (await run(auction(mechanism, 1, beside(1e12, 150), rest))).claims;
    expect([dsic.witness?.gain, bic.witness?.gain]).toEqual([30, 30]);
  });

  it("a rival's huge lie is no fault of vcg", async () => {
    const values = [
      { a: 0.7, b: 0.3 },
      { a: 0.5, b: 0.2 },
      { a: beside(1e12, 0.2), b: 0.1 },
    ];
    const buyers = values.map((unitDemand, at) => ({ id: `b${at}`, prior: { unitDemand } }));
    const document = { mechanism: "vcg", items: ["a", "b"], buyers, check: ["dominant"] };
    expect((await run(document, { markets: 1000 })).claims.dominant.verdict).toBe("supported");
  });

  it.each([
    ["second-price", auction],
    ["vcg", auction],
    ["mcafee", doubleAuction],
    ["sbba", doubleAuction],
    ["m1-supply", doubleAuction],
    ["m-bd", doubleAuction],
  ])("%s still tells ordinary amounts apart", async (name, market) => {
    const check = ["dsic", "ex-post-ir"];
    const { claims } = await run(market(name, 2, beside(1e13, 20, 23), { check }));
    expect(check.filter((claim) => !holds(claims[claim]))).toEqual([]);
  });
});

describe("without the key", () => {
  it.each([
    ["ex-post-ir", withFee(1), 2],
    ["interim-ir", withFee(1), 2],
    ["dsic", offers(3, 2), 1],
    ["bic", offers(3, 2), 1],
    ["osp", offers(3, 2), 1],
    ["dominant", offers(3, 2), 1],
  ])(
    "%s says that it forgave 1 in 1e12, which a tolerance of 0 does not",
    async (claim, mechanism, bidders) => {
      const document = auction(mechanism, bidders, 1e12, { check: [claim] });
      const usual = (await run(document)).claims[claim];
      expect(usual).toMatchObject({ verdict: "proved", forgiven: 1 });
      expect(usual.summary).toContain("forgave breaches of up to 1 as rounding");
      expect((await run({ ...document, tolerance: 0 })).claims[claim].witness?.gain).toBe(1);
    },
  );

  it("says nothing where nothing was forgiven", async () => {
    const { claims } = await run(
      doubleAuction("mcafee", 2, oneOf(0.1, 0.2, 0.3), { check: ["dsic", "wbb"] }),
    );
    expect([claims.dsic.forgiven, claims.wbb.forgiven]).toEqual([undefined, undefined]);
  });
});

it("raises no false alarm from its own arithmetic under a tolerance of 0", async () => {
  const check = ["dsic", "bic", "ex-post-ir"];
  for (const name of ["vcg", "mcafee", "m1-supply"]) {
    const { claims } = await run(doubleAuction(name, 2, oneOf(0.1, 0.3, 2.7), { check, tolerance: 0 }));
    expect(check.filter((claim) => !holds(claims[claim]))).toEqual([]);
  }
});

describe("a tolerance", () => {
  const document = auction(offers(50.01, 50), 1, 80, { check: ["dsic", "bic", "osp"] });

  it("is suggested for a tiny breach, and then forgives it, which is still measured", async () => {
    expect((await run(document)).claims.dsic.summary).toContain(
      "looks like rounding: `tolerance: 0.01` would forgive it. A real fault can be as small.",
    );
    for (const { verdict, agents, forgiven } of Object.values(
      (await run({ ...document, tolerance: 0.01 })).claims,
    )) {
      expect(verdict).toBe("proved");
      for (const figure of [agents.b1.mean, forgiven]) expect(figure).toBeCloseTo(0.01, 9);
    }
  });

  it("forgives nothing above it", async () => {
    const { claims } = await run({ ...document, tolerance: 0.0099 });
    expect(Object.values(claims).map(({ verdict }) => verdict)).toEqual(["violated", "violated", "violated"]);
  });

  it("holds for imbalances and sampled markets, and never for a stray item", async () => {
    const document = auction(
      withFee(-0.004),
      1,
      { uniform: [0, 100] },
      { check: ["wbb", "sbb", "dsbb"], tolerance: 0.01 },
    );
    const { claims } = await run(document, { markets: 200 });
    expect([claims.wbb.forgiven, claims.sbb.verdict, claims.dsbb.verdict]).toEqual([
      0.004,
      "supported",
      "violated",
    ]);
  });

  it("is not suggested for a mean that is tiny only because a large gain is rare", async () => {
    const rare = rule("rare", ({ buyers: [first, second], charge }) =>
      charge(first, second.bid() > 50 ? Math.min(40, first.bid()) : 0),
    );
    const buyers = [
      { id: "ann", prior: { value: 40 } },
      { id: "bo", prior: { value: { discrete: { values: [40, 60], p: [0.9999, 0.0001] } } } },
    ];
    const { bic } = (await run({ mechanism: rare, items: ["lot"], buyers, check: ["bic"] })).claims;
    expect(bic.witness.gain).toBeCloseTo(0.004, 9);
    expect(bic.summary).not.toContain("rounding");
  });
});
