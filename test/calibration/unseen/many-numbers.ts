// Reports of four to twelve numbers.
import { UNIFORM } from "../../support/analyse.ts";
import {
  alike,
  BIC,
  capped,
  contest,
  DSIC,
  itemBids,
  itemByItem,
  oneOf,
  raffles,
  rule,
  shop,
  supplier,
} from "./parts.ts";

const twins = (value) => ({ p: 0.5, additive: { a: value, b: value, c: UNIFORM, d: UNIFORM } });

export const MANY_NUMBERS = {
  // Asking a leaves her ca + 0.9(1 - a²)/2 on an item. The best ask is c/0.9, and gains c²/180 on each of twelve.
  "a commission comes out of twelve procurement lotteries": supplier(
    rule("commission", ({ buyers: [buyer], sellers: [seller], coins, give, charge }) => {
      const asks = itemBids(seller, seller.items).map(capped);
      for (const item of seller.items) {
        if (coins.flip(1 - asks[item], `order ${item}`)) give([item], buyer);
        const due = (1 - asks[item] ** 2) / 2;
        charge(buyer, due);
        charge(seller, -0.9 * due);
      }
    }),
    alike(12, { uniform: [0, 0.9] }),
    1,
    DSIC,
  ),

  // No value reaches 0.9, and raising one bid earns nothing. A bidder who wins b and e anyway raises both bids
  // past 0.9, pays the same prices, and gains 0.04.
  "strong bids on both of two items earn a package rebate": shop(
    rule("package-rebate", (round) => {
      const table = itemByItem(round, (_, rival, won) => (won ? rival : 0));
      for (const [at, buyer] of round.buyers.entries()) {
        if (table[at][1] > 0.9 && table[at][4] > 0.9) round.charge(buyer, -0.04);
      }
    }),
    2,
    alike(6, { uniform: [0, 0.8] }),
    DSIC,
  ),

  // The truthful all-pay fee is 2b³/3. At 0.6b³ she expects vb² - 0.6b³, so for v up to 0.9 she bids v/0.9 and
  // gains v³(1/2.43 - 0.4) = 0.0115v³ on each of eight items.
  "an all-pay fee's two thirds is typed as 0.6": shop(
    rule("all-pay-typo", (round) => itemByItem(round, (own) => 0.6 * own ** 3)),
    3,
    alike(8),
    BIC,
  ),

  // A buyer with a favourite worth 0.8 reports 1 for the rest and more for it. She gains 0.03(1 - m), where m is
  // her lowest value: 0.024 when m = 0.2. Where several items share m, their reports must rise together.
  "a flexibility discount goes by her lowest report": shop(
    rule("flexibility", ({ market, buyers: [buyer], auctioneer, trade }) => {
      const bids = itemBids(buyer, market.items);
      const { first, top } = contest(bids);
      if (top > 0.5) trade([first], auctioneer, buyer, 0.5 - 0.03 * capped(Math.min(...bids)));
    }),
    1,
    { ...alike(5, oneOf(0.2, 0.8)), f: 0.2, g: 0.2 },
    BIC,
    "unitDemand",
  ),

  // The twins cost 0.6b² each in place of b²/2. Shading one saves at most 0.16 a unit and is fined 0.5 a unit.
  // Shading both to v/1.2 gains v²/30: 0.0053 or 0.0213.
  "twin items are overpriced, and unequal bids on them are fined": {
    mechanism: rule("twins", (round) => {
      const [left, right] = raffles(
        round,
        (bid) => bid,
        (bid, item) => (item < 2 ? 0.6 : 0.5) * bid ** 2,
      );
      round.charge(round.buyers[0], 0.5 * Math.abs(left - right));
    }),
    items: ["a", "b", "c", "d"],
    buyers: [{ id: "b1", prior: { types: [twins(0.4), twins(0.8)] } }],
    ...BIC,
  },
};
