// Offers at prices that never repeat, so that a gain needs a rule.
import { auction, UNIFORM } from "../../support/analyse.ts";
import { BIC, DSIC, rule, shop, supplier } from "./parts.ts";

export const CONTINUOUS_OFFERS = {
  // The second quote is worth w = (1 - c)²/2 to her. Refusing first quotes below c + w gains w²/2 = (1 - c)⁴/8.
  "a seller who refuses gets a fresh quote": supplier(
    rule("fresh-quote", ({ buyers: [buyer], sellers: [seller], coins, trade }) => {
      for (const day of ["today", "tomorrow"]) {
        const quote = coins.uniform(day);
        if (seller.sells(seller.items, quote)) return trade(seller.items, seller, buyer, quote);
      }
    }),
    { a: UNIFORM },
    1,
    BIC,
  ),

  // Membership saves 0.15 on b, which she always buys. Taking a at a loss of up to 0.15 gains 0.15²/2 = 0.01125,
  // for a value of a up to 0.85.
  "buying at a random price unlocks a members' price": shop(
    rule("members", ({ buyers: [buyer], auctioneer, coins, trade }) => {
      const opening = coins.uniform();
      const member = buyer.buys([0], opening);
      if (member) trade([0], auctioneer, buyer, opening);
      const price = member ? 0.45 : 0.6;
      if (buyer.buys([1], price)) trade([1], auctioneer, buyer, price);
    }),
    1,
    { a: UNIFORM, b: { uniform: [0.7, 1] } },
    DSIC,
  ),

  // b2's bid only sets the price. For b1, waiting brings (v - r/2)/2, which beats v - r when r > 2v/3. Refusing
  // those prices gains the integral of 3r/4 - v/2 from 2v/3 to v, which is v²/24.
  "a lot refused at the rival's price may come back at half of it": auction(
    rule("first-refusal", ({ market: { items }, buyers: [holder, outsider], auctioneer, coins, trade }) => {
      const price = outsider.bid();
      if (holder.buys(items, price)) trade(items, auctioneer, holder, price);
      else if (coins.flip(0.5) && holder.buys(items, price / 2)) trade(items, auctioneer, holder, price / 2);
    }),
    2,
    UNIFORM,
    BIC,
  ),

  // Any purchase adds 0.2 to the price of c, which she always buys. Her surplus s on a and b has density s + 1
  // on (0, 0.5) when both are worth 0.5. Buying nothing when s < 0.2 then gains 0.2²/2 + 0.2³/6 = 0.0213.
  "early purchases raise the later price": shop(
    rule("surge", ({ buyers: [buyer], auctioneer, coins, trade }) => {
      const prices = [coins.uniform("a"), coins.uniform("b"), 0];
      const early = buyer.demand([0, 1], prices);
      for (const item of early) trade([item], auctioneer, buyer, prices[item]);
      const price = early.length > 0 ? 0.5 : 0.3;
      if (buyer.demand([2], [0, 0, price]).length > 0) trade([2], auctioneer, buyer, price);
    }),
    1,
    { a: UNIFORM, b: UNIFORM, c: { uniform: [0.6, 1] } },
    DSIC,
  ),

  // b1 is asked first, and loses when both would leave at the same tick. That has chance 0.2 for v from 0.2 to
  // 0.8. Staying until the clock is 0.2 above v wins then, for 0.1 below v on average: she gains 0.02.
  "a clock with a random start charges the tick before the last": auction(
    rule("lagging-clock", ({ market: { items }, buyers, auctioneer, coins, trade }) => {
      const start = 0.2 * coins.uniform();
      for (let tick = 0; tick < 7; tick++) {
        const price = start + 0.2 * tick;
        const leaver = buyers.findIndex((buyer) => !buyer.buys(items, price));
        if (leaver >= 0) return trade(items, auctioneer, buyers[1 - leaver], Math.max(0, price - 0.2));
      }
    }),
    2,
    UNIFORM,
    BIC,
  ),

  // With v over 0.25 she refuses prices below 0.25, takes the concession, and accepts the dearer ones up to v.
  // That gains the integral of p/2 up to 0.25, which is 1/64.
  "refusing a low price counts as hardship": auction(
    rule("concession", ({ market: { items }, buyers: [buyer], auctioneer, coins, trade }) => {
      const price = coins.uniform();
      if (buyer.buys(items, price)) trade(items, auctioneer, buyer, price);
      else if (price < 0.25 && buyer.buys(items, price / 2)) trade(items, auctioneer, buyer, price / 2);
    }),
    1,
    { uniform: [0.25, 1] },
    BIC,
  ),
};
