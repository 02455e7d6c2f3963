import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { NO_OPTIONS } from "../options.ts";
import { requireOneItem } from "./single-item.ts";

export const allPay = defineMechanism({
  name: "all-pay",
  description: "The highest bidder wins the auctioneer's item, and everyone pays her bid. Not truthful.",
  cost: tunedCost,
  options: NO_OPTIONS,
  claims: ["wbb"],
  prepare: (market) => requireOneItem("all-pay", market),
  run(_, { market, buyers, rank, give, charge }) {
    const bids = rank("buyer");
    give(market.items, bids.keenest(1)[0]);
    for (let at = 0; at < buyers.length; at++) charge(buyers[at], bids.bidOf(buyers[at]));
  },
});
