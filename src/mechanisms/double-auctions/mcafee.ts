import { atMost } from "../../market/tolerance.ts";
import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { NO_OPTIONS } from "../options.ts";
import { requireDoubleAuction } from "../requirements.ts";

export const mcafee = defineMechanism({
  name: "mcafee",
  description: "McAfee's double auction: the first pair left out sets the price, or one trade is given up.",
  cost: tunedCost,
  options: NO_OPTIONS,
  claims: ["dsic", "ex-post-ir", "wbb"],
  prepare: (market) => requireDoubleAuction("mcafee", market),
  run(_, { market, rank, efficientTrades, match }) {
    const bids = rank("buyer");
    const asks = rank("seller");
    const efficient = efficientTrades();
    if (efficient === 0) return;
    const lastBid = bids.nth(efficient);
    const lastAsk = asks.nth(efficient);
    if (efficient < bids.size && efficient < asks.size) {
      const price = (bids.nth(efficient + 1) + asks.nth(efficient + 1)) / 2;
      if (atMost(market, lastAsk, price) && atMost(market, price, lastBid)) {
        match(efficient, price, price);
        return;
      }
    }
    // The last pair may cross by rounding alone, which must not add up to a deficit.
    match(efficient - 1, lastBid, Math.min(lastAsk, lastBid));
  },
});
