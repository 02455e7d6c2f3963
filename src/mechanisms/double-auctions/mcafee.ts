import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { NO_OPTIONS } from "../options.ts";
import { DoubleAuction } from "./order-book.ts";

export const mcafee = defineMechanism({
  name: "mcafee",
  description: "McAfee's double auction: the first pair left out sets the price, or one trade is given up.",
  cost: tunedCost,
  options: NO_OPTIONS,
  claims: ["dsic", "ex-post-ir", "wbb"],
  prepare: (market) => new DoubleAuction("mcafee", market),
  run(auction, round) {
    const efficient = auction.open(round);
    if (efficient === 0) return;
    const { bids, asks } = auction;
    const lastBid = bids.nth(efficient);
    const lastAsk = asks.nth(efficient);
    if (efficient < bids.size && efficient < asks.size) {
      const price = (bids.nth(efficient + 1) + asks.nth(efficient + 1)) / 2;
      if (auction.atMost(lastAsk, price) && auction.atMost(price, lastBid)) {
        auction.clear(round, efficient, price, price);
        return;
      }
    }
    // The last pair may cross by rounding alone, which must not add up to a deficit.
    auction.clear(round, efficient - 1, lastBid, Math.min(lastAsk, lastBid));
  },
});
