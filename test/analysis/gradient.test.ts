import { expect, it } from "vitest";
import { itemBids, rule, shop } from "../calibration/unseen/parts.ts";
import { run } from "../support/analyse.ts";

const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);

it("follows a narrow ridge that no single number can", async () => {
  // She gets the share b of each item for b²/2, which is truthful. A rebate of 0.1 m on each item needs
  // her bids to move by m, up and down in turn, and any other move is fined. So m = 0.1, which gains 0.005 an item.
  const values = { a: 0.5, b: 0.4, c: 0.6, d: 0.3, e: 0.7, f: 0.5 };
  const truth = Object.values(values);
  const mechanism = rule("ridge", ({ market, buyers: [buyer], give, charge }) => {
    const bids = itemBids(buyer, market.items);
    const moves = bids.map((bid, at) => (bid - (truth[at] ?? 0)) * (-1) ** at);
    const mean = sum(moves) / moves.length;
    give(market.items, buyer, bids);
    charge(buyer, sum(bids.map((bid, at) => bid ** 2 / 2 + 10 * (moves[at] - mean) ** 2)) - 0.1 * sum(moves));
  });
  const { claims } = await run(shop(mechanism, 1, values, { reports: { max: 1 }, check: ["dsic"] }));
  expect(claims.dsic.agents.b1.max / (6 * 0.005)).toBeCloseTo(1, 2);
});
