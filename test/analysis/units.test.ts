// Units, fractions, budgets and agents who never deviate.
import { describe, expect, it } from "vitest";
import { oneOf, rule, shop, vickrey } from "../calibration/unseen/parts.ts";
import { auction, run } from "../support/analyse.ts";

const maxima = ({ agents }) => Object.fromEntries(Object.entries(agents).map(([id, { max }]) => [id, max]));

describe("units", () => {
  const buyers = [
    { id: "ann", prior: { marginal: { u: [10, 8] } } },
    { id: "bo", prior: { marginal: { u: [6, 0] } } },
  ];
  const document = { mechanism: "uniform-price", items: { u: 2 }, buyers, check: ["dsic"] };

  it.each(["exact", "sampled"])("demand reduction gains 10 - (18 - 12): %s", async (method) => {
    const { claims, welfare } = await run(document, { method, markets: 20 });
    expect(maxima(claims.dsic)).toEqual({ ann: 4, bo: 0 });
    expect(claims.dsic.witness.deviation.description).toBe("asking for one unit in place of two");
    expect(welfare).toMatchObject({ optimal: 18, surplus: 12 });
  });

  it("vcg on them is proved dominant", async () => {
    const rest = { mechanism: "vcg", reports: { max: 10, step: 2 }, check: ["dominant"] };
    expect((await run({ ...document, ...rest })).claims.dominant.verdict).toBe("proved");
  });

  it("a shill may bid for more units than anyone lists", async () => {
    const alike = buyers.map(({ id }) => ({ id, prior: { marginal: { u: [10, 8] } } }));
    const { claims } = await run({ ...document, items: { u: 10 }, buyers: alike, check: ["shill-proof"] });
    // Four units that were free now go for nearly 8 each.
    expect(claims["shill-proof"].witness.gain).toBeCloseTo(32, 4);
  });

  it("an offer is weighed against what she holds already", async () => {
    const mechanism = rule("pairs", ({ market: { items }, buyers: [buyer], auctioneer, trade }) => {
      for (let round = 0; round < 3; round++)
        if (buyer.buys(items, 9, [2])) trade(items, auctioneer, buyer, 9, [2]);
    });
    const prior = { marginal: { u: [4, 9, 6, 7, 3, 1] } };
    // Her pairs are worth 16, 10 and 4.
    const { welfare, claims } = await run({ mechanism, items: { u: 6 }, buyers: [{ id: "b", prior }] });
    expect(welfare).toMatchObject({ mechanism: 26, optimal: 30, surplus: 18 });
    expect(claims.dsic.verdict).toBe("proved");
  });

  it("more cannot be handed out than there is", async () => {
    const mechanism = rule("generous", ({ buyers, give }) => buyers.map((buyer) => give([0], buyer, [1.5])));
    await expect(run({ ...document, mechanism })).rejects.toThrow("who has only 0.5 left");
  });
});

describe("fractions", () => {
  // A share of b/10 for b²/20 is truthful, and for b²/10 the best bid is v/2, which gains v²/40.
  const shares = (divisor) =>
    rule("shares", ({ market, buyers: [buyer], auctioneer, trade }) => {
      const bid = Math.min(10, buyer.bid());
      trade(market.items, auctioneer, buyer, bid ** 2 / divisor, [bid / 10]);
    });

  it("are worth their share", async () => {
    const { claims, welfare } = await run(auction(shares(20), 1, 8, { reports: { max: 10, step: 1 } }));
    expect(welfare.mechanism).toBeCloseTo(6.4, 12);
    expect(claims.dsic.verdict).toBe("proved");
    expect(claims["ex-post-ir"].summary).toContain("only their average was seen");
    expect((await run(auction(shares(10), 1, 8))).claims.dsic.witness.gain).toBeCloseTo(1.6, 4);
  });

  it.each([
    ["unitDemand", { a: 1, b: 2 }, "must sum to at most 1"],
    ["xos", [{ a: 1, b: 2 }], "no defined worth"],
  ])("are a fault where %s gives them no worth", async (kind, values, cause) => {
    const mechanism = rule("most", ({ buyers: [buyer], give }) => give([0, 1], buyer, [0.6, 0.6]));
    await expect(run({ ...shop(mechanism, 1, values, {}, kind), items: ["a", "b"] })).rejects.toThrow(cause);
  });
});

describe("a budget", () => {
  // She pays 3 for a, or if she bids over 20, pays 5 for both.
  const upsell = rule("upsell", ({ buyers: [buyer], auctioneer, trade }) =>
    buyer.bid() > 20 ? trade([0, 1], auctioneer, buyer, 5) : trade([0], auctioneer, buyer, 3),
  );
  const check = ["dsic", "bic", "dominant", "osp", "ex-post-ir"];
  const withBudget = (budget) => ({
    mechanism: upsell,
    items: ["a", "b"],
    buyers: [{ id: "b", budget, prior: { additive: { a: 6, b: 6 } } }],
    reports: { max: 24, step: 6 },
    check,
  });

  it("closes the deviations that would pass it", async () => {
    const gains = async (budget) => {
      const { claims } = await run(withBudget(budget));
      return check.map((claim) => claims[claim].witness?.gain ?? claims[claim].verdict);
    };
    expect(await gains(5)).toEqual([4, 4, 4, 4, "proved"]);
    expect(await gains(4.9)).toEqual(check.map(() => "proved"));
  });

  it("that truthful play passes does not stop any search", async () => {
    const buyers = [{ id: "b", count: 2, budget: 3, prior: { marginal: { x: [10, 9], y: [4] } } }];
    const searches = ["dsic", "collusion-proof", "false-name-proof"];
    const { claims } = await run({ mechanism: "vcg", items: { x: 2, y: 1 }, buyers, check: ["dsic"] });
    expect(claims.dsic.verdict).toBe("supported");
    const lone = [{ id: "b", count: 2, budget: 3, prior: { value: 10 } }];
    const paid = (await run({ mechanism: "all-pay", items: ["lot"], buyers: lone, check: searches })).claims;
    // Each pays 10 for half a chance. Bidding 0 saves her 5, and the pair 20.
    expect(searches.map((claim) => paid[claim].witness?.gain)).toEqual([5, 20, 5]);
  });

  it("that truthful play passes breaks ex-post-ir", async () => {
    const { summary } = (await run(withBudget(2))).claims["ex-post-ir"];
    expect(summary).toBe("In one outcome, truthful play has b pay 1 more than her budget of 2.");
  });
});

describe("an agent who is not strategic", () => {
  const buyers = [
    { id: "agency", strategic: false, prior: { value: 9 } },
    { id: "firm", prior: { value: oneOf(2, 4) } },
  ];

  it("has no regret, and the verdict says that she is left out", async () => {
    const { dsic } = (await run({ mechanism: "first-price", items: ["lot"], buyers })).claims;
    expect(maxima(dsic)).toEqual({ firm: 0 });
    expect(dsic.summary).toContain("It leaves out agency, who never deviates.");
  });

  it("is still owed rationality", async () => {
    const mechanism = rule("fee", (round) => round.charge(round.buyers[vickrey(round).first], 7));
    const { claims } = await run({ mechanism, items: ["lot"], buyers });
    // She pays 7 and on average 3, for a value of 9.
    expect(claims["interim-ir"].witness).toMatchObject({ agent: "agency", gain: 1 });
  });

  it("leaves nothing to prove when she is alone", async () => {
    const { claims } = await run({ mechanism: "first-price", items: ["lot"], buyers: buyers.slice(0, 1) });
    expect([claims.dsic.verdict, claims.bic.verdict]).toEqual(["inconclusive", "inconclusive"]);
  });
});
