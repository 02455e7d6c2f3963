import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { NO_OPTIONS } from "../options.ts";
import { biddersForOneItem, sellAtRank } from "./single-item.ts";

export const firstPrice = defineMechanism({
  name: "first-price",
  description: "The highest bidder wins the auctioneer's item and pays her bid. Not truthful.",
  cost: tunedCost,
  options: NO_OPTIONS,
  claims: ["ex-post-ir", "wbb"],
  prepare: (market) => biddersForOneItem("first-price", market),
  run: (bids, round) => sellAtRank(1, bids, round),
});
