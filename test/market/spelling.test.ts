import { expect, it } from "vitest";
import { CLAIMS } from "../../src/claims/index.ts";
import { nearest } from "../../src/common/spelling.ts";

it.each([
  ["disc", "dsic"],
  ["DSIC", "dsic"],
  ["ex-post", "ex-post-ir"],
  ["ir", "ex-post-ir"],
  ["truthful", undefined],
])("takes %s for %s", (typed, meant) => {
  expect(nearest(typed, CLAIMS)).toBe(meant);
});
