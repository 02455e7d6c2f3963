import { beforeAll, describe, expect, it } from "vitest";
import { renderReport } from "../../src/report/page.ts";
import type { Results } from "../../src/results/format.ts";
import {
  FIRST_PRICE,
  NOTHING_TRIED,
  resultsOf,
  SURPRISE,
  TRUTHFUL,
  uniform,
  WITHHOLDING,
} from "./support.ts";

const markupOf = (results) => renderReport(results).match(/<main>.*<\/main>/s)[0];
const textOf = (results) =>
  markupOf(results)
    .replace(/<script.*?<\/script>|<[^>]*>/gs, " ")
    .replace(/\s+/g, " ");
const chartsOf = (results) => [...markupOf(results).matchAll(/data-kind="(.*?)"/g)].map(([, kind]) => kind);

describe("a scenario's page", () => {
  let withholding: Results;
  beforeAll(async () => {
    withholding = await resultsOf([WITHHOLDING]);
  });

  it("gives the paper's arithmetic once, for both claims that it refutes", () => {
    const text = textOf(withholding);
    expect(text.match(/Why .*? falls?/g)).toEqual(["Why DSIC and BIC fall"]);
    // The four tosses give her 21, 21, 30 and 10. Withholding turns the first 21 into 30.
    expect(text).toContain("22.75 deviating play − 20.5 truthful play = 2.25 expected gain");
    expect(text).toMatch(/The plays part here seller is offered to sell \{a\} for 21, \{b\} for 20/);
    expect(text).toContain("deviations replay results.json --scenario withholding --claim dsic");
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
    expect(textOf(results)).toMatch(/Regret DSIC ✓ proved No deviation gains/);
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

describe("the whole report", () => {
  it("puts failures and surprises first", async () => {
    const results = await resultsOf([TRUTHFUL, SURPRISE]);
    const text = textOf({ ...results, failures: [{ name: "mine", message: "It paid NaN." }] });
    expect(text).toMatch(
      /not met, and 1 scenario failed to run.*mine It paid NaN\. Surprises deficit WBB ✗ violated/,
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
