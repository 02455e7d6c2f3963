import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { z } from "zod";
import { scenarioJsonSchema } from "../../src/scenario/json-schema.ts";
import { IN_UNITS, SAMPLE } from "./support.ts";

const published = readFileSync(new URL("../../scenario.schema.json", import.meta.url), "utf8");
const schema = z.fromJSONSchema(JSON.parse(published));

test("scenario.schema.json is current", () => {
  expect(JSON.parse(published), "Run npx tsx scripts/write-schema.ts").toEqual(
    JSON.parse(scenarioJsonSchema()),
  );
});

test.each([
  ["count: 2", "count: 2", true],
  ["count: 2", "count: $n", true],
  ["0.25", "1/4", true],
  ["a: 21", "a: 2/3", true],
  ["- 0.9", "- 90%", true],
  ["id: c", "id: 7", true],
  ["count: 2", "cuont: 2", false],
  ["count: 2", "count: many", false],
  ["uniform", "unifrom", false],
  ["b: 12", "b: -12", false],
  ["bic]", "bci]", false],
  ["mechanism:", "#", false],
])("with %j written as %j, an editor finds it valid: %s", (before, after, valid) => {
  expect(schema.safeParse(parse(SAMPLE.replace(before, after))).success).toBe(valid);
});

test.each([
  ["mwh: 5", "mwh: 5", true],
  ["mwh: 5", "mwh: $n", true],
  ["mwh: 5", "mwh: 0.5", false],
  ["[100, 90 * season]", "100", false],
  ["strategic: false", "strategic: 3", false],
  ["fair.ts: violated", "fair.ts: broken", false],
  ["./fair.ts]", "fair]", false],
])("with units, and %j written as %j, an editor finds it valid: %s", (before, after, valid) => {
  expect(schema.safeParse(parse(IN_UNITS.replace(before, after))).success).toBe(valid);
});
