// Only a rare type, a narrow window or one agent among many gains.
import { auction, doubleAuction, UNIFORM } from "../../support/analyse.ts";
import { BIC, contest, DSIC, rule, vickrey } from "./parts.ts";

const seldom = (p, uniform) => ({
  types: [
    { p: 1 - p, value: UNIFORM },
    { p, value: { uniform } },
  ],
});

export const RARE_TYPES = {
  // The type of chance 1e-6 bids 10, still beats every ordinary rival, and saves 0.02v: from 0.8 to 1.
  "a luxury duty is levied on the winning bid": {
    mechanism: rule("luxury-duty", (round) => {
      const { first, top } = vickrey(round);
      if (top > 10) round.charge(round.buyers[first], 0.02 * top);
    }),
    items: ["lot"],
    buyers: [{ id: "b", count: 2, prior: seldom(1e-6, [40, 50]) }],
    ...BIC,
  },

  // Against the collector's type of chance 1e-5, the dealer bids just under r, still loses, and gains
  // 0.05(r - v), which is at least 0.05.
  "the underbidder shares in a record sale": {
    mechanism: rule("record-sale", (round) => {
      const { first, top, next } = vickrey(round);
      if (first === 1 && top > 2) round.charge(round.buyers[0], -0.05 * next);
    }),
    items: ["lot"],
    buyers: [
      { id: "dealer", prior: { value: UNIFORM } },
      { id: "collector", prior: seldom(1e-5, [2, 3]) },
    ],
    ...DSIC,
  },

  // A seller with c between 0.2995 and 0.3 is in neither band. Any other low ask sells at 0.7 with chance 0.3,
  // and gains 0.12.
  "asks between two tariff bands are dropped": doubleAuction(
    rule("band-gap", ({ buyers: [buyer], sellers: [seller], trade }) => {
      const ask = seller.bid();
      const banded = ask <= 0.2995 || (ask >= 0.3 && ask <= 0.7);
      if (banded && buyer.bid() >= 0.7) trade(seller.items, seller, buyer, 0.7);
    }),
    1,
    UNIFORM,
    BIC,
  ),

  // When r is between 0.5998 and 0.6, a bidder with v between 0.6 and 0.9 bids 0.9 and gains v - 0.6.
  "a runner-up just short of the reserve holds up the sale": auction(
    rule("near-miss", ({ market, buyers, auctioneer, trade }) => {
      const { first, top, next } = contest(buyers.map((buyer) => buyer.bid()));
      const needed = next > 0.5998 && next < 0.6 ? 0.9 : 0.6;
      if (top >= needed) trade(market.items, auctioneer, buyers[first], Math.max(0.6, next));
    }),
    2,
    UNIFORM,
    DSIC,
  ),

  // b37 wins at a loss when r is within 0.03 above v. Bidding v - 0.03 avoids that. At v = 0.97 it gains the
  // integral of (r - 0.97)59r⁵⁸ from 0.97 to 1, which is 0.03 - (1 - 0.97⁶⁰)/60 = 0.016.
  "one bidder in sixty has a credit that ranks her but is not taken off her price": auction(
    rule("bidding-credit", (round) => {
      vickrey(
        round,
        round.buyers.map((buyer, at) => buyer.bid() + (at === 36 ? 0.03 : 0)),
      );
    }),
    60,
    UNIFORM,
    BIC,
  ),

  // The others are paid the second-lowest ask, and s75 her own. When she is the cheapest she asks just under
  // the next, and gains the gap, which has mean 1/76.
  "the last of 75 sellers is never struck from the list that sets her price": {
    mechanism: rule("off-by-one", ({ buyers: [buyer], sellers, trade }) => {
      const asks = sellers.map((seller) => seller.bid());
      const cheapest = asks.indexOf(Math.min(...asks));
      if (asks[cheapest] > 1) return;
      const others = cheapest < asks.length - 1 ? asks.toSpliced(cheapest, 1) : asks;
      trade(sellers[cheapest].items, sellers[cheapest], buyer, Math.min(1, ...others));
    }),
    buyers: [{ id: "b1", prior: { value: 1 } }],
    sellers: [{ id: "s", count: 75, prior: { value: UNIFORM } }],
    ...DSIC,
  },
};
