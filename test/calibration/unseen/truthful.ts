// The checked claims are true, though a sample may suggest otherwise.
import { auction, UNIFORM } from "../../support/analyse.ts";
import { alike, BIC, BOTH, capped, contest, oneOf, raffles, rule, shop, supplier, vickrey } from "./parts.ts";

export const UNSEEN_TRUTHFUL = {
  // The premium 0.2b comes back 100,000 times over with chance 1e-5. What remains is a second-price auction.
  "a premium on the bid is fair insurance": auction(
    rule("insurance", (round) => {
      const { bids } = vickrey(round);
      for (const [at, buyer] of round.buyers.entries()) {
        const premium = 0.2 * capped(bids[at]);
        round.charge(buyer, round.coins.flip(1e-5, buyer.id) ? premium - 1e5 * premium : premium);
      }
    }),
    2,
    UNIFORM,
    BOTH,
  ),

  // The subsidy 0.3 is clawed back 200,000 times over on one ticket in 200,000. What remains is a posted price.
  "a seller's subsidy is fairly clawed back": supplier(
    rule("clawback", ({ buyers: [buyer], sellers: [seller], coins, trade, charge }) => {
      if (!seller.sells(seller.items, 0.5)) return;
      trade(seller.items, seller, buyer, 0.5);
      charge(seller, coins.pick(200_000, "ticket") === 31_415 ? 60_000 - 0.3 : -0.3);
    }),
    { a: UNIFORM },
    1,
    BOTH,
  ),

  // The bill averages b²/2, so she expects vb - b²/2, which is highest at b = v.
  "a lottery is billed once in a million, a million times over": auction(
    rule("rare-bill", ({ market, buyers: [buyer], coins, give, charge }) => {
      const bid = capped(buyer.bid());
      if (coins.flip(bid, "lot")) give(market.items, buyer);
      if (coins.uniform("bill") < 1e-6) charge(buyer, 5e5 * bid ** 2);
    }),
    1,
    UNIFORM,
    BOTH,
  ),

  // The dealer pays 0.1b, and gets 1000b against the collector's type of chance 1e-4: nothing on average. The
  // collector faces a plain second price. Only `bic` holds.
  "a fee on the bid is repaid against a rare rival": {
    mechanism: rule("rare-rival", (round) => {
      const [dealer, collector] = vickrey(round).bids;
      round.charge(round.buyers[0], capped(dealer) * (collector >= 2 ? 0.1 - 1000 : 0.1));
    }),
    items: ["lot"],
    buyers: [
      { id: "dealer", prior: { value: UNIFORM } },
      {
        id: "collector",
        prior: {
          types: [
            { p: 0.9999, value: UNIFORM },
            { p: 0.0001, value: { uniform: [2, 3] } },
          ],
        },
      },
    ],
    ...BIC,
  },

  // Whichever bid counts, she can at best buy at a price r that she does not move. The truth does so when v > r.
  "one of three bids counts, and the winner confirms": auction(
    rule("three-bids", ({ market, buyers, auctioneer, coins, trade }) => {
      const sheets = buyers.map((buyer) => [buyer.bid(), buyer.bid(), buyer.bid()]);
      const column = coins.pick(3);
      const { first, next } = contest(sheets.map((sheet) => sheet[column]));
      if (buyers[first].buys(market.items, next)) trade(market.items, auctioneer, buyers[first], next);
    }),
    2,
    UNIFORM,
    BOTH,
  ),

  // The second offer is never the cheaper, so waiting cannot pay, and she ends with max(0, v - p) at best.
  "a refused random price comes back higher": auction(
    rule("dearer-later", ({ market: { items }, buyers: [buyer], auctioneer, coins, trade }) => {
      let price = coins.uniform("price");
      for (let day = 0; day < 3; day++) {
        if (buyer.buys(items, price)) return trade(items, auctioneer, buyer, price);
        price += 0.01 * coins.uniform("rise");
      }
    }),
    1,
    UNIFORM,
    BOTH,
  ),

  // On each item she expects vb² - 2b³/3, whose slope 2b(v - b) changes sign at b = v.
  "eleven raffles have Myerson's payments": shop(
    rule("fair-raffles", (round) => {
      raffles(
        round,
        (bid) => bid ** 2,
        (bid) => (2 * bid ** 3) / 3,
      );
    }),
    1,
    alike(11),
    BOTH,
  ),

  // Each buyer chooses once, at fixed prices, from what the earlier one left.
  "posted prices use up the queue, the shelf, the prices and the answers": shop(
    rule("untidy-shop", ({ market, buyers, auctioneer, trade }) => {
      const shelf = [...market.items];
      while (buyers.length > 0 && shelf.length > 0) {
        const buyer = buyers.pop();
        const prices = market.items.map((item) => 4 + item);
        for (const item of buyer.demand(shelf.reverse(), prices).reverse().splice(0)) {
          trade([item], auctioneer, buyer, prices[item]);
          shelf.splice(shelf.indexOf(item), 1);
        }
        prices.fill(0);
      }
    }),
    2,
    alike(3, oneOf(3, 7)),
    BOTH,
  ),
};
