import { expect, it } from "vitest";
import { nearest } from "../../src/common/spelling.ts";
import { CLAIMS } from "../../src/play/claims.ts";

it.each([
  ["disc", "dsic"],
  ["DSIC", "dsic"],
  ["ex-post", "ex-post-ir"],
  ["ir", "ex-post-ir"],
  ["truthful", undefined],
])("takes %s for %s", (typed, meant) => {
  expect(nearest(typed, CLAIMS)).toBe(meant);
});
