// A seller or the auctioneer gains by adding a buyer who does not exist.
import { auction, UNIFORM } from "../../support/analyse.ts";
import { clock } from "./lying-rivals.ts";
import { alike, contest, itemBids, oneOf, rule, shop } from "./parts.ts";

export const SHILL_PROOF = { check: ["shill-proof"] };

function twoSided(mechanism, buyers, sellers) {
  const side = (id, count) => [{ id, count, prior: { value: UNIFORM } }];
  return { mechanism, buyers: side("b", buyers), sellers: side("s", sellers), ...SHILL_PROOF };
}

export const SHILLS = {
  // With values 0.9 and 0.3 the winner pays 0.35. A shill who bids just under 0.9 gains the auctioneer 0.55.
  "the winner pays one increment over the second bid": auction(
    rule("increment", ({ market, buyers, auctioneer, trade }) => {
      const { first, top, next } = contest(buyers.map((buyer) => buyer.bid()));
      trade(market.items, auctioneer, buyers[first], Math.min(top, next + 0.05));
    }),
    2,
    UNIFORM,
    SHILL_PROOF,
  ),

  // With values 9, 2 and 2, b1 pays 2. A shill who stays up to 8.5 and leaves at 8.75 gains the auctioneer 6.75.
  "a shill runs up the clock": auction(rule("clock", clock), 3, oneOf(2, 5, 9), SHILL_PROOF),

  // A lone buyer leaves no second pair, so nothing trades. With v = 0.8 and costs 0.2 and 0.6, a shill's bid of
  // 0.5 makes one, and the price is 0.55. The cheaper seller gains 0.35.
  "a shill supplies the bid that trade reduction lacks": twoSided("mcafee", 1, 2),

  // Two buyers never set off the surge. When both value an item over 0.5, and one over 0.6, a shill who reports
  // over 0.5 for it gains the auctioneer 0.2. The shill is last in the queue, and so never buys it.
  "three keen reports set off a surge price": shop(
    rule("surge", ({ market, buyers, auctioneer, trade }) => {
      const table = buyers.map((buyer) => itemBids(buyer, market.items));
      for (const item of market.items) {
        const price = table.filter((row) => row[item] > 0.5).length >= 3 ? 0.6 : 0.4;
        const at = table.findIndex((row) => row[item] > price);
        if (at >= 0) trade([item], auctioneer, buyers[at], price);
      }
    }),
    2,
    alike(2),
    SHILL_PROOF,
  ),

  // When c is at most 0.5 and no real buyer would pay that, the shill buys. The seller has her item and her money
  // back, and expects 0.02 from the bonus. A shill who loses gains nothing.
  "a bonus for sales pays for a sale to oneself": twoSided(
    rule("sales-bonus", ({ buyers, sellers: [seller], coins, trade, charge }) => {
      if (!seller.sells(seller.items, 0.5)) return;
      const buyer = coins.shuffle(buyers, "queue").find((next) => next.buys(seller.items, 0.5));
      if (!buyer) return;
      trade(seller.items, seller, buyer, 0.5);
      if (coins.flip(0.2, "bonus")) charge(seller, -0.1);
    }),
    3,
    1,
  ),
};
