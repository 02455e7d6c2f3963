import fc from "fast-check";
import { expect, test } from "vitest";
import { parseScenario } from "../../src/scenario/load.ts";
import { writeScenario } from "../../src/scenario/write.ts";
import { IN_UNITS, read, SAMPLE, withKeys } from "./support.ts";

const odd = [
  "__proto__",
  "constructor",
  "10",
  "9",
  "007",
  "true",
  "null",
  "<<",
  "a: b",
  "x, y",
  "#",
  "$n",
  "é",
  "*a",
  "```",
];
const number = fc.double({ min: 0, max: 1e12, noNaN: true });
const amount = fc.oneof(
  number,
  fc.tuple(number, number).map((ends) => ({ uniform: ends.sort((a, b) => a - b) })),
  fc.array(number, { minLength: 1 }).map((values) => ({ discrete: { values } })),
  fc.record({ normal: fc.record({ mean: number, sd: number }) }),
);

function priorOn(items) {
  const some = fc.shuffledSubarray(items, { minLength: 1 });
  const clause = some.chain((names) => fc.record(Object.fromEntries(names.map((name) => [name, amount]))));
  const few = (entry) => fc.array(entry, { minLength: 1, maxLength: 3 });
  const kinds = {
    value: amount,
    additive: clause,
    unitDemand: clause,
    xos: few(clause),
    xor: few(fc.record({ items: some, value: amount })),
  };
  const valuation = fc.oneof(...Object.entries(kinds).map(([kind, body]) => fc.record({ [kind]: body })));
  return few(valuation).map((types) => ({
    types: types.map((type) => ({ p: `1/${types.length}`, ...type })),
  }));
}

const documents = fc.shuffledSubarray(odd, { minLength: 2, maxLength: 4 }).chain((items) => {
  const agent = (id, own, scope) =>
    fc.record({ id: fc.constant(id), items: fc.constant(own), prior: priorOn(scope) });
  const group = fc.record({
    id: fc.constant("b"),
    count: fc.integer({ min: 1, max: 3 }),
    prior: priorOn(items),
  });
  const [first, ...rest] = items;
  const itemOrder = fc.shuffledSubarray(items, { minLength: items.length });
  const common = {
    mechanism: fc.constantFrom("vcg", { name: "./a.ts", k: [1, "2", null] }, { command: ["a", "1"], k: 1 }),
    description: fc.array(fc.constantFrom(...odd, "\n", " ", "\u00a0", "\r")).map((parts) => parts.join("")),
    baseline: fc.constantFrom(undefined, { b: "scale" }, { b1: { name: "scale", factor: 2 } }),
  };
  return fc.oneof(
    fc.record({ ...common, buyers: fc.tuple(group), items: fc.constant(items) }),
    fc.record({
      ...common,
      itemOrder,
      buyers: fc.tuple(group),
      sellers: fc.tuple(agent(first, [first], [first]), agent("s", rest, rest)),
    }),
    fc.record({ ...common, itemOrder, traders: fc.tuple(group, agent(first, items, items)) }),
  );
});

const inUnits = fc.shuffledSubarray(odd, { minLength: 1, maxLength: 3 }).chain((goods) => {
  const byGood = (entry) => fc.record(Object.fromEntries(goods.map((name) => [name, entry])));
  const value = fc.oneof(amount, fc.constantFrom("s * v", "max(s, v)", "v"));
  const stock = byGood(fc.integer({ min: 1, max: 3 }));
  const agent = (id, rest = {}) =>
    fc.record(
      {
        id: fc.constant(id),
        draws: fc.record({ v: fc.oneof(amount, fc.constant("2 * s")) }),
        prior: fc.oneof(
          fc.record({ marginal: byGood(fc.array(value, { minLength: 1, maxLength: 3 })) }),
          fc.record({ additive: byGood(value) }),
        ),
        count: fc.integer({ min: 1, max: 2 }),
        budget: number,
        strategic: fc.boolean(),
        ...rest,
      },
      { requiredKeys: ["id", "draws", "prior", ...Object.keys(rest)] },
    );
  const common = { mechanism: fc.constant("vcg"), draws: fc.constant({ s: { uniform: [1, 2] } }) };
  return fc.oneof(
    fc.record({ ...common, buyers: fc.tuple(agent("b")), items: stock }),
    fc.record({ ...common, buyers: fc.tuple(agent("b")), sellers: fc.tuple(agent("s", { items: stock })) }),
    fc.record({ ...common, traders: fc.tuple(agent("t", { items: stock }), agent("u", { items: stock })) }),
  );
});

test.each([
  ["items", documents],
  ["units and formulas", inUnits],
])("a written scenario of %s reads back the same, and survives JSON", (_, arbitrary) => {
  const property = fc.property(arbitrary, (document) => {
    const { scenario } = parseScenario(document)[0];
    expect(JSON.parse(JSON.stringify(scenario))).toStrictEqual(scenario);
    expect(read(writeScenario(scenario))).toStrictEqual({ ...scenario, file: "s.yaml" });
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("every setting is written", () => {
  const more =
    "  - {id: d, count: 2, prior: {value: 1}}\nalpha: 0.1\nepsilon: 0.2\nmarkets: 5\nlearning: {rounds: 7}\ncheck:";
  for (const scenario of [read(SAMPLE.replace("check:", more)), read(IN_UNITS)])
    expect(read(writeScenario(scenario))).toEqual(scenario);
});

test("a valuation takes one line", () => {
  expect(writeScenario(read(withKeys("")))).toBe(
    "formatVersion: 1\nname: s\nmechanism: vcg\nbuyers:\n  - id: ann\n    prior: {value: 1}\nitems: [a, b]\n",
  );
});

test("members of a group who no longer agree are written one by one", () => {
  const scenario = read(SAMPLE);
  scenario.market.agents[1].prior = [{ chance: 1, kind: "xos", bundles: [], numbers: [] }];
  const [first, second] = read(writeScenario(scenario)).market.agents;
  expect(first).toMatchObject({ id: "buyer1", prior: scenario.market.agents[0].prior });
  expect(second).toMatchObject({ id: "buyer2", prior: [{ kind: "additive", bundles: [[]] }] });
});
