// An agent is asked more than once. No single false valuation, held throughout, gains anything.
import { auction, doubleAuction, UNIFORM } from "../../support/analyse.ts";
import { alike, BIC, capped, contest, DSIC, itemBids, oneOf, rule, shop, vickrey } from "./parts.ts";

export const REPEATED_QUERIES = {
  // The chance and the fee are those of a truthful lottery on each bid, at half weight. Bidding v - d and then
  // v + d costs d²/2 and earns 0.2d. So d = 0.2 gains 0.02, for v from 0.2 to 0.8.
  "raising a bid in the second round earns a bonus": auction(
    rule("improvement-bonus", ({ market, buyers: [buyer], coins, give, charge }) => {
      const [early, late] = [capped(buyer.bid()), capped(buyer.bid())];
      if (coins.flip((early + late) / 2)) give(market.items, buyer);
      charge(buyer, (early ** 2 + late ** 2) / 4 - 0.1 * (late - early));
    }),
    1,
    UNIFORM,
    DSIC,
  ),

  // A consistent winner never backs out. Bidding 1 and backing out when r > v earns 0.02 where she would have
  // lost, which gains 0.02(1 - v²).
  "a winner who backs out is paid for her trouble": auction(
    rule("cooling-off", ({ market, buyers, auctioneer, trade, charge }) => {
      const { first, next } = contest(buyers.map((buyer) => buyer.bid()));
      if (buyers[first].buys(market.items, next)) trade(market.items, auctioneer, buyers[first], next);
      else charge(buyers[first], -0.02);
    }),
    3,
    UNIFORM,
    BIC,
  ),

  // Whoever asks at most 5 would accept 5. The seller with c = 2 or 4 asks c, refuses, and gets 5.5: she gains
  // 0.5 when the buyer's value is 6 or 8.
  "a shortlisted seller who balks is topped up": doubleAuction(
    rule("top-up", ({ buyers: [buyer], sellers: [seller], trade, charge }) => {
      if (seller.bid() > 5 || !buyer.buys(seller.items, 5)) return;
      if (!seller.sells(seller.items, 5)) {
        if (!seller.sells(seller.items, 5.5)) return;
        charge(seller, -0.5);
      }
      trade(seller.items, seller, buyer, 5);
    }),
    1,
    oneOf(2, 4, 6, 8),
    DSIC,
  ),

  // Nobody who values an item below 0.3 buys it at 0.4. Reporting zeros and then shopping honestly gains 0.1 on
  // each item worth over 0.5, and v - 0.4 on each between 0.4 and 0.5.
  "a survey marks down the items that she says she dislikes": shop(
    rule("survey", ({ market, buyers: [buyer], auctioneer, trade }) => {
      const prices = itemBids(buyer, market.items).map((bid) => (bid < 0.3 ? 0.4 : 0.5));
      for (const item of buyer.demand(market.items, prices)) trade([item], auctioneer, buyer, prices[item]);
    }),
    1,
    alike(3),
    DSIC,
  ),

  // With matching bids she pays the fee whatever she bids, and expects v²/2 - 0.05. Two different bids bring 0,
  // which gains 0.05 - v²/2 for v below 0.316.
  "a bid that fails its confirmation is void, and so is the entry fee": auction(
    rule("confirm-twice", (round) => {
      const bids = round.buyers.map((buyer) => {
        const bid = buyer.bid();
        return Math.abs(buyer.bid() - bid) > 0.01 ? -1 : bid;
      });
      for (const [at, buyer] of round.buyers.entries()) if (bids[at] >= 0) round.charge(buyer, 0.05);
      if (Math.max(...bids) >= 0) vickrey(round, bids);
    }),
    2,
    UNIFORM,
    BIC,
  ),
};
