import { beforeAll, describe, expect, it } from "vitest";
import type { Results } from "../../src/results/format.ts";
import { chartsOf, rowsOf, textOf } from "./reading.ts";
import { FIRST_PRICE, HALVING, resultsOf, SELLER } from "./support.ts";

let halving: Results;
beforeAll(async () => {
  halving = await resultsOf([HALVING]);
});

describe("a baseline", () => {
  it("has its outcomes beside truthful play's, and a caution if it is no equilibrium", () => {
    const text = textOf(halving);
    expect(text).toContain("At the baseline Truthful play Revenue 3.5 7 Welfare 7 7 Gain from trade 7 7");
    expect(text).toContain("The baseline is not an equilibrium, so agents may not bid like this.");
    expect(text).toContain("Bid against value, given");
  });

  it("is summed up by its revenue, or by its gain from trade where payments cancel", async () => {
    expect(textOf(halving)).toContain("Mean revenue is 3.5 when agents play the given baseline, and 7 when");
    // An ask of 350 is above the buyer's 265.
    const greedy = { ...SELLER, baseline: { seller: { name: "linear", slope: 2 } } };
    expect(textOf(await resultsOf([greedy]))).toContain(
      "Mean gain from trade is 0 when agents play the given baseline, and 90 when",
    );
  });

  it("has a line for each way of bidding", () => {
    expect(rowsOf(halving, "bids")).toMatchObject([
      { agents: "ann", value: 2, bid: 1 },
      { agents: "ann", value: 10, bid: 5 },
      { agents: "bob", value: 4, bid: 2 },
    ]);
  });

  it("joins agents who bid alike, and says when the solver did not converge", () => {
    const results = structuredClone(halving);
    const curve = [
      [0, 0],
      [10, 5],
    ];
    Object.assign(results.scenarios[0], {
      solution: { ann: curve, bob: curve },
      solver: { converged: false, gain: 0.25 },
    });
    expect(rowsOf(results, "bids").map(({ agents }) => agents)).toEqual(["ann, bob", "ann, bob"]);
    expect(textOf(results)).toMatch(
      /still gains 0.25 .* The solver did not converge.* Bid against value, solved/,
    );
  });

  it("is plotted in a sweep, which names the best revenue", async () => {
    const mechanism = { name: "first-price", reserve: "$r" };
    const results = await resultsOf([{ ...HALVING, mechanism, sweep: { parameter: "r", values: [0, 3] } }]);
    // A reserve of 3 shuts out the bid of 2.
    expect(rowsOf(results, "sweep-revenue").map(({ series, mean }) => `${series} ${mean}`)).toEqual([
      "baseline 3.5",
      "truthful 7",
      "baseline 2.5",
      "truthful 7",
    ]);
    expect(rowsOf(results, "sweep-gain").map(({ mean }) => mean)).toEqual([7, 7, 5, 7]);
    expect(textOf(results)).toContain("highest at r = 0, where it is 3.5.");
    expect(textOf(results)).toContain("At r = 0, 3, the baseline is not an equilibrium.");
  });
});

it("gives sampled revenue its interval", async () => {
  const text = textOf(await resultsOf([{ ...FIRST_PRICE, check: ["wbb"] }]));
  const [low, high] = text
    .match(/Revenue [\d.]+ ([\d.]+) to ([\d.]+)/)
    .slice(1)
    .map(Number);
  // The mean of the larger of two uniform values.
  expect(low).toBeLessThan(2 / 3);
  expect(high).toBeGreaterThan(2 / 3);
});

it("draws a diagnosis: Ann wins above 4 and pays her bid, where she should pay 4", () => {
  expect(textOf(halving)).toMatch(/Diagnosis\. The payment is at fault.*? pays 10, and should pay 4\./);
  expect(rowsOf(halving, "allocation")).toContainEqual({ report: 0, allocation: 0 });
  expect(rowsOf(halving, "allocation")).toContainEqual({ report: 10, allocation: 1 });
  expect(rowsOf(halving, "payment")).toContainEqual({
    report: 10,
    pays: 10,
    "should pay": expect.closeTo(4, 6),
  });
});

it("opens results that have no rule, baseline figures or diagnosis", () => {
  const results = structuredClone(halving);
  const [result] = results.scenarios;
  result.mechanism.description =
    result.atBaseline =
    result.baselineBids =
    result.claims.dsic.diagnosis =
      undefined;
  expect(textOf(results)).not.toMatch(/The rule\.|Diagnosis|undefined|NaN/);
  expect(chartsOf(results)).not.toContain("bids");
});
