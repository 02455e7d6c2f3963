import { z } from "zod";
import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { DoubleAuction } from "./order-book.ts";

export const kDouble = defineMechanism({
  name: "k-double",
  description: "The k-double auction: every efficient trade, at one market-clearing price. Not truthful.",
  cost: tunedCost,
  options: z.strictObject({
    k: z
      .number()
      .min(0)
      .max(1)
      .default(0.5)
      .describe("Where the price lies in the market-clearing interval: 0 at its low end, 1 at its high end."),
  }),
  claims: ["ex-post-ir", "dsbb"],
  prepare: (market, { k }) => ({ auction: new DoubleAuction("k-double", market), k }),
  run({ auction, k }, round) {
    const efficient = auction.open(round);
    if (efficient === 0) return;
    const { bids, asks } = auction;
    const low = Math.max(asks.nth(efficient), bids.nth(efficient + 1));
    const high = Math.min(bids.nth(efficient), asks.nth(efficient + 1));
    const price = k * high + (1 - k) * low;
    auction.clear(round, efficient, price, price);
  },
});
