// Each is truthful on all but a rare toss, whose effect is large enough to matter in expectation.
import { auction, UNIFORM } from "../../support/analyse.ts";
import { alike, BIC, capped, DSIC, oneOf, rule, shop, supplier, vickrey } from "./parts.ts";

const CARDS = [0, 1, 2, 3, 4, 5, 6, 7];

export const RARE_COINS = {
  // The fine averages 0.02(b - r). The winner bids just over r, and gains 0.02(v - r).
  "a rare audit fines the winner's margin": auction(
    rule("audit", (round) => {
      const { first, top, next } = vickrey(round);
      if (round.coins.flip(1e-5, "audit")) round.charge(round.buyers[first], 2000 * (top - next));
    }),
    2,
    UNIFORM,
    DSIC,
  ),

  // The jackpot averages 0.1b, so she expects vb - b²/2 + 0.1b. Bidding v + 0.1 gains 0.005, for v up to 0.9.
  "a one-in-a-million jackpot grows with the bid": auction(
    rule("jackpot", (round) => {
      const { bids } = vickrey(round);
      const holder = round.coins.pick(1_000_000, "ticket") - 271_828;
      if (holder === 0 || holder === 1) round.charge(round.buyers[holder], -1e5 * capped(bids[holder]));
    }),
    2,
    UNIFORM,
    BIC,
  ),

  // Holding out is worth 1e-4(500 - c), nearly 0.05. A seller with c from 0.45 to 0.5 refuses, and gains about
  // c - 0.45.
  "a holdout is now and then bought out for a fortune": supplier(
    rule("buy-out", ({ buyers: [buyer], sellers: [seller], coins, trade, charge }) => {
      if (seller.sells(seller.items, 0.5)) trade(seller.items, seller, buyer, 0.5);
      else if (coins.uniform("buy-out") > 0.9999) {
        trade(seller.items, seller, buyer, 0.5);
        charge(seller, -499.5);
      }
    }),
    { a: UNIFORM },
    1,
    DSIC,
  ),

  // The prize averages 0.02³ × 10,000 = 0.08. A buyer with just one value of 0.45 adds that item at a loss of
  // 0.05, and gains 0.03.
  "a full basket enters a prize draw of three stages": shop(
    rule("prize-draw", ({ market, buyers: [buyer], auctioneer, coins, trade, charge }) => {
      const basket = buyer.demand(market.items, [0.5, 0.5, 0.5]);
      trade(basket, auctioneer, buyer, 0.5 * basket.length);
      if (basket.length < 3) return;
      if (["heat", "semi-final", "final"].every((stage) => coins.flip(0.02, stage))) charge(buyer, -10_000);
    }),
    1,
    alike(3, oneOf(0.45, 0.9)),
    BIC,
  ),

  // Eight cards stay in order once in 40,320 shuffles, so a loser's levy averages 0.1b. She bids 0, and gains 0.1v.
  "the loser is levied when a shuffle changes nothing": auction(
    rule("levy", (round) => {
      const { first, next } = vickrey(round);
      const unmoved = round.coins.shuffle(CARDS, "deck").every((card, at) => card === at);
      if (unmoved) round.charge(round.buyers[1 - first], 4032 * next);
    }),
    2,
    UNIFORM,
    DSIC,
  ),
};
