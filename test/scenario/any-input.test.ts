// Whatever the readers are given, they return a sound market or one InputError.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { buildMarket } from "../../src/market/market.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { loadScenarios, parseScenario } from "../../src/scenario/load.ts";
import { folderWith, IN_UNITS, SAMPLE, withPrior } from "./support.ts";

const ascends = (list) => list.every((entry, i) => i === 0 || list[i - 1] < entry);

function expectChances(chances) {
  expect(Math.min(...chances)).toBeGreaterThan(0);
  expect(chances.reduce((sum, chance) => sum + chance)).toBeCloseTo(1, 12);
}

function expectSound(scenario) {
  expect(JSON.parse(JSON.stringify(scenario))).toStrictEqual(scenario);
  const { items, agents, kind, supply } = scenario.market;
  expect(new Set(items).size).toBe(items.length);
  expect(new Set(agents.map(({ id }) => id)).size).toBe(agents.length);
  const owned = agents.flatMap((agent) => agent.items).sort((a, b) => a - b);
  expect(supply ? [...new Set(owned)] : owned).toEqual(kind === "one-sided" ? [] : [...items.keys()]);
  for (const [item, count] of (kind === "one-sided" ? [] : (supply ?? [])).entries())
    expect(agents.reduce((sum, own) => sum + (own.units?.[own.items.indexOf(item)] ?? 0), 0)).toBe(count);
  for (const { prior } of buildMarket(scenario.market).agents.slice(-5))
    expect(prior.draw(randomStream(1)).numbers.every((amount) => amount >= 0 && amount < Infinity)).toBe(
      true,
    );
  for (const agent of agents.slice(-5)) {
    expectChances(agent.prior.map(({ chance }) => chance));
    const scope = agent.role === "seller" ? agent.items : [...items.keys()];
    for (const { kind, bundles, numbers } of agent.prior) {
      expect(numbers).toHaveLength({ value: 1, xor: bundles.length }[kind] ?? bundles.flat().length);
      expect(bundles.every(ascends) && bundles.flat().every((item) => scope.includes(item))).toBe(true);
      for (const law of numbers.filter(({ kind }) => kind !== "formula" && kind !== "logged")) {
        const values = law.values ?? (law.kind === "uniform" ? [law.low, law.high] : [law.mean ?? law]);
        expect(ascends(values) && values[0] >= 0).toBe(true);
        if (law.chances) expectChances(law.chances);
      }
    }
  }
}

function holdsFor(inputs, load, message) {
  const seen = { accepted: 0, refused: 0 };
  const property = fc.property(inputs, (input) => {
    let loaded = [];
    try {
      loaded = load(input);
      seen.accepted++;
    } catch (error) {
      expect(error.name, error.stack).toBe("InputError");
      expect(error.message).toMatch(message);
      seen.refused++;
    }
    for (const { scenario } of loaded) expectSound(scenario);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
  expect(Math.min(seen.accepted, seen.refused)).toBeGreaterThan(0);
}

const marks = [
  ..."[]{}:,;-#&*!|>'\"%\n\t .0179e\\/?",
  "__proto__",
  "<<: ",
  "&a ",
  "*a",
  "!!set ",
  "$n",
  "1e999",
  "---\n",
  "null",
];
const scrap = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom(...marks).map((mark) => Buffer.from(mark)) },
  fc.uint8Array(),
);

function damaged(text) {
  const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(3), scrap), { minLength: 1, maxLength: 3 });
  const apply = (bytes, [at, cut, added]) =>
    Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]);
  return fc.noBias(edits).map((all) => all.reduce(apply, Buffer.from(text)));
}

const SWEPT = `${SAMPLE.replace("count: 2", "count: $n")}sweep: {parameter: n, values: [1, 2]}\nbaseline: {c: scale}\n`;

test.each([
  ["s.yaml", SWEPT, {}],
  ["s.json", JSON.stringify(parse(SWEPT), null, 2), {}],
  ["s.yaml", IN_UNITS, {}],
  [
    "log.csv",
    'sale,bid\n1,12.5\n"a, b",7\n1,$30\n',
    { "s.yaml": "mechanism: vcg\nitems: [lot]\nlog: {file: log.csv, auction: sale, value: bid}" },
  ],
  [
    "b.csv",
    'Bids\nwho,bid\nAnn,12.5\n"Bo, B",7\nCy,$30\n',
    { "s.yaml": withPrior("{value: {empirical: {file: b.csv, column: bid}}}") },
  ],
  [
    "c.txt",
    "% bids\ngoods 2\nbids 3\ndummy 1\n0 5.5 1 0 2 #\n1 4 1 2 #\n2 3 0 #\n",
    { "s.yaml": "mechanism: vcg\ncats: c.txt" },
  ],
])("a damaged %s", (name, text, others) => {
  const folder = folderWith(others);
  const load = (bytes) => {
    writeFileSync(join(folder, name), bytes);
    return loadScenarios([folder]);
  };
  holdsFor(damaged(text), load, /s\.(yaml|json)(:[1-9]\d*)?: \S/);
});

function slotsOf(node) {
  return Object.entries(node).flatMap(([key, child]) => [
    [node, key],
    ...(typeof child === "object" ? slotsOf(child) : []),
  ]);
}

test.each([SWEPT, IN_UNITS])("an object with anything in any place: %#", (text) => {
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withNullPrototype: true,
    withSparseArray: true,
    maxDepth: 2,
  });
  const load = ([slot, value]) => {
    const document = parse(text);
    const [parent, key] = slotsOf(document)[slot];
    parent[key] = value;
    return parseScenario(document);
  };
  holdsFor(
    fc.tuple(fc.noBias(fc.nat(slotsOf(parse(text)).length - 1)), anything),
    load,
    /\.( \(n = .*\))?$|\?/s,
  );
});
