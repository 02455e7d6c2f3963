// Units of one good go to the highest marginal bids.

import { groupBy } from "../../common/group-by.ts";
import { tunedCost } from "../../play/cost.ts";
import { defineMechanism } from "../../play/mechanism.ts";
import { NO_OPTIONS } from "../options.ts";
import { requireAuctioneer, requireOneGood } from "../requirements.ts";
import { UnitBids } from "../unit-bids.ts";

function multiUnitAuction(
  name: string,
  description: string,
  priceOf: (bid: number, highestLoser: number) => number,
) {
  return defineMechanism({
    name,
    description,
    cost: tunedCost,
    options: NO_OPTIONS,
    claims: ["ex-post-ir", "wbb"],
    prepare(market) {
      requireAuctioneer(name, market);
      requireOneGood(name, market);
    },
    run(_, { market, buyers, auctioneer, coins, trade }) {
      const { items } = market;
      const supply = market.supply?.[items[0]] ?? 1;
      const bids = new UnitBids("buyer", buyers, market);
      const highestLoser = Math.max(0, bids.nth(supply + 1));
      for (const [buyer, won] of groupBy(bids.admit(supply, coins), ({ agent }) => agent)) {
        let [units, due] = [0, 0];
        for (const { amount, count } of won) {
          units += count;
          due += count * priceOf(amount, highestLoser);
        }
        trade(items, auctioneer, buyer, due, [units]);
      }
    },
  });
}

export const uniformPrice = multiUnitAuction(
  "uniform-price",
  "The highest marginal bids win, and every unit costs the highest losing bid. Not truthful for a bidder who wants two.",
  (_, highestLoser) => highestLoser,
);

export const payAsBid = multiUnitAuction(
  "pay-as-bid",
  "The highest marginal bids win, and each unit costs its own bid. Not truthful.",
  (bid) => bid,
);
