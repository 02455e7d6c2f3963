import { describe, expect, it } from "vitest";
import { defineMechanism } from "../../src/play/mechanism.ts";
import { sealed, secondPriceThen } from "../calibration/broken-auctions.ts";
import { auction, doubleAuction, fixedValues, holds, run, UNIFORM } from "../support/analyse.ts";

describe("fixed values", () => {
  it.each(["exact", "sampled"])(
    "k-double leaves each side a regret of 10 at value 50 and cost 30 (%s)",
    async (method) => {
      const { claims } = await run(fixedValues("k-double", [50], [30], { check: ["dsic", "bic"] }), {
        method,
        markets: 200,
      });
      for (const claim of ["dsic", "bic"]) {
        for (const id of ["b1", "s1"]) expect(claims[claim].agents[id].mean).toBeCloseTo(10, 2);
      }
    },
  );

  it("vcg runs a deficit of 6 at value 10 and cost 4", async () => {
    const { claims, welfare } = await run(fixedValues("vcg", [10], [4]));
    expect(welfare).toMatchObject({ surplus: -6, gainFromTrade: 6 });
    expect(claims.wbb.witness.truthful.outcome.map(({ pays }) => pays)).toEqual([4, -10]);
  });

  it.each([
    [[9, 8], [3, 4], 6, 4],
    [[9, 4], [3, 8], 6, 0],
    [[9], [4], 0, 0],
    [[5, 5], [6, 6], 0, 0],
  ])(
    "mcafee on values %j and costs %j gains %d and keeps %d",
    async (values, costs, gainFromTrade, surplus) => {
      const result = await run(fixedValues("mcafee", values, costs));
      expect(result.welfare).toMatchObject({ gainFromTrade, surplus });
      expect(result.claims.dsic.verdict).toBe("supported");
      expect(JSON.stringify(result)).not.toMatch(/null|NaN/);
    },
  );

  it.each(["mcafee", "sbba", "vcg"])("%s is truthful under ties", async (name) => {
    expect((await run(fixedValues(name, [9, 7], [5, 5, 5], { check: ["dsic"] }))).claims.dsic.verdict).toBe(
      "supported",
    );
  });

  it("balances 0.1 and 0.2 against 0.3", async () => {
    const mechanism = defineMechanism({
      name: "split",
      run(_, { buyers: [buyer], sellers, give, charge }) {
        for (const [i, seller] of sellers.entries()) {
          give(seller.items, buyer);
          charge(seller, -[0.1, 0.2][i]);
        }
        charge(buyer, 0.3);
      },
    });
    const { claims } = await run(fixedValues(mechanism, [1], [0, 0]));
    expect([claims.wbb, claims.sbb, claims.dsbb].map(({ verdict }) => verdict)).toEqual([
      "proved",
      "proved",
      "proved",
    ]);
  });
});

// A market's gain from trade has a standard deviation under 0.8, so 0.025 is over four standard errors.
it.each([
  ["mcafee", 2.342],
  ["sbba", 2.249],
])("%s gains %d from trade at 10×10", async (name, gain) => {
  const { welfare } = await run(doubleAuction(name, 10, UNIFORM, { check: ["wbb"] }));
  expect(Math.abs(welfare.gainFromTrade - gain)).toBeLessThan(0.025);
});

describe("a verdict says no more than was checked", () => {
  it.each(["exact", "sampled"])("is inconclusive when nothing is tried (%s)", async (method) => {
    for (const strategies of [[], ["trim"], [{ name: "scale", factors: [1] }]]) {
      const { dsic, bic } = (
        await run(fixedValues("mcafee", [9, 8], [3, 4], { strategies, check: ["dsic", "bic"] }), {
          method,
          markets: 200,
        })
      ).claims;
      expect([dsic, bic]).toMatchObject([
        { verdict: "inconclusive", met: false },
        { verdict: "inconclusive", met: false },
      ]);
    }
  });

  it("is inconclusive on too few markets, and supported on as many as it then asks for", async () => {
    const document = auction("second-price", 2, UNIFORM, { check: ["dsic"] });
    const { dsic } = (await run(document, { markets: 10 })).claims;
    expect(dsic.verdict).toBe("inconclusive");
    // Ten misses in a row have chance 1% when the event has chance 1 - 0.01^(1/10).
    expect(dsic.bound.frequency).toBeCloseTo(0.369, 3);
    const markets = Number(dsic.summary.match(/--markets (\d+)/)[1]);
    expect((await run(document, { markets })).claims.dsic.verdict).toBe("supported");
    expect((await run({ ...document, epsilon: 1e-6 }, { markets })).claims.dsic.verdict).toBe("inconclusive");
  });

  it("calls its intervals asymptotic when a prior has no bound", async () => {
    const intervals = async (value) =>
      (await run(auction("second-price", 2, value, { check: ["dsic"] }), { markets: 100 })).coverage
        .statistics.intervals;
    expect(await intervals(UNIFORM)).toBe("finite-sample");
    expect(await intervals({ exponential: { mean: 1 } })).toBe("asymptotic");
  });

  it("does not take a lucky toss for a violation, nor prove anything of a continuous coin", async () => {
    const bet = secondPriceThen((bids, { coins, charge }) =>
      charge(bids[0].agent, bids[0].bid > 1 ? coins.uniform() - 0.5 : 0),
    );
    const result = await run(auction(bet, 2, { discrete: { values: [0.5, 1] } }, { check: ["dsic"] }), {
      markets: 1000,
    });
    expect([result.method, result.claims.dsic.verdict]).toEqual(["sampled", "supported"]);
  });

  it("refuses at once to enumerate what is too large", async () => {
    const large = doubleAuction("mcafee", 10, { discrete: { values: [1, 2, 3, 4] } });
    await expect(run(large, { method: "exact" })).rejects.toThrow(
      /1,099,511,627,776 profiles.*--method sampled/,
    );
    await expect(run(auction("first-price", 2), { method: "exact" })).rejects.toThrow(
      /continuous.*--method sampled/,
    );
  });

  it("says that agents took turns in a large market, and still lists each", async () => {
    const { claims, coverage } = await run(doubleAuction("k-double", 100, UNIFORM, { check: ["dsic"] }), {
      markets: 128,
    });
    expect(claims.dsic.verdict).toBe("violated");
    expect(Object.keys(claims.dsic.agents)).toHaveLength(200);
    expect(claims.dsic.agents.b7.pooled).toBe("b1 … b100");
    expect(coverage.tried.join()).toContain("took turns");
    expect(claims.dsic.witness.small.market.agents).toHaveLength(2);
  });

  it("labels an optimum that is only bounded", async () => {
    const items = Array.from({ length: 64 }, (_, i) => `i${i}`);
    const clause = Object.fromEntries(items.map((item) => [item, UNIFORM]));
    const idle = defineMechanism({ name: "idle", ratio: () => 2, run() {} });
    const buyers = [{ id: "b", count: 50, prior: { xos: [clause, clause, clause] } }];
    const { welfare, claims } = await run(
      { mechanism: idle, items, buyers, check: ["approximation"] },
      { markets: 20 },
    );
    expect(welfare.optimalIsUpperBound).toBe(true);
    expect(claims.approximation.verdict).toBe("inconclusive");
  });
});

describe("rationality", () => {
  // The fee is 0.01, so a bidder whose expected surplus v²/2 is under that loses by taking part.
  const fee = secondPriceThen((bids, { charge }) => {
    for (const { agent } of bids) charge(agent, 0.01);
  });

  it("finds the low types who lose on average", async () => {
    const { claims } = await run(auction(fee, 2, UNIFORM, { check: ["interim-ir"] }), { markets: 400 });
    const { agent, types, interval } = claims["interim-ir"].witness;
    const loss = 0.01 - types[agent].value ** 2 / 2;
    expect(interval[0] > 0 && interval[0] <= loss && loss <= interval[1]).toBe(true);
  });

  it("weighs the loss exactly on finite priors", async () => {
    const { claims } = await run(auction(fee, 2, { discrete: { values: [0, 1] } }));
    expect(claims["interim-ir"].witness.gain).toBeCloseTo(0.01, 12);
    expect(holds(claims.dsic)).toBe(true);
  });
});

describe("a faulty mechanism is named, with its market", () => {
  const faulty = (name, body) =>
    run(fixedValues(defineMechanism({ name, run: (_, round) => body(round) }), [9, 8], [3]));
  let runs = 0;

  it.each([
    [
      "twice",
      ({ market, buyers, give }) => buyers.map((buyer) => give(market.items, buyer)),
      /handed out the item s1 twice/,
    ],
    ["nan", ({ buyers, charge }) => charge(buyers[0], Number.NaN), /payment of NaN/],
    [
      "stolen",
      ({ market, buyers, trade }) => trade(market.items, buyers[0], buyers[1], 1),
      /from b1, but s1 has it/,
    ],
    ["phantom", ({ buyers, give }) => give([5], buyers[0]), /items are numbered 0 to 0/],
    ["coin", ({ coins }) => void coins.flip(1.5), /chance 1.5/],
    ["async", async () => {}, /asynchronous/],
    ["returns", () => ({ winner: 0 }), /returned an object/],
    ["remembers", ({ buyers, charge }) => charge(buyers[0], runs++), /two different runs/],
  ])("%s", async (name, body, cause) => {
    const error = await faulty(name, body).catch((thrown) => thrown);
    expect(error.name).toBe("Fault");
    expect(error.message).toMatch(cause);
    expect(error.message).toContain(`The mechanism ${name} failed`);
    expect(error.message).toContain("b1 = 9, b2 = 8, s1 = 3");
  });
});

it("shrinks a witness from a continuous market to few agents and round numbers", async () => {
  const { small } = (
    await run(
      auction(
        sealed(([own]) => own),
        6,
        { uniform: [0, 37] },
        { check: ["dsic"] },
      ),
      { markets: 100 },
    )
  ).claims.dsic.witness;
  // Alone and worth nothing, she pays nothing. So the least is one bidder of value 1, who bids 0.
  expect(small.market.agents.map(({ prior }) => prior.map(({ numbers }) => numbers))).toEqual([[[1]]]);
  expect(small.witness.gain).toBe(1);
});
