import fc from "fast-check";
import { expect, test } from "vitest";
import { intersection, union, without } from "../../src/market/bundle.ts";

const ITEMS = [0, 1, 2, 3, 4, 5, 6, 7];

test("unions, intersections and differences are those of sets, and no later one changes an earlier", () => {
  const property = fc.property(fc.subarray(ITEMS), fc.subarray(ITEMS), (first, second) => {
    const where = (keeps) => ITEMS.filter((item) => keeps(first.includes(item), second.includes(item)));
    expect([union(first, second), intersection(first, second), without(first, second)]).toEqual([
      where((one, other) => one || other),
      where((one, other) => one && other),
      where((one, other) => one && !other),
    ]);
  });
  fc.assert(property, { numRuns: 500 });
});
