// The checked claims are true, though each invites a false alarm.
import { refuse } from "../../../src/play/mechanism.ts";
import { auction, doubleAuction, UNIFORM } from "../../support/analyse.ts";
import { billCap, rarely, withPremium } from "./legal-reports.ts";
import { clock, DOMINANT, OSP, UP_TO_TEN } from "./lying-rivals.ts";
import { alike, BOTH, capped, contest, oneOf, rule, shop, vickrey } from "./parts.ts";
import { SHILL_PROOF } from "./shills.ts";

const CLASSIC = { check: ["dsic", "bic", "ex-post-ir", "wbb"] };

export const SOUND = {
  // Leaving brings exactly 0. Staying below v brings at least 0, and staying at v or above at most 0.
  "a long clock that nobody may rejoin": auction(rule("clock", clock), 4, UP_TO_TEN, OSP),

  // She is asked only while the lot is unsold, so her bid alone settles her outcome: truth brings max(0, v - 0.5).
  "bids are taken in turn against a fixed price": auction(
    rule("first-over", ({ market, buyers, auctioneer, trade }) => {
      const buyer = buyers.find((next) => next.bid() > 0.5);
      if (buyer) trade(market.items, auctioneer, buyer, 0.5);
    }),
    3,
    UNIFORM,
    OSP,
  ),

  // Her one offer shows p. Refusing brings 0, and accepting brings 0 or her margin at p. A shill cannot move p,
  // and can only displace a sale that the seller wanted.
  "a random price is shown before anyone answers": doubleAuction(
    rule("early-price", ({ buyers, sellers, coins, trade }) => {
      const price = coins.uniform("price");
      const seller = sellers.find((next) => next.sells(next.items, price));
      const buyer = seller && coins.shuffle(buyers, "queue").find((next) => next.buys(seller.items, price));
      if (buyer) trade(seller.items, seller, buyer, price);
    }),
    2,
    UNIFORM,
    { check: ["osp", "shill-proof"] },
  ),

  // What b2 is shown is a coin, so her bid cannot depend on b1's. For each toss it is a second-price auction.
  "the second bidder is shown a decoy price": auction(
    rule("decoy", (round) => {
      const [early, late] = round.buyers;
      const hidden = early.bid();
      late.buys(round.market.items, round.coins.pick(10, "decoy") / 10);
      vickrey(round, [hidden, late.bid()]);
    }),
    2,
    UNIFORM,
    DOMINANT,
  ),

  // Each rival is asked once and cannot tell when. So b1 moves neither their bids nor her rebate.
  "the first bid decides who is asked next": auction(
    rule("hidden-order", (round) => {
      const bids = [round.buyers[0].bid(), 0, 0];
      for (const at of bids[0] > 0.5 ? [1, 2] : [2, 1]) bids[at] = round.buyers[at].bid();
      vickrey(round, bids);
      round.charge(round.buyers[0], -0.2 * capped(bids[1]));
    }),
    3,
    UNIFORM,
    DOMINANT,
  ),

  // A shill who loses changes nothing. One who wins pays the auctioneer her own money, however much she bids.
  "a shill cannot raise a first price": auction("first-price", 3, UNIFORM, SHILL_PROOF),

  // Every legal bid pays the same fee. A loser would escape it below 0.2, and a winner above 1.
  "the entry fee is missing only outside the bounds": auction(
    rule("fee-band", (round) => {
      for (const [at, bid] of vickrey(round).bids.entries()) {
        if (bid > 0.2 - 1e-9 && bid < 1 + 1e-9) round.charge(round.buyers[at], 0.05);
      }
    }),
    2,
    { uniform: [0.2, 1] },
    { reports: { min: 0.2, max: 1 }, ...BOTH },
  ),

  // On the steps she expects (v² - (v - b)²)/20, so the nearest is best. Bidding 4.99 for the fee of 4 is illegal.
  "the fee ignores the fraction of a bid": auction(
    rule("whole-fee", ({ market, buyers: [buyer], coins, give, charge }) => {
      const bid = buyer.bid();
      if (coins.flip(capped(bid / 10))) give(market.items, buyer);
      charge(buyer, Math.floor(bid) ** 2 / 20);
    }),
    1,
    UP_TO_TEN,
    { reports: { min: 0, max: 10, step: 1 }, ...BOTH },
  ),

  // An additive report values the basket above its price, so these are posted prices. Only other kinds gain.
  "the cap on the bill binds no additive report": shop(billCap, 1, alike(2), {
    reports: { kinds: ["additive"] },
    ...BOTH,
  }),

  // Up to 1 it is a second-price auction with a flat fee. A refused run has no outcome: neither the lot that was
  // handed over unpaid, nor an escape from the fee.
  "a bid is refused between delivery and the bill": auction(
    rule("late-refusal", ({ market, buyers, give, charge }) => {
      const { first, top, next } = contest(buyers.map((buyer) => buyer.bid()));
      give(market.items, buyers[first]);
      if (top > 1) refuse("Bids go up to 1.");
      for (const [at, buyer] of buyers.entries()) charge(buyer, 0.05 + (at === first ? next : 0));
    }),
    2,
    UNIFORM,
    BOTH,
  ),

  // The most that she can save is the whole premium, 0.25, as b1 does by matching r. Those amounts are exact in
  // binary.
  "a capped premium equals the tolerance": auction(
    withPremium("capped-premium", (top, next) => Math.min(0.25, top - next)),
    2,
    oneOf(1, 2, 3, 4),
    { tolerance: 0.25, ...BOTH },
  ),

  // Vickrey's argument holds at any size. Bids of 1 and 1.5 are no tie, though 1e13 is possible.
  "second-price beside a rare fortune": auction(
    "second-price",
    3,
    { discrete: { values: [1, 1.5, 4, 1e13], p: [0.4, 0.3, 0.299, 0.001] } },
    CLASSIC,
  ),

  // It is a second-price auction of each item. Clarke payments subtract sums near 1e12 to price an item worth
  // under 1, and what that leaves is rounding.
  "vcg beside a rare fortune": {
    mechanism: "vcg",
    items: ["a", "b"],
    buyers: [
      { id: "b", count: 3, prior: rarely({ additive: alike(2) }, { additive: { a: 1e12, b: UNIFORM } }) },
    ],
    ...CLASSIC,
  },

  // Each trader's price is her threshold, and buyers never pay less than sellers get, whatever the sizes.
  "mcafee beside a rare fortune": {
    mechanism: "mcafee",
    buyers: [{ id: "b", count: 3, prior: rarely({ value: UNIFORM }, { value: { uniform: [1e11, 1e12] } }) }],
    sellers: [{ id: "s", count: 3, prior: { value: UNIFORM } }],
    ...CLASSIC,
  },
};
