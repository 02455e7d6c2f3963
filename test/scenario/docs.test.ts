import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LIMITS } from "../../src/scenario/limits.ts";
import { load } from "./support.ts";

const page = readFileSync(new URL("../../docs/scenarios.md", import.meta.url), "utf8");

test("the reference's examples load", () => {
  const examples = [...page.matchAll(/```yaml\n(.*?)```/gs)];
  expect(examples.map(([, text]) => load(text).length)).toEqual([1, 1, 1, 4, 3]);
});

test.each(Object.entries(LIMITS))("the reference gives the limit on %s", (name, limit) => {
  const figure = name.endsWith("Bytes") ? `${limit / 2 ** 20} MB` : limit.toLocaleString("en-US");
  expect(page).toContain(`| ${limit > 1e20 ? String(limit).replace("+", "") : figure} `);
});
