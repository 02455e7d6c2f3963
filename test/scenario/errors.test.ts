import { describe, expect, test } from "vitest";
import { parseScenario } from "../../src/scenario/load.ts";
import { IN_UNITS, messageFrom, read, refusal, SAMPLE, withKeys, withPrior } from "./support.ts";

function expectRefusal(message, line, cause) {
  expect(message).toMatch(new RegExp(`^s\\.(yaml|json):${line}: [^\\n]+$`));
  expect(message).toContain(cause);
}

test.each([
  ["mechanism:", "mechansim:", 3, 'Unknown key "mechansim". Did you mean "mechanism"?'],
  ["{name: m1", "{nmae: m1", 3, 'Did you mean "name"?'],
  ["a: 21", "a: .nan", 3, "finite number"],
  ["count: 2", "__proto__: 2", 6, 'Unknown key "__proto__"'],
  ["count: 2", "count: 2.5", 6, '"count" must be a whole number, 1 or more, not 2.5.'],
  ["count: 2", "count: 2\n    count: 3", 7, 'The key "count" is repeated.'],
  ["count: 2", "count: 2\n    Count: 3", 7, 'The key "count" is repeated.'],
  ["    count: 2", "\tcount: 2", 6, "has a tab"],
  ["uniform", "unifrom", 7, 'Did you mean "uniform"?'],
  ["{c: 30}", "{cc: 30}", 7, 'Unknown item "cc". Did you mean "c"?'],
  ["{c: 30}", "{c: 30, C: 1}", 7, "listed twice"],
  ["{c: 30}", "{c: 30,5}", 7, "write 1.5 for 1,5"],
  ["{c: 30}", "{c:30}", 7, "a space after the colon"],
  ["items: [a, b]", "items: [a, b]\n    count: 2", 11, "several owners"],
  ["items: [a, b]", "items: [a, b, c]", 15, 'has two owners, "mill" and "c"'],
  ["items: [a, b]", "items: a, b", 10, "must be a list"],
  ["items: [a, b]", "items: []", 10, "A seller needs an item"],
  ["p: 0.25", "p: 0.24", 12, "The probabilities sum to 0.99, not 1."],
  ["p: 0.25", "p: 25", 14, "a probability from 0 to 1, not 25"],
  ["b: 12", "c: 12", 14, "values only her own items"],
  ["id: c", "id: buyer2", 15, 'The id "buyer2" is used twice.'],
  ["id: c", "id: buyer", 15, 'The id "buyer" is used twice.'],
  ["1234.5", "-1", 17, "not negative, not -1"],
  ["1234.5", ".inf", 17, "a finite number, not .inf"],
  ["1234.5", "1e200", 17, "at most 1e+100"],
  ["1234.5", "1,234", 17, '"1,234" could mean 1234 or 1.234.'],
  ["1234.5", "", 17, "not empty"],
  ["1234.5", "1\n      additive: {c: 1}", 18, "either value or additive"],
  ["[dsic, bic]", "[]", 18, "at least one entry"],
  ["[dsic, bic]", "[dsic, expost-ir]", 18, 'Did you mean "ex-post-ir"?'],
  ["[dsic, bic]", "[dsic, equilibrium]", 18, "needs a baseline"],
  ["{dsic: violated}", "{wbb: holds}", 19, "wbb, which is not checked"],
  ["{dsic: violated}", "{dsic: violatd}", 19, 'Did you mean "violated"?'],
  ["check:", "items: [z]\ncheck:", 18, "either items or sellers"],
  ["check:", "itemOrder: [c, a]\ncheck:", 18, '"b" is missing from itemOrder'],
  ["check:", "formatVersion: 2\ncheck:", 18, "the only format"],
  ["check:", "baseline: {mil: a}\ncheck:", 18, 'Did you mean "mill"?'],
  ["check:", "baseline: {buyer: a, buyer1: b}\ncheck:", 18, "two baseline strategies"],
  ["check:", "---\ncheck:", 18, "second document"],
])("%j written as %j", (right, wrong, line, cause) => {
  expectRefusal(refusal(SAMPLE.replace(right, wrong)), line, cause);
});

test.each([
  ["", 1, "must be a mapping, not empty"],
  ["items: [a]", 1, '"mechanism" is missing.'],
  ["mechanism: vcg\nitems: [a]\nbuyers: []", 3, "no buyers"],
  ["mechanism: vcg\nbuyers: [{id: b, prior: {value: 1}}]", 1, "no sellers and no items"],
  [withPrior("{}"), 5, "One of value"],
  [withPrior("{value: {uniform: [2, 1]}}"), 5, "2 is above 1"],
  [withPrior("{value: {lognormal: {mu: 500, sigma: 1}}}"), 5, "logarithm"],
  [withPrior("{value: {discrete: {values: [1, 2], p: [1]}}}"), 5, "1 for 2 values"],
  [withPrior("{value: {discrete: {values: [1, 2, 3], p: [0.33, 0.33, 0.33]}}}"), 5, "sum to 0.99"],
  [withKeys("expect: {collusion-proof: holds}"), 6, "not checked"],
  [IN_UNITS.replace("mwh: 5", "mwh: 2.5"), 11, "a whole number"],
  [IN_UNITS.replace("{additive: {mwh: 3}}", "{xos: [{mwh: 3}]}"), 11, "says nothing of a second unit"],
  [IN_UNITS.replace("budget: 300", "budget: -1"), 4, "not negative"],
  [IN_UNITS.replace("{fuel:", "{season: 1, fuel:"), 9, 'has a draw "season" too'],
  [IN_UNITS.replace("{./fair.ts:", "{./fare.ts:"), 13, "not checked"],
  [withKeys("    strategic: false\nlearning: true"), 7, "no strategic agent"],
  [withKeys("log: {file: b.csv, auction: a, value: v}"), 6, "either log or buyers"],
])("%j", (text, line, cause) => expectRefusal(refusal(text), line, cause));

test("JSON errors have lines too", () => {
  expectRefusal(refusal('{\n"name": "a\\":",\n"name": "b"}', {}, "s.json"), 3, "repeated");
  expectRefusal(refusal('{\n"mechanism": "a",\n"markets": 0}', {}, "s.json"), 3, "whole number");
  expectRefusal(refusal('{\n"name": "a"\n"items": []}', {}, "s.json"), 3, "not valid YAML or JSON");
});

describe("limits", () => {
  const levels = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i},`.repeat(9)}]`);

  test.each([
    ["size", "#".repeat(2 ** 24 + 1), "the limit is 16 MB"],
    ["brackets", "[".repeat(1e6), "levels of nesting"],
    ["indentation", "- ".repeat(1e6), "levels of nesting"],
    ["aliases", `a0: &a0 x\n${levels.join("\n")}`, "every alias written out"],
    ["a circular alias", "a: &a [*a]", "needs an anchor that ends before it"],
    ["agents", SAMPLE.replace("count: 2", "count: 1e9"), "too many agents"],
    ["items", SAMPLE.replace("id: c", "id: c\n    count: 10000"), "too many items"],
    [
      "numbers",
      withPrior(`{value: {discrete: {values: [${[...Array(300).keys()]}]}}}`, "    count: 20000"),
      "too many numbers",
    ],
  ])("on %s", (_, text, cause) => expect(refusal(text)).toContain(cause));

  test("leave room for a 1,000 by 1,000 market whose priors are aliases", () => {
    const side = (id) => Array.from({ length: 1000 }, (_, i) => `- {id: ${id}${i}, prior: *p}\n`).join("");
    const { market } = read(
      `mechanism: vcg\nbuyers:\n${side("b").replace("*p", "&p {value: 1}")}sellers:\n${side("s")}`,
    );
    expect([market.agents.length, market.items.length]).toEqual([2000, 1000]);
  });

  test("a great many faults give one message", () => {
    expect(messageFrom(() => parseScenario({ mechanism: "a", items: Array(200_000).fill(null) }))).toBe(
      'items[0]: Entry 1 of "items" must be a name, not empty.',
    );
  });
});
