import { beforeAll, describe, expect, it } from "vitest";
import type { Results } from "../../src/results/format.ts";
import { chartsOf, markupOf, textOf } from "./reading.ts";
import {
  FIRST_PRICE,
  NOTHING_TRIED,
  resultsOf,
  SELLER,
  SURPRISE,
  TRUTHFUL,
  uniform,
  WITHHOLDING,
} from "./support.ts";

describe("a scenario's page", () => {
  let withholding: Results;
  beforeAll(async () => {
    withholding = await resultsOf([WITHHOLDING]);
  });

  it("gives the paper's arithmetic once, for both claims that it refutes", () => {
    const text = textOf(withholding);
    expect(text.match(/Why .*? falls?/g)).toEqual(["Why DSIC and BIC fall"]);
    // Net of her endowment's 10, the four tosses give her 11, 11, 20 and 0. Withholding turns the first 11 into 20.
    expect(text).toContain("12.75 deviating play − 10.5 truthful play = 2.25 expected gain");
    expect(text).toMatch(/The plays part here seller is offered to sell \{a\} for 21, \{b\} for 20/);
    expect(text).toContain("deviations replay results.json --scenario withholding --claim dsic");
  });

  it("opens with the rule, the finding once, and the witness", () => {
    const page = textOf(withholding).split("The rule.")[1];
    expect(page).toMatch(
      /^ Posted prices: .*? DSIC .*? seller gains 2.25 by .*? Why DSIC and BIC fall 12.75/,
    );
    expect(page.split(withholding.scenarios[0].claims.dsic.summary)).toHaveLength(2);
  });

  it("shows a seller's profit, and not her price", async () => {
    const text = textOf(await resultsOf([SELLER]));
    expect(text).toContain("− 45 truthful play");
    expect(text).toContain("The endowment of seller is worth 175 to her.");
    expect(text).toContain("Value gained Pays Utility Chance Product nothing −175 −220 45 1 45");
  });

  it("shows a shrunk witness only where it is simpler", async () => {
    expect(withholding.scenarios[0].claims.dsic.witness.small).toBeDefined();
    expect(textOf(withholding)).not.toContain("simpler market");
    const crowded = { ...SURPRISE, buyers: [...SURPRISE.buyers, { id: "idle", prior: { value: 1 } }] };
    expect(textOf(await resultsOf([crowded]))).toContain("simpler market: 1 buyer, 1 seller, 1 item");
  });

  it("has a sentence, and no chart of regret, where there is none", async () => {
    const results = await resultsOf([TRUTHFUL]);
    expect(chartsOf(results)).toEqual(["welfare"]);
    expect(textOf(results)).toMatch(/Regret No regret was established for DSIC or BIC/);
  });

  it("says what would settle an inconclusive claim, and shows no regret of zero for it", async () => {
    const text = textOf(await resultsOf([NOTHING_TRIED]));
    expect(text).toContain("2 of 2 expectations not met");
    expect(text).toContain("No deviation was tried. List strategies");
    expect(text).not.toContain("regret by agent");
  });

  it("labels estimated prices, items left out, and an optimum that is only bounded", () => {
    const results = structuredClone(withholding);
    const [result] = results.scenarios;
    Object.assign(result, {
      priceErrors: { a: 0.25, b: 0.5 },
      excluded: [{ item: "c", reason: "Too dear." }],
    });
    result.welfare.optimalIsUpperBound = true;
    const text = textOf(results);
    expect(text).toContain("Prices, estimated CSV Item Price Standard error a 21 0.25 b 20 0.5");
    expect(text).toContain("Left out of trade CSV Item Reason c Too dear.");
    expect(text).toMatch(/reaches at least [\d.]+% of the optimal/);
    expect(text).toContain("Optimal welfare, at most");
  });

  it("gives a large market a row for each group", async () => {
    const large = { mechanism: "k-double", buyers: uniform("b", 1000), sellers: uniform("s", 1000) };
    const results = await resultsOf([{ ...large, check: ["dsic"], strategies: ["scale"], markets: 4 }]);
    expect(textOf(results)).toContain("b1 … b1000 1,000 buyers");
    expect(markupOf(results).match(/<tr(?![^>]*data-folded)/g).length).toBeLessThan(100);
  });
});

describe("the headline", () => {
  it.each([
    ["A profitable deviation was found", [WITHHOLDING]],
    ["No incentive to deviate was established", [TRUTHFUL]],
    ["No violation was found", [{ ...TRUTHFUL, check: ["wbb", "interim-ir"] }]],
    ["WBB is violated", [SURPRISE]],
    ["2 claims are inconclusive", [NOTHING_TRIED]],
    [
      "A profitable deviation was found in 1 of 3 scenarios; WBB is violated in 1 scenario",
      [WITHHOLDING, TRUTHFUL, SURPRISE],
    ],
  ])("says: %s", async (headline, scenarios) => {
    expect(markupOf(await resultsOf(scenarios)).match(/<h1>(.*?)</)[1]).toBe(headline);
  });
});

describe("the whole report", () => {
  it("puts failures and surprises first", async () => {
    const results = await resultsOf([TRUTHFUL, SURPRISE]);
    const text = textOf({ ...results, failures: [{ name: "mine", message: "It paid NaN." }] });
    expect(text).toMatch(
      /1 scenario failed to run.*not met.*mine It paid NaN\. Surprises deficit WBB ✗ violated/,
    );
    expect(text).toMatch(/deficit vcg · exact.*truthful m1-supply · exact/);
  });

  it("gives names that look alike pages of their own", async () => {
    const results = await resultsOf(
      ["a b", "A-B", "a b 2", "a--b--wbb"].map((name) => ({ ...SURPRISE, name })),
    );
    const ids = [...markupOf(results).matchAll(/ id="(.*?)"/g)].map(([, id]) => id);
    expect(ids.filter((id) => id.startsWith("scenario-"))).toHaveLength(8);
    expect(new Set(ids).size).toBe(ids.length);
  });

  it("does not grow with the number of samples", async () => {
    const sizeAt = async (markets) =>
      markupOf(await resultsOf([{ ...FIRST_PRICE, check: ["dsic"], markets }])).length;
    expect(await sizeAt(20_000)).toBeLessThan(1.1 * (await sizeAt(1000)));
  });
});
