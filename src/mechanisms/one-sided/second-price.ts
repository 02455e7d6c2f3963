import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { NO_OPTIONS } from "../options.ts";
import { biddersForOneItem, sellAtRank } from "./single-item.ts";

export const secondPrice = defineMechanism({
  name: "second-price",
  description: "The highest bidder wins the auctioneer's item and pays the second-highest bid.",
  cost: tunedCost,
  options: NO_OPTIONS,
  claims: ["dsic", "ex-post-ir", "wbb"],
  prepare: (market) => biddersForOneItem("second-price", market),
  run: (bids, round) => sellAtRank(2, bids, round),
});
