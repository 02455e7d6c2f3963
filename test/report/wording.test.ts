import fc from "fast-check";
import { expect, test } from "vitest";
import { allOf, anyOf, grouped } from "../../src/common/wording.ts";

test("whole numbers are grouped as Intl groups them", () => {
  fc.assert(
    fc.property(fc.oneof(fc.nat(20_000), fc.maxSafeNat()), (whole) => {
      expect(grouped(whole)).toBe(whole.toLocaleString("en-US"));
    }),
  );
});

test("lists are joined as Intl joins them", () => {
  for (const length of [0, 1, 2, 3, 4]) {
    const words = ["a", "b", "c", "d"].slice(0, length);
    expect(allOf(words)).toBe(new Intl.ListFormat("en-GB").format(words));
    expect(anyOf(words)).toBe(new Intl.ListFormat("en-GB", { type: "disjunction" }).format(words));
  }
});
