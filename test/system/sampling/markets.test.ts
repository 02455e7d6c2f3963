import { join } from "node:path";
import { expect, it } from "vitest";
import { randomStream } from "../../../src/numerics/random.ts";
import { BOTH } from "../../calibration/unseen/parts.ts";
import { analyseFile, auction, run, UNIFORM } from "../../support/analyse.ts";
import { folderWith } from "../../support/files.ts";

it("second-price with a reserve of 0.5 earns 5/12", async () => {
  const { welfare } = await run(
    auction({ name: "second-price", reserve: 0.5 }, 2, UNIFORM, { check: ["wbb"] }),
  );
  expect(Math.abs(welfare.surplus / (5 / 12) - 1)).toBeLessThan(0.015);
});

it("measures bic given her own type, where values share a draw", async () => {
  // Her value is s + e. Given v, s is uniform on [low, high], and a bid b wins with chance E[clip(b - s)].
  const area = (x) => (x < 0 ? 0 : x < 1 ? (x * x) / 2 : x - 0.5);
  const steps = Array.from({ length: 400 }, (_, at) => (at + 0.5) / 400);
  const truth = steps.reduce((sum, step) => {
    const [value, low, high] = [2 * step, Math.max(0, 2 * step - 1), Math.min(1, 2 * step)];
    const gains = steps
      .map((share) => value * share)
      .map((bid) => (value - bid) * (area(bid - low) - area(bid - high)));
    return sum + Math.max(...gains) / 200;
  }, 0);
  const buyers = [{ id: "b", count: 2, draws: { e: UNIFORM }, prior: { value: "s + e" } }];
  const { bic } = (
    await run({ mechanism: "first-price", items: ["lot"], draws: { s: UNIFORM }, buyers, ...BOTH })
  ).claims;
  expect(bic.verdict).toBe("violated");
  for (const { mean, interval } of Object.values(bic.agents)) {
    expect(Math.abs(mean / truth - 1)).toBeLessThan(0.05);
    expect(interval[0] <= truth && truth <= interval[1]).toBe(true);
  }
});

/** A log of pairs of values, by default uniform, and no two of them equal. */
async function onLog(auctions, mechanism, valueAt = randomStream(1)) {
  const rows = Array.from({ length: 2 * auctions }, (_, at) => `${at >> 1},${valueAt(at)}`);
  const folder = folderWith({
    "log.csv": `sale,bid\n${rows.join("\n")}`,
    "half.mjs": `export default { run(_, { buyers, auctioneer, trade }) {
      const [first, second] = buyers.map((buyer) => buyer.bid());
      trade([0], auctioneer, buyers[first >= second ? 0 : 1], Math.max(first, second) / 2);
    } };`,
    "s.json": { mechanism, items: ["lot"], log: { file: "log.csv", auction: "sale", value: "bid" }, ...BOTH },
  });
  return (await analyseFile(join(folder, "s.json"))).claims;
}

it("a log of distinct values does not tell her who her rival is", async () => {
  // Knowing her rival is worth 1/6, and not knowing 1/12. Half of 2,000 auctions give that to within about 4%.
  const { dsic, bic } = await onLog(2000, "first-price");
  expect(dsic.agents.bidder1.mean).toBeGreaterThan(0.15);
  expect(Math.abs(12 * bic.agents.bidder1.mean - 1)).toBeLessThan(0.12);
});

it("nor does it refute an auction that is truthful on average", async () => {
  const { dsic, bic } = await onLog(60, "./half.mjs");
  expect(dsic.verdict).toBe("violated");
  expect(bic.verdict).not.toBe("violated");
});

it("a short log settles nothing on average", async () => {
  expect((await onLog(4, "first-price")).bic).toMatchObject({ verdict: "inconclusive" });
});

it("the order of a log does not decide what is held out", async () => {
  // Pairs near 1 and near 100 alternate. Staying out saves her 25 on average, and 50 among the dear ones.
  const level = (at) => (at % 4 < 2 ? 1 : 100) + at / 1000;
  const { interval } = (await onLog(60, "all-pay", level)).bic.agents.bidder1;
  expect(interval[0]).toBeLessThan(25);
});
