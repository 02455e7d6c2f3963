import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { resultLines } from "../../src/cli/results-text.ts";
import { widthOf } from "../../src/cli/text.ts";
import type { ScenarioResult } from "../../src/results/format.ts";
import { analyseFile, auction, fixedValues, run } from "../support/analyse.ts";
import { CHECKOUT, folderWith, read } from "../support/files.ts";

const textOf = (...results) => resultLines(results).join("\n");
const proseOf = (...results) => textOf(...results).replace(/\s+/g, " ");

/** The first scenario's cells, by heading. */
function rowOf(result) {
  const [headings, cells] = resultLines([result]).map((line) => line.split(/ {2,}/));
  return Object.fromEntries(headings.map((heading, at) => [heading, cells[at]]));
}

const duel = (mechanism, rest = {}) => ({
  mechanism,
  items: ["lot"],
  buyers: [
    { id: "ann", prior: { value: 10 } },
    { id: "bob", prior: { value: 4 } },
  ],
  reports: { min: 0, max: 10, step: 1 },
  ...rest,
});

let first: ScenarioResult;
let second: ScenarioResult;
beforeAll(async () => {
  first = await run(duel("first-price", { check: ["dsic", "bic", "sbb"] }));
  second = await run(duel("second-price", { check: ["dsic", "wbb"] }));
});

describe("findings", () => {
  test("explain each violated claim that check names, with the values that it rests on", () => {
    const text = proseOf(first);
    expect(text).toMatch(/dsic violated\. .* True values: ann: 10; bob: 4\. The payment is at fault/);
    // An average over her rivals fixes her type alone.
    expect(text).toMatch(/bic violated\. .* True values: ann: 10\. sbb violated/);
    expect(text).toContain("the auctioneer keeps 10. True values: ann: 10; bob: 4.");
  });

  test("leave out a violation that nobody asked about", async () => {
    const result = await run(duel("second-price"));
    expect(result.claims.sbb.verdict).toBe("violated");
    expect(textOf(result)).not.toContain("sbb violated");
  });

  test("cut a large profile short, and keep the deviator", async () => {
    const result = await run(fixedValues("k-double", [9], [1], { check: ["dsic"] }));
    const { witness } = result.claims.dsic;
    const rivals = Array.from({ length: 100 }, (_, at) => [`rival${100 + at}`, { value: 1 }]);
    witness.types = Object.fromEntries([...rivals, [witness.agent, { value: 9 }]]);
    // 5 characters for her, and 13 for each of 20 rivals, are within 270.
    expect(proseOf(result)).toMatch(/True values: [bs]1: 9; rival100: 1; .* and 80 more in the report\./);
  });
});

describe("the table", () => {
  test("shows mean regret and revenue", () => {
    // Ties are drawn by lot, so ann keeps 3 by bidding 4, and 5 by bidding 5.
    expect(rowOf(first)).toMatchObject({ dsic: "✗", regret: "5", revenue: "10", ratio: "1" });
    expect(rowOf(second)).toMatchObject({ dsic: "✓", regret: "0", revenue: "4" });
  });

  test("names the claim behind a regret that is not that of dsic, and has no column for none", async () => {
    expect(rowOf(await run(duel("first-price", { check: ["bic"] }))).regret).toBe("5 (bic)");
    expect(textOf(await run(duel("first-price", { check: ["wbb"] })))).not.toContain("regret");
  });

  test("marks revenue at a baseline, and never marks truthful revenue", async () => {
    const result = await run(
      auction("first-price", 2, 8, {
        baseline: { b: { name: "linear", slope: 0.25 } },
        check: ["equilibrium"],
      }),
    );
    expect(rowOf(result).revenue).toBe("2*");
    expect(proseOf(result)).toContain(
      "At the baseline, which is not an equilibrium: revenue 2, against 8 if all are truthful",
    );
    const older = { ...result, atBaseline: undefined };
    expect(rowOf(older).revenue).toBe("8");
    expect(textOf(older)).not.toMatch(/\*|At the baseline/);
  });

  test("says that a solver did not converge, even if its result was not checked", () => {
    const result = { ...first, atBaseline: first.welfare, solver: { converged: false, gain: 0.5 } };
    expect(proseOf(result)).toContain(
      "The solver did not converge: a type still gains 0.5. At the solved baseline, which was not checked to be an equilibrium",
    );
  });

  test("has a legend for every column", () => {
    for (const heading of Object.keys(rowOf(first)).slice(1))
      expect(textOf(first)).toMatch(new RegExp(`^${heading} +\\w+`, "m"));
  });
});

test.each([
  ["x", 1],
  ["x ", 1],
  ["競", 2],
])("everything fits 100 columns with 30 claims and long names of %j", (letter, width) => {
  const long = letter.repeat(150);
  const own = Array.from({ length: 30 }, (_, at) => [
    `./${at > 0 ? "claim" : long}${at}.ts`,
    first.claims.sbb,
  ]);
  const result = {
    ...first,
    name: long,
    mechanism: { ...first.mechanism, name: long },
    claims: { ...first.claims, ...Object.fromEntries(own) },
  };
  const lines = resultLines(Array(8).fill(result));
  expect(widthOf(letter.trim())).toBe(width);
  expect(lines.filter((line) => widthOf(line) > 100)).toEqual([]);
  const headings = lines.filter((line) => line.startsWith("scenario ")).join(" ");
  expect(headings.match(/claim\d+/g)).toHaveLength(29);
});

describe("the summary by mechanism", () => {
  const withVerdict = (verdict) => ({ ...second, claims: { dsic: { verdict, summary: "" } } });

  test("closes only a long run", () => {
    expect(textOf(...Array(7).fill(first))).not.toContain("By mechanism");
  });

  test("tells each claim by its worst verdict, and of how many scenarios", () => {
    const mended = { ...first, claims: { ...first.claims, bic: { verdict: "proved", summary: "" } } };
    const text = proseOf(first, first, mended, second, second, second, second, withVerdict("supported"));
    expect(text).toContain(
      "second-price 5 scenarios. Supported: dsic. Proved: wbb (checked in 4). first-price",
    );
    expect(text).toMatch(
      /first-price 3 scenarios\. Violated: dsic, bic in 2 of 3, sbb\. In .*, ann can gain by/,
    );
  });

  test("does not pass a claim that one scenario left open", () => {
    expect(proseOf(...Array(7).fill(withVerdict("proved")), withVerdict("inconclusive"))).toContain(
      "8 scenarios. Inconclusive: dsic in 1 of 8.",
    );
  });
});

test("the README's auction prints what the README shows", async () => {
  const block = (language) =>
    read(CHECKOUT, "README.md").match(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "ms"))[1];
  const folder = folderWith({ "auction.mjs": block("js"), "auction.yaml": block("yaml") });
  expect(textOf(await analyseFile(join(folder, "auction.yaml")))).toContain(block("text"));
});
