import { describe, expect, it } from "vitest";
import { stratumAt } from "../../src/numerics/random.ts";
import { Branches } from "../../src/play/branches.ts";
import { CoinSource } from "../../src/play/coins.ts";

const RUNS = 2 ** 16;

/** The weighted mean of a payment, and in how many runs it was made at all. */
function sample(payment, tossing, paths = [], runs = RUNS) {
  const branches = new Branches();
  const source = new CoinSource(branches);
  source.follow(paths);
  let [sum, seen] = [0, 0];
  for (let position = 0; position < runs; position++) {
    branches.restart();
    do {
      source.begin(7, { tossing, stratum: stratumAt(position) });
      const paid = payment(source.coins);
      sum += source.chance * paid;
      seen += Number(paid !== 0);
    } while (branches.advance());
  }
  return { mean: sum / runs, seen };
}

describe("tilted coins meet a payment of 1/p that has chance p, and weigh it to a mean of 1", () => {
  it.each([
    ["a rare flip", (coins) => (coins.flip(1e-7) ? 1e7 : 0)],
    ["a flip that is nearly sure", (coins) => (coins.flip(1 - 1e-6) ? 0 : 1e6)],
    ["two rare flips together", (coins) => (coins.flip(1e-3, "x") && coins.flip(1e-4, "y") ? 1e7 : 0)],
    ["the bottom of a range", (coins) => (coins.uniform() < 1e-6 ? 1e6 : 0)],
    ["the top of a range", (coins) => (coins.uniform() > 1 - 1e-6 ? 1e6 : 0)],
    ["the first ticket", (coins) => (coins.pick(1e6) === 0 ? 1e6 : 0)],
  ])("behind %s", (_, payment) => {
    const { mean, seen } = sample(payment, "tilted");
    expect(seen).toBeGreaterThan(RUNS / 100);
    expect(Math.abs(mean - 1)).toBeLessThan(0.05);
  });

  it("behind a ticket in the middle, once its path is known", () => {
    const payment = (coins) => (coins.pick(1e6, "ticket") === 456_789 ? 1e6 : 0);
    const { mean, seen } = sample(payment, "tilted", [[{ name: "ticket", turn: 0, outcome: 456_789 }]]);
    expect(seen).toBeGreaterThan(RUNS / 100);
    expect(Math.abs(mean - 1)).toBeLessThan(0.05);
  });
});

it("leaves the mean of a common payment alone while it follows a rare path", () => {
  const payment = (coins) => coins.pick(1000, "ticket") * coins.uniform("share");
  const path = [
    { name: "ticket", turn: 0, outcome: 900 },
    { name: "share", turn: 0, outcome: 0.8 },
  ];
  expect(sample(payment, "tilted", [path]).mean / (499.5 / 2)).toBeCloseTo(1, 1);
});

it("is exact on one conditioned toss, where the flips' effects add up", () => {
  const payment = (coins) => 2 * coins.flip(0.3, "x") + 5 * coins.flip(0.9, "y") + 7 * coins.flip(0.01, "z");
  expect(sample(payment, "conditioned", [], 1).mean).toBeCloseTo(0.6 + 4.5 + 0.07, 12);
});

it.each(["plain", "tilted"])("keeps the low bits of a seed fair under %s coins", (tossing) => {
  for (const seedFrom of [(coins) => Math.floor(coins.uniform() * 2 ** 53), (coins) => coins.pick(2 ** 32)])
    for (const bit of [1, 2, 256])
      expect(sample((coins) => Number((seedFrom(coins) & bit) > 0), tossing).mean).toBeCloseTo(0.5, 1);
});
