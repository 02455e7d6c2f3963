import { describe, expect, it } from "vitest";
import { analyseScenario } from "../support/analyse.ts";
import { CASES, CLAIMS, load } from "./paper-cases.ts";

const close = (amount) => expect.closeTo(amount, 9);

describe.each(Object.entries(CASES))("%s", (name, { prices, welfare, regret = {}, broken = [] }) => {
  const scenario = load(name);
  const failing = [...broken, ...Object.keys(regret)];

  it("gives the known figures exactly", async () => {
    const result = await analyseScenario(scenario);
    expect(result.method).toBe("exact");
    expect(result.prices).toEqual(
      prices && Object.fromEntries(Object.entries(prices).map(([item, price]) => [item, close(price)])),
    );
    expect([result.welfare.mechanism, result.welfare.optimal]).toEqual(welfare.map(close));
    for (const claim of CLAIMS) {
      // Section 3's mechanisms take reports, which no search can exhaust.
      const pass = !prices && claim.endsWith("ic") ? "supported" : "proved";
      expect(result.claims[claim].verdict, claim).toBe(failing.includes(claim) ? "violated" : pass);
    }
    for (const claim of ["dsic", "bic"]) {
      for (const { id } of scenario.market.agents) {
        const [max, mean] = regret[claim]?.[id] ?? [0, 0];
        expect(result.claims[claim].agents[id]).toEqual({ max: close(max), mean: close(mean) });
      }
    }
    expect(Object.values(result.claims).filter(({ met }) => met === false)).toEqual([]);
  });

  it.each([1e-9, 1e12])("keeps its verdicts when every value is multiplied by %d", async (factor) => {
    const times = (type) => ({ ...type, numbers: type.numbers.map((amount) => amount * factor) });
    const agents = scenario.market.agents.map((agent) => ({ ...agent, prior: agent.prior.map(times) }));
    const options = scenario.mechanism.options.prices ? { prices: { a: 21 * factor, b: 20 * factor } } : {};
    const scaled = {
      ...scenario,
      check: CLAIMS,
      market: { ...scenario.market, agents },
      mechanism: { ...scenario.mechanism, options },
    };
    const { claims } = await analyseScenario(scaled);
    expect(CLAIMS.filter((claim) => claims[claim].verdict === "violated").sort()).toEqual(failing.toSorted());
  });
});

it("finds the withholding by search alone, with the paper's 21 → 30 when both offers come", async () => {
  const scenario = { ...load("withholding-printed-prices"), strategies: [{ name: "search", options: {} }] };
  const { witness } = (await analyseScenario(scenario)).claims.dsic;
  expect(witness).toMatchObject({ agent: "seller", gain: 2.25, deviation: { strategy: "search" } });
  const utility = (play) => play.outcome.find(({ agent }) => agent === "seller").utility;
  expect([utility(witness.truthful), utility(witness.deviating)]).toEqual([21, 30]);
  expect(witness.truthful.steps[witness.partsAt].result).toBe("agrees to sell {a, b}");
  expect(witness.deviating.steps[witness.partsAt].result).toBe("agrees to sell {b}");
  // Both offers, a alone, b alone, neither.
  expect(witness.truthful.lottery.map(({ chance, utility }) => [chance, utility])).toEqual(
    [21, 21, 30, 10].map((u) => [0.25, u]),
  );
});

it("misses it with misreports alone, and then does not say proved", async () => {
  const strategies = ["scale", "shift", "change-item"].map((name) => ({ name, options: {} }));
  const result = await analyseScenario({ ...load("withholding-printed-prices"), strategies });
  expect(result.claims.dsic.verdict).toBe("supported");
  expect(result.coverage.notTried.join()).toContain("only the strategies listed");
});

it("shows the bystander being paid, and the buyer who overbuys losing 12", async () => {
  const { sbb, dsbb } = (await analyseScenario(load("bystander-is-paid"))).claims;
  expect([sbb.verdict, dsbb.verdict]).toEqual(["proved", "violated"]);
  // With z left out, x outbids y and pays 6, of which o gets her median, 1.
  expect(dsbb.witness.truthful.outcome).toContainEqual({ agent: "z", holds: [], pays: -5, utility: 5 });
  const { witness } = (await analyseScenario(load("xos-buyer-overbuys"))).claims["ex-post-ir"];
  expect(witness).toMatchObject({ agent: "buyer", gain: 12 });
});

it("refutes the two ratios of Section 3, by sampling too", async () => {
  for (const [name, bound] of [
    ["median-ratio-m-bd", 4],
    ["median-ratio-m-sbb", 12],
  ]) {
    const result = await analyseScenario({ ...load(name), check: ["approximation"] }, { method: "sampled" });
    expect(result.claims.approximation.verdict).toBe("violated");
    expect(result.mechanism.ratio).toBeCloseTo(bound);
    expect(result.welfare.intervals.ratio[0]).toBeGreaterThan(bound);
  }
});
