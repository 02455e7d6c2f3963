import fc from "fast-check";
import { expect, test } from "vitest";
import { buildMarket } from "../../src/market/market.ts";
import { read, refusal, withPrior } from "./support.ts";

const DRAWS =
  "    draws: {x: {discrete: {values: [1, 2, 4]}}, y: {discrete: {values: [0, 3]}}, u: {uniform: [0, 1]}}";
const scenario = (formula) => withPrior(`{value: "${formula}"}`, DRAWS);

test.each([
  ["x - 2", "is negative when x is 1"],
  ["u * (u - 0.01)", "is negative when u is 0.00"],
  ["x / y", "divides by zero when x is 1 and y is 0"],
  ["1 / ((u - 0.3) * (u - 0.3))", "divides by zero"],
  ["2 * xx", 'There is no draw "xx"'],
  ["x ** 2", "the operator **"],
  ["sqrt(x)", "It calls sqrt"],
  ["process.exit(1)", "A formula has draws, numbers"],
  ["2 x", "An operator is missing"],
  ["(x + 1", "Unclosed ("],
  ["min(x)", "two amounts or more"],
  ["x * 1e99 * 1e99", "can pass the limit"],
])("%s is refused at its line", (formula, cause) => {
  const message = refusal(scenario(formula));
  expect(message).toMatch(/^s\.yaml:5: The formula /);
  expect(message).toContain(cause);
});

test.each(["u - u * u", "x - x * u", "1 / (x - 3) + 1", "max(0, x - y)"])("%s is sound", (formula) => {
  expect(read(scenario(formula)).market.agents[0].prior[0].numbers).toEqual([
    { kind: "formula", text: formula },
  ]);
});

test("a comma that YAML has cut a formula at is named", () => {
  expect(refusal(withPrior("{value: max(x, y)}", DRAWS))).toContain("quote a formula");
});

/** Its text, and its value worked out apart. */
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(["x", ({ x }) => x], ["y", ({ y }) => y], ["2", () => 2], ["0.5", () => 0.5]),
    fc
      .tuple(fc.constantFrom("+", "-", "*", "min", "max"), tie("tree"), tie("tree"))
      .map(([operator, [left, first], [right, second]]) => [
        operator.length > 1 ? `${operator}(${left}, ${right})` : `(${left} ${operator} ${right})`,
        (draws) => {
          const [a, b] = [first(draws), second(draws)];
          return { "+": a + b, "-": a - b, "*": a * b, min: Math.min(a, b), max: Math.max(a, b) }[operator];
        },
      ]),
  ),
}));

test("a formula is refused just when some draws make it negative, and otherwise has their mean", () => {
  const points = [1, 2, 4].flatMap((x) => [0, 3].map((y) => ({ x, y })));
  const seen = new Set();
  const property = fc.property(tree, ([text, valueAt]) => {
    const values = points.map(valueAt);
    const negative = Math.min(...values) < 0;
    seen.add(negative);
    if (negative) return void expect(refusal(scenario(text))).toContain("is negative");
    const { prior } = buildMarket(read(scenario(text)).market).agents[0];
    expect(prior.mean(0)).toBeCloseTo(values.reduce((sum, value) => sum + value) / 6, 9);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
  expect(seen.size).toBe(2);
});

test("a draw that no value depends on brings a warning", () => {
  expect(read(scenario("x + u")).warnings).toEqual(['No value depends on the draw "y" of ann.']);
  expect(read(scenario("x + u * y")).warnings).toBeUndefined();
});
