import { expect, test } from "vitest";
import { m1Supply } from "../../src/mechanisms/paper/m1-supply.ts";
import { buyer, posted, WITHHOLDING, welfare } from "./posted.ts";

const RIVALS = {
  buyers: [buyer({ value: 30 }, "first"), buyer({ value: 40 }, "second")],
  sellers: [{ id: "a", prior: { value: { discrete: { values: [0, 25], p: [0.8, 0.2] } } } }],
};

test("the withholding example, at derived and at printed prices", () => {
  const derived = posted(m1Supply, WITHHOLDING);
  expect(derived).toMatchObject({ prices: { a: 21, b: 0 }, chances: { a: 0.5, b: 0.5 }, ratio: undefined });
  expect(derived.claims).toEqual(["ex-post-ir", "dsbb"]);
  // The welfare with no offer, with a, with b and with both.
  expect(derived.mean(welfare)).toBe((10 + 42 + 50 + 50) / 4);
  expect(posted(m1Supply, WITHHOLDING, { prices: { a: 21, b: 20 } }).mean(welfare)).toBe(
    (10 + 42 + 50 + 42) / 4,
  );
});

test("a seller sees her offers together, and nobody is asked about nothing", () => {
  const { mean } = posted(m1Supply, WITHHOLDING);
  const asked = (agent, count) =>
    mean(
      (_, steps) => steps.filter((step) => step.kind === "query" && step.agent === agent).length === count,
    );
  expect([asked("seller", 0), asked("seller", 1), asked("buyer", 0)]).toEqual([0.25, 0.75, 0.25]);
});

test("q puts the item on the market exactly half the time", () => {
  const { prices, chances, claims, ratio, mean } = posted(m1Supply, RIVALS);
  expect([prices.a, chances.a, ratio]).toEqual([20, 1 / 1.6, 6]);
  expect(claims).toContain("dsic");
  expect(mean((game) => game.ledger.holders[0] === 0)).toBeCloseTo(0.5, 14);
});

test.each([
  ["given", 0],
  ["reversed", 0.5],
  ["random", 0.25],
])("in %s order the second buyer wins with chance %d", (order, chance) => {
  const { mean, ratio } = posted(m1Supply, RIVALS, { order });
  expect(mean((game) => game.ledger.holders[0] === 1)).toBeCloseTo(chance, 14);
  expect(ratio).toBe(6);
});

test.each([{ offer: "always" }, { prices: { a: 5 } }])("%j keeps dsic and drops the ratio", (options) => {
  const { claims, ratio, mean } = posted(m1Supply, RIVALS, options);
  expect([claims[0], ratio]).toEqual(["dsic", undefined]);
  expect(mean((game) => game.ledger.holders[0] === 0)).toBeCloseTo(options.offer ? 0.8 : 0.5, 14);
});
