import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { entryOf } from "../../src/regression/baseline.ts";
import { baselineText, readBaselineFile } from "../../src/regression/baseline-file.ts";
import { compareClaims } from "../../src/regression/claims.ts";
import { junitOf } from "../../src/regression/junit.ts";
import { markdownOf } from "../../src/regression/markdown.ts";
import { parseScenario } from "../../src/scenario/load.ts";
import { blocksOf, folderWith } from "../support/files.ts";
import { duel } from "../support/scenarios.ts";

function resultWith(dsic, scale = 1, name = "s") {
  const [{ scenario }] = parseScenario(duel("vcg", { buyers: [{ id: "ann", prior: { value: scale } }] }));
  return {
    name,
    method: "exact",
    scenario,
    claims: dsic ? { dsic: { verdict: "violated", summary: "", ...dsic } } : {},
  };
}

function moved(before, after, scale = 1) {
  const [old, now] = [before, after].map((dsic) => resultWith(dsic, scale));
  const [{ status, text }] = compareClaims(entryOf(old, ""), entryOf(now, ""), now);
  return status === "changed" && text;
}

const exact = (mean, max = mean, agent = "ann") => ({ agents: { [agent]: { mean, max } } });
const sampled = (low, high, max = 1) => ({
  agents: { ann: { mean: (low + high) / 2, max, interval: [low, high] } },
});
const readText = (text) => readBaselineFile(join(folderWith({ "b.json": text }), "b.json"));

describe("what counts as a change", () => {
  test.each([1e-9, 1, 1e12])("exact regret, at scale %d", (scale) => {
    const third = scale / 3;
    expect(moved(exact(third), exact(third + 1e-11 * scale), scale)).toBe(false);
    expect(moved(exact(third), exact(third / 2), scale)).toBe(false);
    expect(moved(exact(third), exact(third + 1e-9 * scale), scale)).toMatch(
      /ann's mean from (\S+) to (?!\1\.\s)/,
    );
    expect(moved(exact(third), exact(third, scale), scale)).toMatch(/ann's largest/);
  });

  test("sampled regret rises only when the intervals part", () => {
    expect(moved(sampled(0.1, 0.2), sampled(0.19, 0.4, 9))).toBe(false);
    expect(moved(sampled(0.1, 0.2), sampled(0.22, 0.4))).toContain(
      "from 0.15 [0.1, 0.2] to 0.31 [0.22, 0.4]",
    );
    expect(moved(exact(0.2), sampled(0.1, 0.5))).toBe(false);
    expect(moved(sampled(0.1, 0.2), exact(0.3))).toContain("rose");
  });

  test("verdicts, claims, expectations and agents", () => {
    expect(moved({}, { verdict: "proved" })).toContain("was violated and is now proved");
    expect(moved({}, undefined)).toContain("no longer checked");
    expect(moved(undefined, {})).toContain("does not have it");
    expect(moved({ met: true }, { met: false })).toContain("no longer as expected");
    expect(moved({ met: false }, { met: false })).toBe(false);
    expect(moved(exact(0.5), exact(0.5, 0.5, "__proto__"))).toBe(false);
    expect(moved({}, exact(0.5, 0.5, "__proto__"))).toContain("__proto__'s mean from 0 to 0.5");
  });
});

describe("the baseline file", () => {
  test("is laid out as documented", () => {
    const [text] = blocksOf("regression.md", "json");
    expect(baselineText(readText(`\ufeff${text.replaceAll("\n", "\r\n")}`))).toBe(text);
  });

  test("keeps any name, in order", () => {
    const entries = ['z\n"', "__proto__"].map((name) => entryOf(resultWith(sampled(0, 1), 1, name), "f"));
    expect(readText(baselineText(entries))).toEqual(entries.toReversed());
  });

  const entry = { name: "a", file: "a", method: "exact", claims: [] };
  test.each([
    ["", /not valid JSON/],
    ["<<<<<<< HEAD\n{}", /merge conflict/],
    [{ formatVersion: 1, scenarios: [] }, /not a baseline/],
    [{ baselineVersion: 2 }, /format is 2/],
    [{ baselineVersion: 1, scenarios: [{ ...entry, method: 1 }] }, /scenarios.0.method/],
    [{ baselineVersion: 1, scenarios: [entry, entry] }, /"a" twice/],
  ])("refuses %j", (text, message) => expect(() => readText(text)).toThrow(message));
});

test("JUnit XML has only attributes that Jenkins allows, and counts skipped cases by suite", () => {
  const cases = ["same", "changed", "failed", "skipped"].map((status) => ({
    scenario: "s",
    subject: status,
    status,
    text: "Why.",
  }));
  const tags = new Set(
    junitOf(cases)
      .replace(/<testcase .*?>/g, (tag) => tag.replace(/=".*?"/g, ""))
      .match(/<\w.*?>/g),
  );
  expect([...tags]).toEqual([
    '<testsuites name="deviations" tests="4" failures="1" errors="1">',
    '<testsuite name="s" tests="4" failures="1" errors="1" skipped="1">',
    "<testcase classname name>",
    "<system-out>",
    '<failure message="Why.">',
    '<error message="Why.">',
    '<skipped message="Why.">',
  ]);
});

describe("users' text stays text", () => {
  const changed = (scenario) => [{ scenario, subject: "dsic", status: "changed", text: "Moved." }];

  test("in XML", () => {
    expect(junitOf(changed('<a b="&">\x01\ud800😀\n'))).toContain(
      'classname="&#60;a b=&#34;&#38;&#34;&#62;\ufffd\ufffd😀&#10;"',
    );
  });

  test("in Markdown", () => {
    expect(markdownOf(changed("<b>|*x*\n[a](b) @ann `@bo`|"))).toContain(
      "| \\<b\\>\\|\\*x\\* \\[a\\](b) `@ann` &#96;`@bo`&#96;&#124; | dsic |",
    );
  });
});
