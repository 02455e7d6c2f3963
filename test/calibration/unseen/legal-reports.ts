// Faults that turn on which reports are legal, or on how small an amount still counts.
import { refuse } from "../../../src/play/mechanism.ts";
import { auction, doubleAuction, UNIFORM } from "../../support/analyse.ts";
import { alike, capped, contest, DSIC, itemByItem, oneOf, rule, shop } from "./parts.ts";

const RANGES = { a: { uniform: [0.8, 0.9] }, b: { uniform: [0.4, 0.5] }, c: { uniform: [0.1, 0.2] } };

/** The highest bidder pays the second price, and what `premium` makes of the two best bids. */
export function withPremium(name, premium, vet = (bid) => bid) {
  return rule(name, ({ market, buyers, auctioneer, trade }) => {
    const { first, top, next } = contest(buyers.map((buyer) => vet(buyer.bid())));
    trade(market.items, auctioneer, buyers[first], next + premium(top, next));
  });
}

export const billCap = rule("bill-cap", ({ market, buyers: [buyer], auctioneer, trade }) => {
  const report = buyer.report();
  const basket = market.items.filter((item) => report.value([item]) > 0.5);
  if (basket.length === 0) return;
  trade(basket, auctioneer, buyer, Math.min(0.5 * basket.length, report.value(basket)));
});

export const LEGAL_REPORTS = {
  // The cap never binds on an additive report. With both values over 0.5, reporting "a for 0.51 or b for 0.51"
  // brings both for 0.51, which gains 0.49.
  "the bill is capped at what she says the basket is worth": shop(billCap, 1, alike(2), {
    reports: { kinds: ["additive", "xor"] },
    ...DSIC,
  }),

  // A unit-demand report loses nothing to the ration. Reporting the same numbers as additive brings the same
  // item, and gains a tenth of the lower value when the higher is over 0.5.
  "a buyer is compensated for a ration of one item": shop(
    rule("ration", ({ market, buyers: [buyer], auctioneer, trade }) => {
      const report = buyer.report();
      const { first, top } = contest(market.items.map((item) => report.value([item])));
      if (top > 0.5) trade([first], auctioneer, buyer, 0.5 - 0.1 * capped(report.value(market.items) - top));
    }),
    1,
    alike(2),
    { reports: { kinds: ["unitDemand", "additive"] }, ...DSIC },
    "unitDemand",
  ),

  // The fee b²/200 is truthful, but the row for 73 has 26.465 for 26.645. Bidding 73 costs v = 70 only 0.045, so
  // she gains 0.135. No other type or bid gains.
  "two digits are swapped in one row of a tariff": auction(
    rule("tariff", ({ market, buyers: [buyer], coins, give, charge }) => {
      const bid = buyer.bid();
      if (coins.flip(capped(bid / 100))) give(market.items, buyer);
      charge(buyer, bid === 73 ? 26.465 : bid ** 2 / 200);
    }),
    1,
    oneOf(10, 40, 70, 90),
    { reports: { min: 0, max: 100, step: 1 }, ...DSIC },
  ),

  // The price lies midway between steps, so rounding is harmless. A seller who will not trade gains 3 by asking
  // exactly 999.
  "an ask of 999 is the code for a withdrawn listing": doubleAuction(
    rule("sentinel", ({ buyers: [buyer], sellers: [seller], trade, charge }) => {
      const [bid, ask] = [buyer.bid(), seller.bid()];
      if (ask === 999) return;
      charge(seller, 3);
      if (ask < 450.5 && bid > 450.5) trade(seller.items, seller, buyer, 450.5);
    }),
    1,
    { uniform: [0, 900] },
    { reports: { min: 0, max: 1200, step: 1 }, ...DSIC },
  ),

  // With v = 85 and r = 35, bidding 40 cuts the premium from 5 to 0.5.
  "bids that are not in fives are refused": auction(
    withPremium(
      "fives",
      (top, next) => 0.1 * (top - next),
      (bid) => (bid % 5 === 0 && bid <= 100 ? bid : refuse("Bids go in fives, up to 100.")),
    ),
    2,
    oneOf(35, 60, 85),
    DSIC,
  ),

  // A winner who bids just over r stays within the estimate, and gains 0.2(v - r) on that item: up to 0.06 in all.
  "a report outside the catalogue's estimates is refused": shop(
    rule("estimates", (round) => {
      const ranges = Object.values(RANGES).map(({ uniform }) => uniform);
      const table = itemByItem(round, (own, rival, won) => (won ? rival + 0.2 * (own - rival) : 0));
      const outside = (bid, item) => bid < ranges[item][0] - 1e-9 || bid > ranges[item][1] + 1e-9;
      if (table.some((row) => row.some(outside))) refuse("A bid is outside its estimate.");
    }),
    2,
    RANGES,
    DSIC,
  ),

  // With v = 9 and r = 2, bidding just over 2 gains 0.7. No type gains over 0.8, the one of 1e13 included.
  "a premium on small bids, beside a rare fortune": auction(
    withPremium("small-premium", (top, next) => 0.1 * Math.max(0, Math.min(top, 10) - next)),
    2,
    { discrete: { values: [2, 5, 9, 1e13], p: [0.4, 0.3, 0.299999, 0.000001] } },
    DSIC,
  ),

  // A seller with c between 0.45 and 0.5 accepts 0.5 and nets 0.45, so she loses up to 0.05.
  "an unannounced commission, beside a rare fortune": {
    mechanism: rule("commission", ({ buyers: [buyer], sellers: [seller], trade, charge }) => {
      if (!seller.sells(seller.items, 0.5) || !buyer.buys(seller.items, 0.5)) return;
      trade(seller.items, seller, buyer, 0.5);
      charge(seller, 0.05);
    }),
    buyers: [{ id: "b1", prior: rarely({ value: UNIFORM }, { value: 1e12 }) }],
    sellers: [{ id: "s1", prior: { value: UNIFORM } }],
    check: ["ex-post-ir"],
  },

  // When v - r is over 0.2525 the premium is 0.0505. A bid less than 0.0025 above r saves more than 0.05 of it.
  "a capped premium is a hundredth over the tolerance": auction(
    withPremium("capped-premium", (top, next) => Math.min(0.0505, 0.2 * (top - next))),
    2,
    UNIFORM,
    { tolerance: 0.05, ...DSIC },
  ),
};

/** A prior that gives the second valuation once in a thousand. */
export function rarely(usual, rare) {
  return {
    types: [
      { p: 0.999, ...usual },
      { p: 0.001, ...rare },
    ],
  };
}
