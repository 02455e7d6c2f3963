import { describe, expect, it } from "vitest";
import { hunt } from "../../src/analysis/hunt.ts";
import { DEFAULT_CLASS } from "../../src/engine/counterexamples/generate.ts";
import { buildMarket } from "../../src/market/market.ts";
import { everyReport, legalAmount } from "../../src/market/reports.ts";
import { refuse } from "../../src/play/mechanism.ts";
import { alike, oneOf, rule, shop, vickrey } from "../calibration/unseen/parts.ts";
import { auction, executorOf, run, scenarioOf, UNIFORM } from "../support/analyse.ts";
import { ONE_LOT } from "../support/hunt.ts";

it.each([
  [{ step: 0.1 }, [0.05, 0.151, 0.3, 0.35], [0, 0.2, 0.3, 0.3]],
  [{ min: 1, max: 6, step: 2 }, [0, 2, 2.1, 6, 99], [1, 1, 3, 5, 5]],
  [{ min: 0.1, max: 0.3, step: 0.1 }, [9], [0.3]],
  [{ max: 2 }, [1.234, 3], [1.234, 2]],
])("the nearest legal number is the lower on a tie: %j", (reports, amounts, nearest) => {
  expect(amounts.map((amount) => legalAmount(reports, amount))).toEqual(nearest);
});

it.each([
  [{ max: 2, step: 1 }, 3 ** 2],
  // Neither item, each alone at two prices, or both.
  [{ min: 1, max: 2, step: 1 }, 1 + 2 + 2 + 4],
  // Each of three bundles is left out or has one of two prices, but not all are left out.
  [{ max: 1, step: 1, kinds: ["xor"] }, 3 ** 3 - 1],
  [{ max: 1, step: 1, kinds: ["additive", "unitDemand", "value"] }, 4 + 4 + 2],
  [{ max: 1, step: 1, kinds: ["xos"] }, undefined],
])("lists every legal report over two items: %j", (reports, count) => {
  const [agent] = buildMarket(scenarioOf(shop("vcg", 1, alike(2))).scenario.market).agents;
  const all = everyReport(reports, agent, 4096);
  expect(all?.length).toBe(count);
});

describe("no search, strategy or shrinker says anything illegal", () => {
  const reports = { min: 0.25, max: 0.75, step: 0.125 };
  const strict = rule("strict", ({ market, buyers, auctioneer, trade }) => {
    const bids = buyers.map((buyer) => [buyer.bid(), ...buyer.report().numbers]);
    for (const amount of bids.flat())
      if (![0.25, 0.375, 0.5, 0.625, 0.75].includes(amount)) throw new Error(`${amount} was said`);
    const top = Math.max(...bids.map(([bid]) => bid));
    trade(market.items, auctioneer, buyers[bids.findIndex(([bid]) => bid === top)], top);
  });
  const check = ["dsic", "bic", "dominant", "osp", "shill-proof", "collusion-proof", "false-name-proof"];

  it.each([[UNIFORM], [oneOf(0.1, 0.7)]])("on %j", async (value) => {
    const { claims } = await run(auction(strict, 2, value, { reports, check, learning: { rounds: 20 } }), {
      markets: 8,
    });
    expect(
      claims.dsic.witness.evidence.moves.flatMap(({ bid = [] }) => bid).every((bid) => bid % 0.125 === 0),
    ).toBe(true);
    expect(claims.dsic.verdict).toBe("violated");
  });

  it("nor does a hunt, whose values are all legal", async () => {
    const { scenario } = scenarioOf(auction(strict, 2, 1, { reports }));
    const plan = { claim: "dsic", family: { ...DEFAULT_CLASS, ...ONE_LOT }, seed: "1", markets: 25 };
    const { found } = await hunt(plan, await executorOf(scenario, strict));
    const values = found.market.agents.flatMap(({ prior }) => prior.flatMap(({ numbers }) => numbers));
    expect(values.map((value) => legalAmount(reports, value))).toEqual(values);
  });
});

it("tries every legal bid, so that one step in a thousand cannot hide", async () => {
  const mechanism = (lucky) =>
    rule("lucky", (round) => round.charge(round.buyers[0], vickrey(round).bids[0] === lucky ? -200 : 0));
  const document = (lucky) =>
    auction(mechanism(lucky), 2, oneOf(40, 50), { reports: { max: 1000, step: 1 }, check: ["dsic", "bic"] });
  expect((await run(document(737))).claims.dsic.witness.deviation.description).toBe("bidding 737");
  expect((await run(document(737.5))).claims).toMatchObject({
    dsic: { verdict: "proved" },
    bic: { verdict: "proved" },
  });
});

it("tries the empty report where 0 is not legal", async () => {
  const mechanism = rule("dear", ({ market, buyers: [buyer], auctioneer, trade }) => {
    if (buyer.report().value(market.items) > 0) trade(market.items, auctioneer, buyer, 5);
  });
  const check = ["dsic", "dominant", "osp"];
  const { claims } = await run(shop(mechanism, 1, { a: 2 }, { reports: { min: 1, max: 3, step: 1 }, check }));
  expect(check.map((claim) => claims[claim].witness?.gain)).toEqual([3, 3, 3]);
});

describe("kinds", () => {
  // She gets both items for what she says that they are worth together, if she says that each is worth 3.
  const both = rule("both", ({ market, buyers: [buyer], auctioneer, trade }) => {
    const report = buyer.report();
    if (market.items.every((item) => report.value([item]) >= 3))
      trade(market.items, auctioneer, buyer, Math.min(6, report.value(market.items)));
  });
  const document = shop(both, 1, alike(2, 4), { check: ["dsic"] });

  it.each(["dsic", "dominant"])(
    "are those of her prior, and %s lists the others as not tried",
    async (claim) => {
      const { claims, coverage } = await run({ ...document, check: [claim], reports: { max: 6, step: 1 } });
      expect(claims[claim].verdict).toBe("proved");
      expect(coverage.notTried).toContain(
        "Reports of other kinds than those of her prior: list them in `reports: {kinds}`.",
      );
    },
  );

  it.each(["unitDemand", "value", "xos", "xor"])("may include %s", async (kind) => {
    const { witness } = (await run({ ...document, reports: { kinds: ["additive", kind] } })).claims.dsic;
    // Each item at 3 and both at 3 cost her 3 in place of 6.
    expect(witness.gain).toBeCloseTo(3, 4);
  });

  it("must be able to put her true values", async () => {
    expect((await run({ ...document, reports: { kinds: ["xor"] } })).welfare.surplus).toBe(6);
    await expect(run({ ...document, reports: { kinds: ["unitDemand"] } })).rejects.toThrow(
      /Add additive to the kinds/,
    );
  });
});

describe("a refused report", () => {
  // The gift is given before the refusal, and must not count.
  const capped = rule("capped", (round) => {
    const { top, first } = vickrey(round);
    if (top <= 1) return;
    round.charge(round.buyers[first], -5);
    refuse("Bids go up to 1.");
  });

  it.each([[UNIFORM], [oneOf(0.5, 1)]])("is illegal, and is counted: %j", async (value) => {
    const check = ["dsic", "bic", "dominant", "false-name-proof"];
    const { claims, coverage } = await run(auction(capped, 2, value, { check }), { markets: 100 });
    expect(check.map((claim) => claims[claim].verdict)).toEqual(check.map(() => "supported"));
    expect(coverage.refused).toBeGreaterThan(0);
    expect(coverage.tried.join()).toContain(`${coverage.refused.toLocaleString("en-US")} runs`);
  });

  it("is bad input when it is the truth, or the baseline", async () => {
    await expect(run(auction(capped, 2, 2))).rejects.toThrow("Bids go up to 1.");
    const baseline = { b: { name: "linear", slope: 3 } };
    await expect(run(auction(capped, 2, 1, { baseline, check: ["equilibrium"] }))).rejects.toThrow(
      "Bids go up to 1.",
    );
  });

  it("under one coin is illegal under all, for osp too", async () => {
    const mechanism = (early) =>
      rule("audit", ({ market, buyers: [buyer], coins, auctioneer, trade }) => {
        const before = early && coins.flip(0.5);
        const bid = buyer.bid();
        if ((early ? before : coins.flip(0.5)) && bid < 1) refuse("Too low.");
        trade(market.items, auctioneer, buyer, Math.min(bid, 1));
      });
    for (const early of [false, true]) {
      const document = auction(mechanism(early), 1, 2, { reports: { max: 2, step: 1 }, check: ["osp"] });
      expect((await run(document)).claims.osp.verdict).toBe("proved");
    }
  });

  it("of a shill who copies a bidder does not end the scenario", async () => {
    const mechanism = rule("no-ties", (round) => {
      const { bids } = vickrey(round);
      if (new Set(bids).size < bids.length) refuse("Bids must differ.");
    });
    const buyers = [10, 4].map((value) => ({ id: `b${value}`, prior: { value } }));
    const { claims } = await run({ mechanism, items: ["a"], buyers, check: ["shill-proof"] });
    expect(claims["shill-proof"].witness.gain).toBeCloseTo(10 - 4, 4);
  });

  it("is no evidence", async () => {
    const mechanism = rule("one-bid", ({ buyers: [buyer] }) => buyer.bid() === 997 || refuse("Bid 997."));
    const { claims } = await run(auction(mechanism, 1, 997, { check: ["dsic", "bic"] }));
    expect([claims.dsic.verdict, claims.bic.verdict]).toEqual(["inconclusive", "inconclusive"]);
    expect(claims.dsic.summary).toContain("refused every deviation tried for b1");
  });

  it("does not stop the search for a legal one of her own shape", async () => {
    // A single-minded buyer of a gets the pair for less.
    const mechanism = rule("one-bundle", ({ buyers: [buyer], auctioneer, trade }) => {
      const { bundles, numbers } = buyer.report();
      if (bundles.length !== 1) refuse("Name one bundle.");
      const price = 5 - bundles[0].length;
      if (numbers[0] >= price) trade(bundles[0], auctioneer, buyer, price);
    });
    const buyers = [{ id: "b", prior: { xor: [{ items: ["a"], value: 7 }] } }];
    expect(
      (await run({ mechanism, items: ["a", "b"], buyers, check: ["dsic"] })).claims.dsic.witness?.gain,
    ).toBe(1);
  });
});

describe("what was not tried", () => {
  const left = async (document) => (await run({ check: ["dsic"], ...document })).coverage.notTried.join("\n");
  const bilateral = {
    mechanism: "fixed-price",
    buyers: [{ id: "b", prior: { value: 2 } }],
    sellers: [{ id: "s", prior: { value: 1 } }],
  };

  it("names the key that would try it", async () => {
    const text = await left({ ...bilateral, check: ["dsic", "false-name-proof"], mechanism: "mcafee" });
    expect(text).toContain("Untruthful rivals: add dominant to `check`.");
    expect(text).toContain("sellers, whom false-name-proof leaves out: add shill-proof to `check`.");
    expect(text).toContain("Hiding an endowment");
    expect(text).toContain("`reports: {min, max, step}`");
  });

  it("leaves out what does not apply", async () => {
    expect(await left(bilateral)).not.toMatch(/reports/i);
    expect(await left(auction("second-price", 1, 1))).not.toMatch(/rivals|endowment|Collusion|kinds/);
    expect(await left({ ...bilateral, check: ["osp"] })).not.toMatch(/rivals|add dsic/);
  });
});
