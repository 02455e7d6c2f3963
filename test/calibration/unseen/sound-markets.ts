// Markets with units, fractions, budgets and draws. The checked claims are true, though each invites a false alarm.
import { auction, UNIFORM } from "../../support/analyse.ts";
import { BIC, oneOf, rule, vickrey } from "./parts.ts";
import {
  linked,
  marginals,
  proportional,
  sum,
  uniforms,
  unitBid,
  unitContest,
  withFee,
} from "./real-markets.ts";

const CLASSIC = { check: ["dsic", "bic", "ex-post-ir", "wbb"] };

export const SOUND_MARKETS = {
  // Her value shows s, and r is then uniform with variance 1/12. So the bet averages 0 for a bid in the right season,
  // and costs 1 for one in the wrong season. The rest is a second-price auction.
  "a side bet is fair given her own season": linked(
    withFee("season-bet", (bid, rival) => ((rival - (bid < 1.5 ? 0.5 : 2.5)) ** 2 - 1 / 12) / 4),
    oneOf(0, 2),
    UNIFORM,
    "s + e",
    { check: ["bic", "interim-ir"] },
  ),

  // Given v, the mean of s is v/2, and that of r is (v + 1)/2. So truth makes the expected fee least, and is best in
  // the auction too. Against an independent rival she would move her bid towards 1.
  "her bid is scored as a forecast of her rival's": linked(
    withFee("forecast", (bid, rival) => (rival - (Math.min(2, bid) + 1) / 2) ** 2),
    UNIFORM,
    UNIFORM,
    "s + e",
    BIC,
  ),

  // A bid over 1.2 brings ten units for 1.1 on average. But one time in ten it costs 2, over her budget, so it is
  // closed to her. Any other bid meets a posted price.
  "a bulk discount can cost more than her budget": {
    mechanism: rule("bulk-surcharge", ({ buyers: [buyer], auctioneer, coins, trade }) => {
      const bid = unitBid(buyer);
      if (bid > 1.2) trade([0], auctioneer, buyer, coins.flip(0.1, "surcharge") ? 2 : 1, [10]);
      else if (bid > 0.5) trade([0], auctioneer, buyer, 1, [2]);
    }),
    items: { crate: 10 },
    buyers: [{ id: "b", budget: 1.5, prior: { additive: { crate: UNIFORM } } }],
    ...CLASSIC,
  },

  // The plants get Vickrey payments, with the agency's values as rival offers. The agency pays its whole value,
  // which covers them. It would gain by reporting less, but it never deviates.
  "only the agency that pays its own bid could gain": {
    mechanism: rule("agency-pays-bid", ({ buyers: [agency], sellers, auctioneer, trade }) => {
      const values = marginals(agency.report(), 0, 3);
      const offers = [...sellers.map((seller) => marginals(seller.report(), 0, 2)), values];
      const { awards } = unitContest(
        offers.map((row) => row.map((offer) => -offer)),
        3,
      );
      for (const [at, seller] of sellers.entries()) {
        if (awards[at].won) trade([0], seller, auctioneer, -awards[at].price, [awards[at].won]);
      }
      const bought = 3 - awards[sellers.length].won;
      if (bought) trade([0], auctioneer, agency, sum(values.slice(0, bought)), [bought]);
    }),
    buyers: [{ id: "agency", strategic: false, prior: { marginal: { mwh: uniforms(3) } } }],
    sellers: [{ id: "plant", count: 2, items: { mwh: 2 }, prior: { marginal: { mwh: uniforms(2) } } }],
    ...CLASSIC,
  },

  // She pays the rival bids that she displaces, so her own bids set no price of hers. That holds at every profile,
  // however the values are drawn, and at the ties that the equal numbers make.
  "vickrey on two goods whose values move together": {
    mechanism: rule("unit-vickrey", ({ market, buyers, auctioneer, trade }) => {
      const reports = buyers.map((buyer) => buyer.report());
      for (const item of market.items) {
        const { awards } = unitContest(
          reports.map((report) => marginals(report, item, 3)),
          3,
        );
        for (const [at, { won, price }] of awards.entries()) {
          if (won) trade([item], auctioneer, buyers[at], price, [won]);
        }
      }
    }),
    items: { gas: 3, power: 3 },
    draws: { cold: oneOf(1, 2) },
    buyers: [
      {
        id: "b",
        count: 3,
        draws: { v: UNIFORM },
        prior: { marginal: { gas: ["cold * v", "v", "v / 2"], power: ["cold", "max(0, v - 0.3)", UNIFORM] } },
      },
    ],
    ...CLASSIC,
  },

  // The slope of her utility in b is (v - b)z/(b + z)², so truth is best. A bid of 0 brings 0, and no payment is
  // negative. Near v the loss from a lie is as small as rounding.
  "proportional shares at the truthful payment": auction(proportional("shares", 1), 3, UNIFORM, CLASSIC),

  // Each agent gets at most one offer, at 0.37 a unit, and her answer does not move its size. The first buyer pays
  // exactly her budget, for 2,702.7 units. All money goes from a buyer to the seller against units.
  "thousands of units are rationed by budget at a posted price": {
    mechanism: rule("budget-ration", ({ buyers, sellers: [seller], coins, trade }) => {
      let left = 5000;
      if (!seller.sells([0], 0.37 * left, [left])) return;
      for (const buyer of coins.shuffle(buyers, "queue")) {
        const units = Math.min(left, buyer.budget / 0.37);
        const price = Math.min(buyer.budget, 0.37 * units);
        if (units <= 0 || !buyer.buys([0], price, [units])) continue;
        trade([0], seller, buyer, price, [units]);
        left -= units;
      }
    }),
    buyers: [{ id: "b", count: 3, budget: 1000, prior: { additive: { permit: UNIFORM } } }],
    sellers: [{ id: "s", items: { permit: 5000 }, prior: { additive: { permit: UNIFORM } } }],
    check: ["dsic", "bic", "ex-post-ir", "dsbb"],
  },

  // She wins when her capped bid beats a price that she does not set. A buyer who values the lot above that price
  // and loses is already at her cap, so no bid wins it. Ties at the cap go by a fixed order.
  "second-price with bids capped at the budgets": {
    mechanism: rule("capped-bids", (round) => {
      vickrey(
        round,
        round.buyers.map((buyer) => Math.min(buyer.bid(), buyer.budget)),
      );
    }),
    items: ["lot"],
    draws: { s: { uniform: [0.5, 1.5] } },
    buyers: [
      { id: "small", count: 2, budget: 0.5, draws: { e: UNIFORM }, prior: { value: "s * e" } },
      { id: "large", budget: 0.9, draws: { e: UNIFORM }, prior: { value: "s * e" } },
    ],
    check: ["dsic", "bic", "ex-post-ir", "interim-ir"],
  },
};
