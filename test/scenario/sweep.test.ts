import { expect, test } from "vitest";
import { InputError } from "../../src/common/errors.ts";
import { load, refusal, shorten, withKeys } from "./support.ts";

const sweep = (values, mechanism = "vcg", count = "$n") => `mechanism: ${mechanism}
description: costs $n
buyers: [{id: b, count: ${count}, prior: {value: 1}}]
sellers: [{id: s, count: ${count}, prior: {value: 1}}]
sweep:
  parameter: n
  values:
${values.map((value) => `    - ${value}\n`).join("")}`;

test("each value makes a scenario", () => {
  const points = load(sweep([1, 3])).map(({ scenario }) => scenario);
  expect(points.map(({ name, market }) => [name, market.agents.length])).toEqual([
    ["s (n = 1)", 2],
    ["s (n = 3)", 6],
  ]);
  expect(points[1]).toMatchObject({
    description: "costs $n",
    sweep: { name: "s", parameter: "n", value: 3 },
  });
});

test("a value may be a mechanism with options, and later errors point into it", () => {
  const points = load(sweep(["mcafee", "name: k-double\n      k: 0.3"], "$n", 2));
  expect(points.map(({ scenario }) => scenario.sweep.value)).toEqual(["mcafee", "k-double, k: 0.3"]);
  expect(points[1].scenario.mechanism).toEqual({ name: "k-double", options: { k: 0.3 } });
  const error = points[1].explain(new InputError("Wrong.", ["mechanism", "k"]));
  expect(shorten(error.message)).toBe("s.yaml:10: Wrong. (n = k-double, k: 0.3)");
});

test("an option may be swept", () => {
  const points = load(sweep(["0.50", 1], "{name: k-double, k: $n}", 2));
  expect(points.map(({ scenario }) => scenario.mechanism.options.k)).toEqual([0.5, 1]);
});

test.each([
  [sweep([1, 0]), /^s.yaml:9: "count" must be .* \(n = 0\)$/],
  [sweep([1, 2, 1]), /^s.yaml:10: .* 1 twice/],
  [sweep([1], "vcg", 2), /^s.yaml:6: The sweep changes nothing/],
  [sweep([1], "vcg", "$nn"), /Did you mean "nn"/],
  [sweep([...Array(201).keys()]), /the limit is 200/],
  [withKeys("markets: $n"), /^s.yaml:6: "markets" must be/],
])("a faulty sweep is refused: %#", (text, message) => expect(refusal(text)).toMatch(message));
