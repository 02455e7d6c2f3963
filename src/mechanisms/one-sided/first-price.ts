import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { postedReserve, RESERVE, requireOneItem, sellAtRank } from "./single-item.ts";

export const firstPrice = defineMechanism({
  name: "first-price",
  description: "The highest bidder wins the auctioneer's item and pays her bid. Not truthful.",
  cost: tunedCost,
  options: RESERVE,
  claims: ["ex-post-ir", "wbb"],
  prepare(market, options) {
    requireOneItem("first-price", market);
    return options;
  },
  post: (_, { reserve }) => postedReserve(reserve),
  run: ({ reserve }, round) => sellAtRank(1, reserve, round),
});
