import { describe, expect, it } from "vitest";
import { DEFAULT_CLASS, generateMarket } from "../../src/engine/counterexamples/generate.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { evidence } from "../../src/results/evidence.ts";
import { oneOf, rule, vickrey } from "../calibration/unseen/parts.ts";
import { analyseScenario, auction, executorOf, run, scenarioOf, UNIFORM } from "../support/analyse.ts";
import { huntFor, ONE_LOT } from "../support/hunt.ts";
import { load } from "./paper-cases.ts";
import { randomGame } from "./small-games.ts";

const CHAIN = ["osp", "dominant", "dsic", "bic"];
const verdicts = ({ claims }) => CHAIN.map((claim) => claims[claim]?.verdict);

it("agrees with a brute force over all strategies, on 150 random games", async () => {
  const patterns = new Set();
  for (let seed = 1; seed <= 150; seed++) {
    const { document, truth } = randomGame(seed);
    const { claims } = await run({ ...document, check: CHAIN });
    for (const claim of CHAIN) {
      const { verdict, agents, witness } = claims[claim];
      expect(verdict, `${claim} in game ${seed}`).toBe(truth[claim] > 1e-9 ? "violated" : "proved");
      expect(Math.max(...Object.values(agents).map(({ max }) => max))).toBeCloseTo(truth[claim], 9);
      expect(witness?.gain ?? 0).toBeCloseTo(truth[claim], 9);
    }
    patterns.add(verdicts({ claims }).join());
  }
  // Each claim implies the next, so there are only five patterns, and all must have been met.
  expect(patterns.size).toBe(5);
});

/** Ann is offered the lot for 10, then Bo is, and then Ann for 4. */
const markdown = rule("markdown", ({ market: { items }, buyers: [ann, bo], auctioneer, trade }) => {
  const taken = [
    [ann, 10],
    [bo, 10],
    [ann, 4],
  ].find(([buyer, price]) => buyer.buys(items, price));
  if (taken) trade(items, auctioneer, ...taken);
});

describe("a witness against dominant", () => {
  const document = auction(markdown, 2, oneOf(11, 15), { check: ["dsic", "dominant"] });

  it("shows what the rival does", async () => {
    const { dsic, dominant } = (await run(document)).claims;
    expect(dsic.verdict).toBe("proved");
    expect(dsic.summary).toContain("against truthful rivals");
    expect(dominant.witness).toMatchObject({ agent: "b1", gain: 6 });
    expect(dominant.witness.deviating.rivals).toEqual([
      { agent: "b2", description: "refusing when offered to buy {lot} for 10" },
    ]);
  });

  it.each(["dominant", "osp"])(
    "replays from what is stored, and not once the fault is mended: %s",
    async (claim) => {
      const { witness } = (await run({ ...document, check: [claim] })).claims[claim];
      const input = { evidence: evidence.parse(witness.evidence) };
      const replayed = async (mechanism) =>
        (await executorOf(scenarioOf(document).scenario, mechanism)).run({ stage: "replay", input });
      expect((await replayed(markdown)).gain).toBe(6);
      const once = rule("once", ({ market: { items }, buyers, auctioneer, trade }) => {
        const buyer = buyers.find((one) => one.buys(items, 10));
        if (buyer) trade(items, auctioneer, buyer, 10);
      });
      expect(await replayed(once)).toBeUndefined();
    },
  );
});

describe("second-price", () => {
  it("is proved dominant on whole-number bids, and is not osp", async () => {
    const reports = { min: 0, max: 6, step: 1 };
    const result = await run(auction("second-price", 3, oneOf(1, 3, 5), { reports, check: CHAIN }));
    expect(verdicts(result)).toEqual(["violated", "proved", "proved", "proved"]);
    // The truth can lose, and a lie can win for nothing.
    expect(result.claims.osp.witness.gain).toBe(5);
  });

  it("is only supported where bids are real numbers", async () => {
    const result = await run(auction("second-price", 2, UNIFORM, { check: CHAIN }), { markets: 200 });
    expect(verdicts(result)).toEqual(["violated", "supported", "supported", "supported"]);
    expect(result.coverage.notTried.join()).toContain("the other plays of her rivals");
  });
});

it("searches for a rival's play where bids are real numbers", async () => {
  // No value passes 1, so only a rival who lies can bring on the fine, which a bid of 0 avoids.
  const mechanism = rule("fine", (round) => {
    const { first, top, next } = vickrey(round);
    if (top > 1.5) round.charge(round.buyers[1 - first], next);
  });
  const { claims } = await run(auction(mechanism, 2, UNIFORM, { check: ["dsic", "dominant"] }), {
    markets: 200,
  });
  expect([claims.dsic.verdict, claims.dominant.verdict]).toEqual(["supported", "violated"]);
  expect(claims.dominant.summary).toMatch(/^With b. bidding/);
});

it("does not wait for ever on a clock that two liars would never leave", async () => {
  const clock = rule("endless", ({ market: { items }, buyers, auctioneer, trade }) => {
    for (let price = 0.5; ; price++) {
      const leaver = buyers.findIndex((buyer) => !buyer.buys(items, price));
      if (leaver >= 0) return trade(items, auctioneer, buyers[1 - leaver], price);
    }
  });
  const { claims } = await run(auction(clock, 2, oneOf(1, 2), { check: ["osp"] }), {
    method: "sampled",
    markets: 100,
  });
  // When the first leaves, the second is charged a price that she was never offered.
  expect(claims.osp.verdict).toBe("violated");
});

it("proves m1-supply osp on random markets with unit-supply sellers", async () => {
  const family = { ...DEFAULT_CLASS, unitSupply: true };
  let traded = 0;
  for (let seed = 1; seed <= 40; seed++) {
    const market = generateMarket(family, randomStream(seed));
    const mechanism = { name: "m1-supply", options: {} };
    const result = await analyseScenario({
      name: "random",
      description: "",
      mechanism,
      market,
      check: ["osp"],
      expect: {},
    });
    expect(result.claims.osp.verdict, `market ${seed}`).toBe("proved");
    if (result.welfare.gainFromTrade > 0) traded++;
  }
  expect(traded).toBeGreaterThan(20);
});

it.each([
  // The truthful request for b brings nothing, and one for a is sold with chance 1/2 at 21 below its worth.
  ["withholding-cured-by-m-add", 21 / 2],
  // The pair brings nothing, and b alone is offered with chance 1/(2 × 0.8) and sold at 5 below its worth.
  ["additive-buyer-trims-request", 5 / 1.6],
])("finds that m-add is not dominant in %s", async (name, gain) => {
  const { claims } = await analyseScenario({ ...load(name), check: ["dominant"], expect: {} });
  expect(claims.dominant.witness).toMatchObject({ agent: "buyer", gain });
});

it("hunts down the smallest market in which a claim against lying rivals fails", async () => {
  const { found } = await huntFor("second-price", "osp", ONE_LOT, 25);
  expect(found.market.agents.length).toBe(2);
  expect(found.witness.gain).toBe(1);
});

describe("shill-proof", () => {
  const check = ["shill-proof"];
  const known = (mechanism) => ({
    mechanism,
    items: ["lot"],
    buyers: [
      { id: "ann", prior: { value: 3 } },
      { id: "bo", prior: { value: 8 } },
    ],
    check,
  });

  it("lets the auctioneer raise a second price, and not a first", async () => {
    const { witness, agents } = (await run(known("second-price"))).claims["shill-proof"];
    expect(witness.agent).toBe("auctioneer");
    expect(agents.auctioneer.max).toBeCloseTo(8 - 3, 5);
    expect((await run(known("first-price"))).claims["shill-proof"].verdict).toBe("supported");
  });

  const market = {
    buyers: [{ id: "ann", prior: { value: 9 } }],
    sellers: [{ id: "sue", prior: { value: 2 } }],
    check,
  };
  const selling = (play) => ({ ...market, mechanism: rule("selling", play) });

  it("counts what a seller's shill wins and pays as hers", async () => {
    // She keeps her item, pays herself 1, and collects the bonus. An honest sale would bring 1 + 0.5.
    const { claims } = await run(
      selling(({ buyers, sellers: [seller], trade, charge }) => {
        const buyer = buyers.findLast((one) => one.buys(seller.items, 1));
        if (!buyer) return;
        trade(seller.items, seller, buyer, 1);
        charge(seller, -0.5);
      }),
    );
    expect(claims["shill-proof"].witness).toMatchObject({ agent: "sue", gain: 2.5 - 1.5 });
  });

  it("does not lay to a shill what a seller gains without one", async () => {
    const { claims } = await run(
      selling(({ buyers: [buyer], sellers: [seller], trade }) => {
        const ask = seller.bid();
        if (buyer.buys(seller.items, ask)) trade(seller.items, seller, buyer, ask);
      }),
    );
    expect(claims["shill-proof"].verdict).toBe("supported");
  });
});
