import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/common/errors.ts";
import { loadScenarios, parseScenario } from "../../src/scenario/load.ts";
import {
  folderWith,
  lawOf,
  load,
  messageFrom,
  read,
  SAMPLE,
  shorten,
  withKeys,
  withPrior,
} from "./support.ts";

test("a file becomes plain data", () => {
  const numbers = [{ kind: "uniform", low: 0, high: 40 }, 5, 30];
  const buyer = {
    role: "buyer",
    items: [],
    group: "buyer",
    prior: [{ chance: 1, kind: "xos", bundles: [[0, 1], [2]], numbers }],
  };
  const mill = (chance, b) => ({ chance, kind: "additive", bundles: [[0, 1]], numbers: [0, b] });
  expect(read(SAMPLE)).toStrictEqual({
    name: "café",
    description: "Two sellers, 5 € each.",
    file: "s.yaml",
    mechanism: { name: "m1-supply", options: { prices: { a: 21, b: 20 } } },
    market: {
      kind: "two-sided",
      items: ["a", "b", "c"],
      agents: [
        { id: "buyer1", ...buyer },
        { id: "buyer2", ...buyer },
        { id: "mill", role: "seller", items: [0, 1], group: "mill", prior: [mill(0.75, 0), mill(0.25, 12)] },
        {
          id: "c",
          role: "seller",
          items: [2],
          group: "c",
          prior: [{ chance: 1, kind: "value", bundles: [[2]], numbers: [1234.5] }],
        },
      ],
    },
    check: ["dsic", "bic"],
    expect: { dsic: "violated" },
    strategies: [
      { name: "shift", options: {} },
      { name: "scale", options: { factors: [0.5, 0.9] } },
    ],
  });
});

test.each([
  ["{uniform: [3, 3]}", 3],
  ["{normal: {mean: 2, sd: 0}}", 2],
  ["{normal: {mean: -1, sd: 2}}", { kind: "normal", mean: -1, sd: 2 }],
  ["{lognormal: {mu: -1, sigma: 2}}", { kind: "lognormal", mu: -1, sigma: 2 }],
  ["{exponential: {mean: 4}}", { kind: "exponential", mean: 4 }],
  ["{discrete: {values: [9, 2, 9, 9]}}", { kind: "discrete", values: [2, 9], chances: [0.25, 0.75] }],
  [
    "{discrete: {values: [9, 5, 2], p: [1/4, 0, 75%]}}",
    { kind: "discrete", values: [2, 9], chances: [0.75, 0.25] },
  ],
  [
    "{discrete: {values: [1, 2], p: [0.4999999999, 0.4999999999]}}",
    { kind: "discrete", values: [1, 2], chances: [0.5, 0.5] },
  ],
])("the distribution %s", (written, law) => {
  expect(lawOf(read(withPrior(`{value: ${written}}`)))).toEqual(law);
});

test.each([
  ["{unitDemand: {b: 1, a: 2}}", { kind: "unitDemand", bundles: [[0], [1]], numbers: [2, 1] }],
  ["{xor: [{items: [b, a], value: 7}]}", { kind: "xor", bundles: [[0, 1]], numbers: [7] }],
  ["{types: [{p: 0, value: 1}, {p: 1, value: 2}]}", { kind: "value", bundles: [], numbers: [2] }],
])("the prior %s", (written, component) => {
  expect(read(withPrior(written)).market.agents[0].prior).toEqual([{ chance: 1, ...component }]);
});

describe("names", () => {
  test("numbers keep their spelling and their order", () => {
    const { market } = read(
      "mechanism: vcg\nitems: [10, 2, 007, 1.10]\nbuyers: [{id: 01, prior: {additive: {1.10: 4, 2: 2, 007: 3, 10: 1}}}]",
    );
    expect(market.items).toEqual(["10", "2", "007", "1.10"]);
    expect(market.agents[0]).toMatchObject({ id: "01", prior: [{ numbers: [1, 2, 3, 4] }] });
  });

  test.each(["s.yaml", "s.json"])("__proto__ and constructor are just names in %s", (file) => {
    const text = `{"mechanism": {"name": "m-add", "prices": {"__proto__": 3}, "__proto__": {"x": 1}},
      "buyers": [{"id": "constructor", "prior": {"additive": {"__proto__": 5}}}],
      "sellers": [{"id": "__proto__", "prior": {"value": 1}}], "baseline": {"__proto__": "scale"}}`;
    const { mechanism, market, baseline } = read(text, {}, file);
    expect(JSON.stringify(mechanism.options)).toBe('{"prices":{"__proto__":3},"__proto__":{"x":1}}');
    expect(market.agents[0].prior[0]).toMatchObject({ bundles: [[0]], numbers: [5] });
    expect(baseline[0].agents).toEqual([1]);
  });

  test("counted sellers own an item each, and are numbered even when alone", () => {
    const { market } = read(
      "mechanism: vcg\nbuyers: [{id: b, count: 1, prior: {value: 1}}]\nsellers: [{id: c, count: 2, prior: {value: 1}}]",
    );
    expect(market.items).toEqual(["c1", "c2"]);
    expect(market.agents.map(({ id, items, prior }) => [id, items, prior[0].bundles])).toEqual([
      ["b1", [], []],
      ["c1", [0], [[0]]],
      ["c2", [1], [[1]]],
    ]);
  });
});

test("a trader may own nothing and value anything", () => {
  const { market } = read(
    "mechanism: m-bd\ntraders: [{id: o, items: [a], prior: {value: 1}}, {id: x, prior: {additive: {a: 2}}}]",
  );
  expect(market).toMatchObject({
    kind: "exchange",
    agents: [{ items: [0], prior: [{ bundles: [] }] }, { items: [] }],
  });
});

test("settings", () => {
  const more =
    "alpha: 5%\nepsilon: 0.1\nmarkets: 1e3\nlearning: true\nbaseline: {mill: a, buyer: b}\nformatVersion: 1\n$schema: x";
  expect(read(SAMPLE + more)).toMatchObject({
    alpha: 0.05,
    epsilon: 0.1,
    markets: 1000,
    learning: { rounds: 4000 },
    baseline: [
      { agents: [2], strategy: { name: "a" } },
      { agents: [0, 1], strategy: { name: "b" } },
    ],
  });
  expect(read(withKeys("learning: false"))).not.toHaveProperty("learning");
  expect(read(withKeys("strategies: []")).strategies).toEqual([]);
  expect(read(withKeys("baseline: {ann: a}\nexpect: {equilibrium: holds}")).expect).toEqual({
    equilibrium: "holds",
  });
});

describe("objects", () => {
  const market = { items: ["a"], buyers: [{ id: "b", prior: { value: 1 } }] };
  const mechanismOf = (mechanism) =>
    parseScenario({ ...market, mechanism }, "/home/ann")[0].scenario.mechanism;

  test("code is named without the machine's folders", () => {
    expect(mechanismOf("/home/ann/code/Mine.ts").name).toBe("./code/Mine.ts");
    expect(mechanismOf(".\\Mine.ts").name).toBe("./Mine.ts");
    expect(mechanismOf({ command: ["python3", "a.py", 2], k: 1 })).toEqual({
      name: "command",
      options: { command: ["python3", "a.py", "2"], k: 1 },
    });
  });

  test("errors name the key", () => {
    expect(messageFrom(() => mechanismOf({ name: "x", k: [() => 1] }))).toMatch(
      /^mechanism.k\[0\]: .*not a JavaScript function/,
    );
    const circular = { name: "x" };
    circular.k = circular;
    expect(messageFrom(() => mechanismOf(circular))).toContain("too many levels of nesting");
  });
});

test.each([
  [["mechanism"], 3],
  [["mechanism", "prices", "z"], 3],
  [["strategies", 1, "factors", 1], 25],
  [["strategies", 0, "factors"], 21],
  [["baseline", 0, "factor"], 29],
  [["baseline", 1], 30],
  [["expect", "approximation"], 19],
])("a later error at %j is on line %i", (path, line) => {
  const [{ explain }] = load(`${SAMPLE}baseline:\n  buyer:\n    name: scale\n    factor: 2\n  mill: shift\n`);
  expect(shorten(explain(new InputError("Wrong.", path)).message)).toBe(`s.yaml:${line}: Wrong.`);
});

describe("folders", () => {
  const text = withKeys("");

  test("give their own scenario files, by code point", () => {
    const skipped = [
      "package.json",
      "tsconfig.json",
      "results.json",
      "baseline.json",
      "a.schema.json",
      ".a.yaml",
      "a.txt",
      "in.yaml/a.yaml",
    ];
    const names = ["10.yml", "9.YAML", "Z.yaml", "a.yaml", "\ufb01.yaml", "😀.yaml"];
    const folder = folderWith(
      Object.fromEntries([...skipped, ...names.toReversed()].map((name) => [name, text])),
    );
    const loaded = loadScenarios([folder, join(folder, "a.yaml")]);
    expect(loaded.map(({ scenario }) => scenario.name)).toEqual(["10", "9", "Z", "a", "\ufb01", "😀"]);
    expect(loaded[0].folder).toBe(folder);
  });

  test("a missing path, an empty folder and a shared name are refused", () => {
    const folder = folderWith({ "first.yaml": text, "second.yaml": withKeys("name: first") });
    expect(messageFrom(() => loadScenarios([join(folder, "frist.yaml")]))).toBe(
      'frist.yaml: No such file or folder. Did you mean "first.yaml"?',
    );
    expect(messageFrom(() => loadScenarios([folderWith({})]))).toContain("no scenario files");
    expect(messageFrom(() => loadScenarios([folder]))).toBe(
      'second.yaml:6: first.yaml also has a scenario called "first". Rename one.',
    );
  });
});
