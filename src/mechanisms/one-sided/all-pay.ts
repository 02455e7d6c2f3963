import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { NO_OPTIONS } from "../options.ts";
import { biddersForOneItem } from "./single-item.ts";

export const allPay = defineMechanism({
  name: "all-pay",
  description: "The highest bidder wins the auctioneer's item, and everyone pays her bid. Not truthful.",
  cost: tunedCost,
  options: NO_OPTIONS,
  claims: ["wbb"],
  prepare: (market) => biddersForOneItem("all-pay", market),
  run(bids, { market, buyers, coins, give, charge }) {
    bids.collect(buyers);
    bids.admit(1, coins);
    give(market.items, bids.admitted(0));
    for (let at = 0; at < buyers.length; at++) charge(buyers[at], bids.bidOf(at));
  },
});
