import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { NO_OPTIONS } from "../options.ts";
import { DoubleAuction } from "./order-book.ts";

const LOTTERY = "which of the cheapest sellers is left out";

export const sbba = defineMechanism({
  name: "sbba",
  description: "A strongly budget-balanced double auction: one price, and at most one trade given up by lot.",
  cost: tunedCost,
  options: NO_OPTIONS,
  claims: ["dsic", "ex-post-ir", "dsbb"],
  prepare: (market) => new DoubleAuction("sbba", market),
  run(auction, round) {
    const efficient = auction.open(round);
    if (efficient === 0) return;
    const { bids, asks } = auction;
    const lastBid = bids.nth(efficient);
    const nextAsk = asks.nth(efficient + 1);
    if (auction.atMost(nextAsk, lastBid)) {
      auction.clear(round, efficient, nextAsk, nextAsk);
      return;
    }
    if (efficient === 1) return;
    bids.admit(efficient - 1, round.coins);
    asks.admit(efficient, round.coins);
    const leftOut = round.coins.pick(efficient, LOTTERY);
    for (let pair = 0; pair < efficient - 1; pair++) {
      const seller = asks.admitted(pair < leftOut ? pair : pair + 1);
      round.trade(seller.items, seller, bids.admitted(pair), lastBid);
    }
  },
});
