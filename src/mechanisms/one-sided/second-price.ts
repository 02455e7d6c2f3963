import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { postedReserve, RESERVE, requireOneItem, sellAtRank } from "./single-item.ts";

export const secondPrice = defineMechanism({
  name: "second-price",
  description: "The highest bidder wins the auctioneer's item and pays the second-highest bid.",
  cost: tunedCost,
  options: RESERVE,
  claims: ["dsic", "ex-post-ir", "wbb"],
  prepare(market, options) {
    requireOneItem("second-price", market);
    return options;
  },
  post: (_, { reserve }) => postedReserve(reserve),
  run: ({ reserve }, round) => sellAtRank(2, reserve, round),
});
