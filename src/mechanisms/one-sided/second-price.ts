import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { biddersForOneItem, postedReserve, RESERVE, sellAtRank } from "./single-item.ts";

export const secondPrice = defineMechanism({
  name: "second-price",
  description: "The highest bidder wins the auctioneer's item and pays the second-highest bid.",
  cost: tunedCost,
  options: RESERVE,
  claims: ["dsic", "ex-post-ir", "wbb"],
  prepare: (market, { reserve }) => ({ bids: biddersForOneItem("second-price", market), reserve }),
  post: (_, { reserve }) => postedReserve(reserve),
  run: (auction, round) => sellAtRank(2, auction, round),
});
