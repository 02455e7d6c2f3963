import { expect, test } from "vitest";
import { addAgainstOneRival } from "../../src/engine/equilibrium/one-rival.ts";
import { finish } from "../../src/search/steps.ts";
import { noLines } from "../../src/search/trace.ts";

const BIDS = [0, 0.1, 0.1001, 0.37, 0.9, 1.2];

/** Her mean lines against a rival who bids the middle of each of `count` even cells, and how many were traced. */
function averaged(count, price) {
  const total = noLines(BIDS.length);
  const traced = [];
  // biome-ignore lint/correctness/useYield: nothing here waits for a batch
  function* add(position, { slopes, intercepts }) {
    const rival = (position + 0.5) / count;
    traced.push(position);
    for (const [at, bid] of BIDS.entries()) {
      if (bid < rival) continue;
      slopes[at] += 1;
      intercepts[at] -= price(bid, rival);
    }
  }
  finish(addAgainstOneRival(total, count, add, { scale: 1, tolerance: 1e-9 }));
  expect(new Set(traced).size).toBe(traced.length);
  return { ...total, traced: traced.length };
}

const chanceOf = (bid, count) => Math.min(1, Math.round(bid * count) / count);

test.each([1, 2, 200, 257, 258, 1000, 16_384])("at the first price, %i markets all count", (count) => {
  const { slopes, intercepts, traced } = averaged(count, (bid) => bid);
  for (const [at, bid] of BIDS.entries()) {
    expect(slopes[at]).toBeCloseTo(chanceOf(bid, count), 12);
    expect(intercepts[at]).toBeCloseTo(-bid * chanceOf(bid, count), 12);
  }
  // Four bids lie among the rival's, and each is closed in on by six halvings at most.
  expect(traced).toBeLessThanOrEqual(257 + 4 * 6);
});

test("at the second price, every market that some bid wins is traced", () => {
  const { intercepts, traced } = averaged(4096, (_, rival) => rival);
  for (const [at, bid] of BIDS.entries())
    expect(intercepts[at]).toBeCloseTo(-(chanceOf(bid, 4096) ** 2) / 2, 12);
  expect(traced).toBe(4096);
});
