import { expect, test } from "vitest";
import { mAdd } from "../../src/mechanisms/paper/m-add.ts";
import { buyer, posted, seller, WITHHOLDING, welfare } from "./posted.ts";

const CORRELATED = {
  buyers: [buyer({ xos: [{ a: 10, b: 10 }] })],
  sellers: [
    seller("mill", ["a", "b"], {
      types: [
        { p: 0.8, additive: { a: 0, b: 0 } },
        { p: 0.2, additive: { a: 0, b: 12 } },
      ],
    }),
  ],
};
const APART = [seller("s1", ["a"]), seller("s2", ["b"])];

test("Example 5.1", () => {
  const types = [
    { p: 0.5, xos: [{ b: 2 }, { a: 8 }, { a: 7, b: 2 }] },
    { p: 0.5, additive: { a: 1, b: 6 } },
  ];
  const { prices, mean } = posted(mAdd, { buyers: [buyer({ types })], sellers: APART });
  expect(prices).toEqual({ a: 2, b: 2 });
  expect(mean(welfare)).toBe((8 + 6) / 4);
});

test("q is for the bundle requested", () => {
  const { chances, mean } = posted(mAdd, CORRELATED);
  expect(chances).toEqual({ a: 0.5, b: 0.625, "a+b": 0.625 });
  expect(mean(welfare)).toBeCloseTo(0.5 * 20 + 0.2 * 12, 13);
  const keenOnA = posted(
    mAdd,
    { ...CORRELATED, buyers: [buyer({ additive: { a: 10 } })] },
    { prices: { a: 5, b: 5 } },
  );
  expect(keenOnA.mean((game) => game.ledger.holders[0] === 0)).toBeCloseTo(0.5, 14);
});

test("q on a sum of continuous values", () => {
  // Two U[0, 4] exceed 6 with chance 1/8.
  const sellers = [
    seller("mill", ["a", "b"], { additive: { a: { uniform: [0, 4] }, b: { uniform: [0, 4] } } }),
  ];
  expect(posted(mAdd, { ...CORRELATED, sellers }, { prices: { a: 3, b: 3 } }).chances["a+b"]).toBeCloseTo(
    4 / 7,
    10,
  );
});

test("a given price that is never accepted is offered with chance 1", () => {
  const { chances, mean } = posted(mAdd, WITHHOLDING, { prices: { a: 1 } });
  expect([chances, mean(welfare)]).toEqual([{ a: 1 }, 10]);
});

test("two buyers' requests of one seller arrive together", () => {
  const buyers = [buyer({ additive: { a: 8 } }), buyer({ additive: { b: 6 } }, "other")];
  const { mean } = posted(mAdd, { buyers, sellers: [seller("mill", ["a", "b"])] });
  expect(mean(({ ledger }) => ledger.payments.join() === "4,3,-7")).toBe(0.5);
  expect(mean(({ ledger }) => ledger.payments.join() === "0,0,0")).toBe(0.5);
});

test("a buyer who assumes independent arrivals asks for a useless spare", () => {
  const paid = (arrival) =>
    posted(mAdd, WITHHOLDING, { prices: { a: 11, b: 10 }, arrival }).mean(({ ledger }) => ledger.payments[0]);
  expect([paid("by-seller"), paid("independent")]).toEqual([11 / 2, 21 / 2]);
});

test.each([
  [WITHHOLDING, {}, "bic interim-ir dsbb", 6],
  [WITHHOLDING, { order: "random" }, "bic interim-ir dsbb", 6],
  [CORRELATED, {}, "dsic ex-post-ir dsbb", 6],
  [CORRELATED, { prices: { a: 1 } }, "dsbb", undefined],
  [WITHHOLDING, { offer: "always" }, "dsbb", undefined],
  [CORRELATED, { offer: "always" }, "ex-post-ir dsbb", undefined],
  [{ ...CORRELATED, sellers: APART }, { offer: "always" }, "dsic ex-post-ir dsbb", undefined],
  [WITHHOLDING, { arrival: "independent" }, "dsbb", undefined],
  [CORRELATED, { arrival: "independent" }, "dsic ex-post-ir dsbb", 6],
  [{ ...WITHHOLDING, sellers: APART }, { arrival: "independent" }, "bic interim-ir dsbb", 6],
])("declaration %#", (sides, options, claims, ratio) => {
  expect(posted(mAdd, sides, options)).toMatchObject({ claims: claims.split(" "), ratio });
});
