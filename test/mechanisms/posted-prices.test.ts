import { expect, test } from "vitest";
import { effortSpent } from "../../src/common/effort.ts";
import { PreparedMechanism } from "../../src/engine/simulation/prepared-mechanism.ts";
import { mAdd } from "../../src/mechanisms/paper/m-add.ts";
import { m1Supply } from "../../src/mechanisms/paper/m1-supply.ts";
import { resolveCode } from "../../src/runner/scenario-code.ts";
import { scenarioOf } from "../support/analyse.ts";
import { buyer, posted, seller, WITHHOLDING } from "./posted.ts";

const TWO_SELLERS = [seller("s", ["a"]), seller("t", ["b"])];
const UNIT = { uniform: [0, 1] };

test("a tie between clauses goes to the earliest", () => {
  const prices = (xos) => posted(m1Supply, { buyers: [buyer({ xos })], sellers: TWO_SELLERS }).prices;
  expect(
    prices([
      { a: 6, b: 2 },
      { a: 2, b: 6 },
    ]),
  ).toEqual({ a: 3, b: 1 });
  expect(
    prices([
      { a: 2, b: 6 },
      { a: 6, b: 2 },
    ]),
  ).toEqual({ a: 1, b: 3 });
});

test.each([1e-9, 1, 1e12])("an item at the threshold trades and one below does not, at scale %d", (scale) => {
  const { prices, posting } = posted(m1Supply, {
    buyers: [buyer({ additive: { a: 1.2 * scale, b: 1.19 * scale } })],
    sellers: ["a", "b"].map((id) => ({
      id,
      prior: { value: { discrete: { values: [0.2 * scale, 0.4 * scale] } } },
    })),
  });
  expect(Object.keys(prices)).toEqual(["a"]);
  expect(posting.excluded).toEqual([
    { item: 1, reason: expect.stringMatching(scale === 1 ? /1\.19, is less than 4 × 0\.3/ : /less than/) },
  ]);
});

test("many additive buyers are priced without sampling", () => {
  const prior = { additive: { a: UNIT, b: { discrete: { values: [0, 2], p: [0.99, 0.01] } } } };
  const { prices, posting } = posted(mAdd, {
    buyers: [{ ...buyer(prior), count: 99 }],
    sellers: TWO_SELLERS,
  });
  expect(prices.a).toBeCloseTo(0.99 / 2, 12);
  expect(prices.b).toBeCloseTo(1 - 0.99 ** 99, 12);
  expect(posting.prices.map(({ error }) => error)).toEqual([undefined, undefined]);
});

test("estimated prices say so, and lie near the truth", () => {
  // Each item is the better one half the time, and the better is worth 2/3. The share's variance is 1/4 - 1/9.
  const { posting, notes } = posted(m1Supply, {
    buyers: [buyer({ unitDemand: { a: UNIT, b: UNIT } })],
    sellers: TWO_SELLERS,
  });
  expect(notes).toMatch(/estimated .* 200,000 sampled/);
  for (const { price, error } of posting.prices) {
    expect(error / (Math.sqrt(5 / 36 / 200_000) / 2)).toBeCloseTo(1, 1);
    expect(Math.abs(price - 1 / 6)).toBeLessThan(4 * error);
  }
});

test("a finite prior that is too large to enumerate is said to be estimated", () => {
  const value = { discrete: { values: [1, 2, 3] } };
  const { notes } = posted(m1Supply, { buyers: [{ ...buyer({ value }), count: 40 }], sellers: TWO_SELLERS });
  expect(notes).toMatch(/too many to enumerate\. Prices are estimated/);
});

test("the greedy allocation gives its own prices and a ratio of 10", () => {
  // Greedy leaves a with the first buyer, where the optimum moves her to b.
  const sides = {
    buyers: [buyer({ unitDemand: { a: 10, b: 8 } }), buyer({ additive: { a: 6 } }, "rival")],
    sellers: TWO_SELLERS,
  };
  expect(posted(m1Supply, sides)).toMatchObject({ prices: { a: 3, b: 4 }, ratio: 6 });
  expect(posted(m1Supply, sides, { allocation: "greedy" })).toMatchObject({
    prices: { a: 5, b: 0 },
    ratio: 10,
  });
});

test("beyond the optimum's reach, auto turns greedy and exact is refused", () => {
  const items = Array.from({ length: 40 }, (_, i) => `i${i}`);
  const xos = [0, 1, 2].map((c) => Object.fromEntries(items.map((item, i) => [item, (i + c) % 3])));
  const sides = {
    buyers: [{ ...buyer({ xos }), count: 60 }],
    sellers: items.map((id) => ({ id, prior: { value: 0 } })),
  };
  expect(posted(m1Supply, sides)).toMatchObject({
    ratio: 10,
    notes: expect.stringMatching(/out of reach.*greedy/),
  });
  expect(() => posted(m1Supply, sides, { allocation: "exact" })).toThrow(/out of reach/);
});

test.each([
  [{ xos: [{ a: 1, b: UNIT }] }, true],
  [{ xos: [{ a: 1, b: { uniform: [1, 2] } }, { b: UNIT }] }, true],
  [{ unitDemand: { a: UNIT, b: 0 } }, true],
  [
    {
      xor: [
        { items: ["a"], value: 1 },
        { items: ["b"], value: 2 },
        { items: ["a", "b"], value: 3 },
      ],
    },
    true,
  ],
  [{ xor: [{ items: ["a", "b"], value: 3 }] }, false],
  [{ unitDemand: { a: 1, b: 1 } }, false],
  [{ xos: [{ a: 1, b: UNIT }, { b: UNIT }] }, false],
])("whether the seller %j is additive goes by meaning", (prior, additive) => {
  const prepare = () => posted(mAdd, { ...WITHHOLDING, sellers: [seller("mill", ["a", "b"], prior)] });
  if (additive) expect(prepare().claims).toContain("bic");
  else expect(prepare).toThrow(/needs additive sellers, but mill/);
});

test.each([m1Supply, mAdd])("$name refuses what it cannot run", (mechanism) => {
  const xor = { ...WITHHOLDING, buyers: [buyer({ xor: [{ items: ["a", "b"], value: 9 }] })] };
  expect(() => posted(mechanism, xor)).toThrow(/buyer has an xor valuation/);
  expect(posted(mechanism, xor, { prices: { a: 1 } }).prices).toEqual({ a: 1 });
  expect(() => posted(mechanism, { buyers: WITHHOLDING.buyers, items: ["a", "b"] })).toThrow(
    /auctioneer holds/,
  );
  expect(() => posted(mechanism, { traders: TWO_SELLERS })).toThrow(/exchange/);
  expect(() => posted(mechanism, WITHHOLDING, { prices: { c: 1 } })).toThrow(
    expect.objectContaining({ path: ["mechanism", "prices", "c"] }),
  );
  for (const options of [{ prices: { a: -1 } }, { prices: [1] }, { price: {} }]) {
    expect(mechanism.options.safeParse(options).success).toBe(false);
  }
});

test("an item called __proto__ can have a price", () => {
  const sides = { buyers: [buyer({ value: 9 })], sellers: [{ id: "__proto__", prior: { value: 1 } }] };
  expect(posted(m1Supply, sides, JSON.parse('{"prices": {"__proto__": 4}}')).posting.prices).toEqual([
    { item: 0, price: 4 },
  ]);
});

test("a second worker posts the first one's estimated prices without estimating them again", async () => {
  const clause = { a: UNIT, b: UNIT };
  const sides = { buyers: [buyer({ xos: [clause, clause] })], sellers: TWO_SELLERS };
  const { scenario } = scenarioOf({ mechanism: "m1-supply", ...sides });
  const code = await resolveCode(scenario, ".");
  function prepare(estimates?) {
    const before = effortSpent();
    const prepared = new PreparedMechanism(code, scenario.market, estimates);
    return { prepared, effort: effortSpent() - before };
  }
  const first = prepare();
  const second = prepare(JSON.parse(JSON.stringify(first.prepared.estimates)));
  expect(first.prepared.posting.notes.join(" ")).toMatch(/Prices are estimated/);
  expect(second.prepared.posting).toEqual(first.prepared.posting);
  expect(second.effort).toBeLessThan(first.effort / 100);
});
