import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CHECKOUT, folderWith, read } from "../../support/files.ts";
import { duel } from "../../support/scenarios.ts";
import { deviations, HAS_PYTHON, resultsIn } from "../support.ts";
import { command, numbersIn, program, survivors } from "./support.ts";

const FIRST_PRICE = "return sale(batch.market.agents[a >= b ? 0 : 1].id, Math.max(a, b))";
const UNIFORM = [{ id: "b", count: 2, prior: { value: { uniform: [0, 1] } } }];

async function analysed(code, settings = {}, rest = {}) {
  const folder = folderWith({ "m.cjs": program(code), "s.json": duel(command("m.cjs", settings), rest) });
  const { status, stderr } = await deviations(folder, "run", ".", "--workers", "1");
  expect(status, stderr).toBeLessThan(2);
  return { folder, ...resultsIn(folder).scenarios[0] };
}

test("a deterministic command gets the exact method and an exact witness", async () => {
  const { method, claims, mechanism } = await analysed(FIRST_PRICE, { claims: ["wbb"], ratio: 2 });
  expect(method).toBe("exact");
  expect(mechanism).toMatchObject({ declares: ["wbb", "approximation"], ratio: 2 });
  expect(claims.wbb.verdict).toBe("proved");
  // Half the time Ann can bid 50 in place of 100, and wins the tie.
  expect(claims.dsic.agents.ann).toEqual({ max: 50, mean: 25 });
  expect(claims.dsic.witness.interval).toBeUndefined();
});

test("batches give what the same mechanism gives in a file, on any number of workers", async () => {
  const file = `export default { run(_, { buyers, auctioneer, trade }) {
    const [a, b = 0] = buyers.map((buyer) => buyer.report().value([0]));
    trade([0], auctioneer, buyers[a >= b ? 0 : 1], Math.max(a, b));
  } };`;
  const rest = { buyers: UNIFORM, markets: 400, strategies: ["scale"] };
  const folder = folderWith({
    "m.cjs": program(FIRST_PRICE),
    "m.mjs": file,
    "a.json": duel(command("m.cjs"), rest),
    "b.json": duel("./m.mjs", rest),
  });
  await deviations(folder, "run", ".", "--workers", "1");
  const once = read(folder, "reports/results.json");
  const [piped, direct] = resultsIn(folder).scenarios;
  expect(piped.welfare.mechanism).toBeCloseTo(direct.welfare.mechanism, 12);
  expect(piped.claims.dsic.agents.b1.mean).toBeCloseTo(direct.claims.dsic.agents.b1.mean, 12);
  expect(piped.claims.dsic.agents.b1.mean).toBeGreaterThan(0);
  // One for the worker, 20 for the first task, and 4 for each later kind of task.
  expect(numbersIn(folder, "pids").length).toBeLessThanOrEqual(1 + 20 + 4 * 8);
  expect(Math.max(...numbersIn(folder, "m.cjs.batches"))).toBeGreaterThan(16);

  await deviations(folder, "run", ".", "--workers", "2");
  expect(read(folder, "reports/results.json")).toBe(once);
  await expect.poll(() => survivors(folder), { timeout: 120_000 }).toEqual([]);
});

test("a lucky toss is no violation", async () => {
  // Her bid decides which face of a fair coin wins her the lot, for nothing.
  const lottery = `return (seed % 2 === 0) === (a > 70) ? sale("ann", 0) : {}`;
  const { method, claims } = await analysed(
    lottery,
    { coins: true },
    { markets: 128, strategies: ["scale"] },
  );
  expect(method).toBe("sampled");
  expect(["supported", "inconclusive"]).toContain(claims.dsic.verdict);
});

test("a gain over the coins is one, with an interval", async () => {
  const rebate = `if (seed === undefined) return { needs: "seed" };
    return a < 30 && seed % 2 === 0 ? { payments: { ann: -80 } } : {}`;
  const { claims } = await analysed(rebate, {}, { markets: 128, strategies: ["scale"] });
  const [low, high] = claims.dsic.witness.interval;
  expect([low < 40, 40 < high]).toEqual([true, true]);
});

test("a coin that seldom matters still rules out a proof", async () => {
  const rare = `if (a === 100 && seed === undefined) return { needs: "seed" };
    if (a === 100 && seed % 1e9 === 0) return { payments: { ann: -1 } }`;
  const { method, claims } = await analysed(rare, {}, { check: ["wbb"], markets: 200 });
  expect([method, claims.wbb.verdict]).toEqual(["sampled", "supported"]);
});

test("it gets options, priors and bundles, and any name is a name", async () => {
  const code = `const [buyer, seller] = batch.market.agents;
    const price = batch.options.markup * seller.prior[0].additive.a;
    const trade = reports[0].additive.a >= price && reports[1].additive.a <= price;
    return !trade ? {} : { allocation: { [buyer.id]: ["a"] }, auctioneer: ["constructor"],
      payments: { [buyer.id]: price, [seller.id]: 1 - price } }`;
  const market = {
    items: undefined,
    buyers: [{ id: "__proto__", prior: { additive: { a: 10 } } }],
    sellers: [{ id: "7", items: ["a", "constructor"], prior: { additive: { a: 3, constructor: 2 } } }],
    check: ["wbb"],
  };
  const { welfare } = await analysed(code, { priors: true, options: { markup: 2 } }, market);
  expect(welfare).toMatchObject({ mechanism: 10, optimal: 12, surplus: 1 });
});

test.skipIf(!HAS_PYTHON)("the Python example is truthful (needs python3)", async () => {
  const folder = folderWith();
  cpSync(join(CHECKOUT, "examples/python"), folder, { recursive: true });
  const { status, stderr } = await deviations(folder, "run", ".", "--markets", "200");
  expect(status, stderr).toBe(0);
  // The highest of three values on [0, 100], counted from 20 up: 75 × (1 - 0.2^4).
  const [low, high] = resultsIn(folder).scenarios[0].welfare.intervals.mechanism;
  expect([low < 74.88, 74.88 < high]).toEqual([true, true]);
});

test("a command is told of units and budgets, and may answer in amounts", async () => {
  // Each is sold half of her first unit and nothing else, for a quarter of what she says it is worth.
  const code = `const { supply, agents } = batch.market;
    if (supply.u !== 4 || agents[1].items.u !== 4 || agents[0].budget !== 9) throw new Error("wrong market");
    const price = Math.max(0, ...(reports[0].marginal.u ?? [])) / 4;
    return { allocation: { b: { u: 0.5 } }, payments: { b: price, s: -price } }`;
  const { claims, welfare } = await analysed(
    code,
    {},
    {
      items: undefined,
      buyers: [{ id: "b", budget: 9, prior: { marginal: { u: [8, 2] } } }],
      sellers: [{ id: "s", items: { u: 4 }, strategic: false, prior: { additive: { u: 1 } } }],
      check: ["dsic", "dsbb"],
    },
  );
  expect(welfare).toMatchObject({ mechanism: 4 + 3.5, optimal: 8 + 2 + 2 });
  expect([claims.dsic.witness.gain, claims.dsbb.verdict]).toEqual([2, "proved"]);
});
