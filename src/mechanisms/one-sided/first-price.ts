import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { biddersForOneItem, postedReserve, RESERVE, sellAtRank } from "./single-item.ts";

export const firstPrice = defineMechanism({
  name: "first-price",
  description: "The highest bidder wins the auctioneer's item and pays her bid. Not truthful.",
  cost: tunedCost,
  options: RESERVE,
  claims: ["ex-post-ir", "wbb"],
  prepare: (market, { reserve }) => ({ bids: biddersForOneItem("first-price", market), reserve }),
  post: (_, { reserve }) => postedReserve(reserve),
  run: (auction, round) => sellAtRank(1, auction, round),
});
