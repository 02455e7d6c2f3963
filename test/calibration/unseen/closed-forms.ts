// Mean regrets for reports of several numbers. With additive values and separate sales, they add up over items.
import { alike, BOTH, contest, itemBids, itemByItem, raffles, rule, shop } from "./parts.ts";

const RESERVES = [0.2, 0.4, 0.6, 0.8];

export const UNSEEN_CLOSED_FORMS = [
  // She expects vb - 3b²/4: v²/4 with the truth, and v²/3 with b = 2v/3. The gap v²/12 has mean 1/36.
  {
    name: "six overpriced raffles",
    document: shop(
      rule("dear-raffles", (round) => {
        raffles(
          round,
          (bid) => bid,
          (bid) => 0.75 * bid ** 2,
        );
      }),
      1,
      alike(6),
      BOTH,
    ),
    means: { b1: { dsic: 6 / 36, bic: 6 / 36 } },
  },

  // The truth brings 1/3 - 1/2 on average. With hindsight she gets max(0, v - r), of mean 1/6. Without it she
  // expects (v - 1)b, and bids 0.
  {
    name: "five all-pay auctions",
    document: shop(
      rule("all-pay", (round) => itemByItem(round, (own) => own)),
      2,
      alike(5),
      BOTH,
    ),
    means: { b1: { dsic: 5 / 3, bic: 5 / 6 } },
  },

  // Bidding 2v is best against every r. It gains v - r/2 when r/2 < v < r, which has mean h/24 for values
  // uniform up to h. The four h sum to 10.
  {
    name: "four items of different sizes at half the second price",
    document: shop(
      rule("half-second", (round) => itemByItem(round, (_, rival, won) => (won ? rival / 2 : 0))),
      2,
      { a: { uniform: [0, 1] }, b: { uniform: [0, 2] }, c: { uniform: [0, 3] }, d: { uniform: [0, 4] } },
      BOTH,
    ),
    means: { b1: { dsic: 10 / 24, bic: 10 / 24 } },
  },

  // With hindsight a winner saves (v - r)/2, of mean 1/12. Without it she expects vb - 3b²/4, as in the raffles.
  {
    name: "seven items at the midpoint of two bids",
    document: shop(
      rule("midpoint", (round) => itemByItem(round, (own, rival, won) => (won ? (own + rival) / 2 : 0))),
      2,
      alike(7),
      BOTH,
    ),
    means: { b1: { dsic: 7 / 12, bic: 7 / 36 } },
  },

  // She bids the reserve t where v > t, and gains (1 - t)²/2 on average: (0.64 + 0.36 + 0.16 + 0.04)/2 in all.
  {
    name: "name your price over four secret reserves",
    document: shop(
      rule("name-your-price", ({ market, buyers: [buyer], auctioneer, trade }) => {
        for (const [item, bid] of itemBids(buyer, market.items).entries()) {
          if (bid >= RESERVES[item]) trade([item], auctioneer, buyer, bid);
        }
      }),
      1,
      alike(4),
      BOTH,
    ),
    means: { b1: { dsic: 0.6, bic: 0.6 } },
  },

  // Reporting 0 for all but her favourite makes it free. That saves the second highest of four values, of mean 3/5.
  {
    name: "a favourite of four at her own second-best report",
    document: shop(
      rule("own-second", ({ market, buyers: [buyer], auctioneer, trade }) => {
        const { first, next } = contest(itemBids(buyer, market.items));
        trade([first], auctioneer, buyer, next);
      }),
      1,
      alike(4),
      BOTH,
      "unitDemand",
    ),
    means: { b1: { dsic: 0.6, bic: 0.6 } },
  },
];
