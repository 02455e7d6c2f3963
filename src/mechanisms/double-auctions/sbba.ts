import { atMost } from "../../market/tolerance.ts";
import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { NO_OPTIONS } from "../options.ts";
import { requireDoubleAuction } from "../requirements.ts";

const LOTTERY = "which of the cheapest sellers is left out";

export const sbba = defineMechanism({
  name: "sbba",
  description: "A strongly budget-balanced double auction: one price, and at most one trade given up by lot.",
  cost: tunedCost,
  options: NO_OPTIONS,
  claims: ["dsic", "ex-post-ir", "dsbb"],
  prepare: (market) => requireDoubleAuction("sbba", market),
  run(_, { market, coins, rank, efficientTrades, match, trade }) {
    const bids = rank("buyer");
    const asks = rank("seller");
    const efficient = efficientTrades();
    if (efficient === 0) return;
    const lastBid = bids.nth(efficient);
    const nextAsk = asks.nth(efficient + 1);
    if (atMost(market, nextAsk, lastBid)) {
      match(efficient, nextAsk, nextAsk);
      return;
    }
    if (efficient === 1) return;
    const buyers = bids.keenest(efficient - 1);
    const sellers = asks.keenest(efficient);
    const leftOut = coins.pick(efficient, LOTTERY);
    for (let pair = 0; pair < efficient - 1; pair++) {
      const seller = sellers[pair < leftOut ? pair : pair + 1];
      trade(seller.items, seller, buyers[pair], lastBid);
    }
  },
});
