// Untruthful mechanisms that also use what they are handed, or hand over, as scratch space.
import { auction, UNIFORM } from "../../support/analyse.ts";
import { alike, BIC, DSIC, oneOf, rule, shop, supplier } from "./parts.ts";

export const MUTATIONS = {
  // Selling a and b brings 8 - 1 - c, where b costs c = 2.5 or 3.5. Selling a alone brings 6 - 1, and so gains
  // 0.5 or 1.5.
  "a small order is topped up, and the answer and lots are used up": supplier(
    rule("small-order", ({ buyers: [buyer], sellers: [seller], trade, charge }) => {
      const lots = seller.items.map((item) => ({ items: [item], price: 4 }));
      const accepted = seller.sellsAmong(lots);
      if (accepted.length === 1) charge(seller, -2);
      for (const at of accepted.splice(0)) {
        trade(lots[at].items.splice(0), seller, buyer, lots[at].price);
        lots[at].price = 0;
      }
      lots.length = 0;
    }),
    { a: 1, b: oneOf(2.5, 3.5), c: 7 },
    8,
    DSIC,
  ),

  // She wins with chance b² and then pays b/2 on average. For v up to 0.75, bidding 4v/3 brings 16v³/27 in place
  // of v³/2, and gains 5v³/54.
  "the winner pays the losers' mean, and the list of buyers is sorted and drained": auction(
    rule("losers-mean", ({ market, buyers, auctioneer, trade }) => {
      const bids = new Map(buyers.map((buyer) => [buyer.id, buyer.bid()]));
      const winner = buyers.sort((x, y) => bids.get(y.id) - bids.get(x.id)).shift();
      let total = 0;
      while (buyers.length > 0) total += bids.get(buyers.pop().id);
      trade(market.items, auctioneer, winner, total / 2);
    }),
    3,
    UNIFORM,
    BIC,
  ),

  // Reporting 0.5 for each item that she wants buys the same items, and gains 0.05(m - 0.5), where m is her
  // highest value and is over 0.5.
  "a handling fee follows the top number, and the report is sorted and wiped": shop(
    rule("handling-fee", ({ market, buyers: [buyer], auctioneer, trade }) => {
      const report = buyer.report();
      const wanted = market.items.filter((item) => report.value([item]) >= 0.5);
      const [highest] = report.numbers.sort((x, y) => y - x);
      report.numbers.fill(0);
      if (wanted.length > 0) trade(wanted, auctioneer, buyer, 0.5 * wanted.length + 0.05 * highest);
    }),
    1,
    alike(4),
    DSIC,
  ),

  // Asking for nothing on the first day gains 1.5 on each item worth 8.
  "leftovers are marked down, in the same shelf and price list": shop(
    rule("markdown", ({ market, buyers: [buyer], auctioneer, trade }) => {
      const shelf = [...market.items];
      const prices = shelf.map(() => 6);
      for (let day = 0; day < 2 && shelf.length > 0; day++) {
        for (const item of buyer.demand(shelf, prices).splice(0)) {
          trade([item], auctioneer, buyer, prices[item]);
          shelf.splice(shelf.indexOf(item), 1);
        }
        for (const item of shelf) prices[item] -= 1.5;
      }
      shelf.length = 0;
      prices.fill(100);
    }),
    1,
    alike(3, oneOf(3, 5, 8)),
    BIC,
  ),

  // The whole hamper leaves her 1 or 2. Refusing it and taking a and b for 5 leaves 4, and gains 3 or 2.
  "a refused hamper shrinks in place, and its price falls faster": shop(
    rule("hamper", ({ market, agents, auctioneer, trade }) => {
      const buyer = agents.pop();
      const hamper = [...market.items];
      for (const price of [9, 5, 3]) {
        if (buyer.buys(hamper, price)) return trade(hamper.splice(0), auctioneer, buyer, price);
        hamper.pop();
      }
    }),
    1,
    { a: 5, b: 4, c: oneOf(1, 2) },
    DSIC,
  ),
};
