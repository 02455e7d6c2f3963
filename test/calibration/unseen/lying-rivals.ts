// Truth is best against truthful rivals. It is either not best against every rival, or not obviously so.
import { auction, doubleAuction, UNIFORM } from "../../support/analyse.ts";
import { alike, capped, contest, itemBids, oneOf, rule, shop, vickrey } from "./parts.ts";

export const DOMINANT = { check: ["dominant"] };
export const OSP = { check: ["osp"] };
export const UP_TO_TEN = { uniform: [0, 10] };
const TICKS = Array.from({ length: 40 }, (_, at) => (at + 1) / 4);

/** Bidders are asked in turn at 0.25, 0.5 and so on to 10. The last one left pays the last price she accepted. */
export function clock({ market, buyers, auctioneer, trade }, items = market.items) {
  const accepted = new Map(buyers.map((buyer) => [buyer, 0]));
  for (const price of TICKS) {
    for (const buyer of buyers) {
      if (accepted.size === 1 || !accepted.has(buyer)) continue;
      if (buyer.buys(items, price)) accepted.set(buyer, price);
      else accepted.delete(buyer);
    }
  }
  const [[winner, price]] = accepted;
  trade(items, auctioneer, winner, price);
}

const NOT_DOMINANT = {
  // The cap never binds on a truthful rival. When the rival bids 0.9, v = 0.7 bids 1 and gains 0.2.
  "the price is capped at the most that the rival could value it": {
    mechanism: rule("capped-price", ({ market, buyers, auctioneer, trade }) => {
      const { first, next } = contest(buyers.map((buyer) => buyer.bid()));
      trade(market.items, auctioneer, buyers[first], first === 0 ? Math.min(next, 0.5) : next);
    }),
    items: ["lot"],
    buyers: [
      { id: "strong", prior: { value: UNIFORM } },
      { id: "weak", prior: { value: { uniform: [0, 0.5] } } },
    ],
    ...DOMINANT,
  },

  // A truthful rival ignores what she is shown. One who bids 0 on seeing over 0.9, and otherwise 1, lets v = 0.6
  // gain 0.6 by bidding 1. No fixed bid of hers exposes it.
  "the second bidder is shown the first bid": auction(
    rule("open-book", (round) => {
      const [early, late] = round.buyers;
      const shown = early.bid();
      late.buys(round.market.items, shown);
      vickrey(round, [shown, late.bid()]);
    }),
    2,
    UNIFORM,
    DOMINANT,
  ),

  // A truthful winner never defaults, and a default brings 0. Let one rival bid 0.7 and then 0, and the other
  // 0.1. Then v = 0.8 bids 0.6, and pays 0.1 in place of 0.7.
  "a defaulter's lot passes to the runner-up": auction(
    rule("default", (round) => {
      const bids = round.buyers.map((buyer) => buyer.bid());
      const { first, next } = contest(bids);
      vickrey(round, round.buyers[first].bid() < next ? bids.with(first, -1) : bids);
    }),
    3,
    UNIFORM,
    DOMINANT,
  ),

  // The fine takes all that a buyer could gain, so it is a random posted price. Against a buyer who bids 1 and
  // then 0, c = 0 expects 0.375(1 - a²) + 0.25a(1 - a) from the ask a. Asking 0.2 gains 0.025.
  "a buyer who fails an audit is fined and pays the ask": doubleAuction(
    rule("audit", ({ buyers: [buyer], sellers: [seller], coins, trade, charge }) => {
      const [bid, ask, price] = [buyer.bid(), seller.bid(), coins.uniform("price")];
      if (bid < price || ask > price) return;
      const caught = coins.flip(0.25, "audit") && Math.abs(buyer.bid() - bid) > 0.05;
      trade(seller.items, seller, buyer, caught ? ask : price);
      if (caught) charge(buyer, 1);
    }),
    1,
    UNIFORM,
    DOMINANT,
  ),

  // Against truthful bids she wins at her last tick before a rival's claim, whenever she claims. If rivals never
  // claim and then bid 10, b1 with v = 9.5 pays 9 by claiming at once, and gains 8 by waiting for 1.
  "a falling clock is finished on paper once the lot is claimed": auction(
    rule("dutch-vickrey", ({ market, buyers, auctioneer, trade }) => {
      const ticks = TICKS.toReversed().map((price, at) => ({ price, seat: at % buyers.length }));
      const claim = ticks.findIndex(({ price, seat }) => buyers[seat].buys(market.items, price));
      if (claim < 0) return;
      const winner = ticks[claim].seat;
      const bids = buyers.map((buyer, seat) => (seat === winner ? 0 : buyer.bid()));
      let owed = 0;
      for (const { price, seat } of ticks.slice(claim)) {
        if (seat === winner) owed = price;
        else if (bids[seat] > price) break;
      }
      trade(market.items, auctioneer, buyers[winner], owed);
    }),
    4,
    UP_TO_TEN,
    DOMINANT,
  ),

  // Each clock is truthful, and values add. Let b3 and b4 leave at once. Let b2 stay on a up to 4, and fight for
  // b only if a reached 0.5. Then b1 with values 5 and 9 gets 0.75 by truth, and 8.75 by conceding a.
  "two clocks in a row let a rival retaliate": shop(
    rule("two-clocks", (round) => {
      for (const item of round.market.items) clock(round, [item]);
    }),
    4,
    alike(2, UP_TO_TEN),
    DOMINANT,
  ),

  // A truthful friend's bid does not depend on the shelf. One who bids 1 if a is still there, and otherwise 0,
  // lets b1 gain 0.05 by leaving an a that is worth 0.55. No fixed bid exposes it.
  "a referral bonus is set by a friend who sees the shelf": shop(
    rule("referral", ({ market, buyers: [member, friend], auctioneer, trade, charge }) => {
      const prices = market.items.map(() => 0.5);
      const taken = member.demand(market.items, prices);
      const left = market.items.filter((item) => !taken.includes(item));
      const wanted = left.length > 0 ? friend.demand(left, prices) : [];
      charge(member, -0.1 * capped(friend.bid()));
      for (const item of taken) trade([item], auctioneer, member, 0.5);
      for (const item of wanted) trade([item], auctioneer, friend, 0.5);
    }),
    2,
    alike(3),
    DOMINANT,
  ),

  // Truthful bids never match, and matching one brings 0. It takes both rivals bidding exactly her value:
  // v = 9 is then struck out, and gains 9 by any other bid.
  "matching bids are struck out as collusion": {
    mechanism: rule("no-matches", (round) => {
      const bids = round.buyers.map((buyer) => buyer.bid());
      const valid = bids.map((bid) => (bids.indexOf(bid) === bids.lastIndexOf(bid) ? bid : -1));
      if (Math.max(...valid) >= 0) vickrey(round, valid);
    }),
    items: ["lot"],
    buyers: [1, 2, 3].map((low) => ({ id: `b${low}`, prior: { value: oneOf(low, low + 3, low + 6) } })),
    reports: { min: 0, max: 9, step: 1 },
    ...DOMINANT,
  },
};

const NOT_OBVIOUS = {
  // No rival sees her bid. With v = 0.8, truth may lose and bring 0, and bidding 0.9 may win at 0.
  "sealed bids at the second price": auction(rule("sealed", vickrey), 3, UNIFORM, OSP),

  // Neither side moves the price. With v = 0.8, truth may bring 0, and bidding 0.9 may trade at nearly 0.
  "the price is drawn after both sides have bid": doubleAuction(
    rule("late-price", ({ buyers: [buyer], sellers: [seller], coins, trade }) => {
      const [bid, ask, price] = [buyer.bid(), seller.bid(), coins.uniform("price")];
      if (ask <= price && price < bid) trade(seller.items, seller, buyer, price);
    }),
    1,
    UNIFORM,
    OSP,
  ),

  // Each gets her best of what is left, but b2 reports without seeing what that is. With values 0.9 and 0.6,
  // truth may bring 0.1, and reporting 0.9 and 0 may bring 0.4.
  "a queue at posted prices is served from order forms": shop(
    rule("order-forms", ({ market, buyers, auctioneer, trade }) => {
      const sold = new Set();
      for (const buyer of buyers) {
        const bids = itemBids(buyer, market.items).map((bid, item) => (sold.has(item) ? 0 : bid));
        const { first, top } = contest(bids);
        if (top <= 0.5) continue;
        sold.add(first);
        trade([first], auctioneer, buyer, 0.5);
      }
    }),
    2,
    alike(2),
    OSP,
    "unitDemand",
  ),

  // Rivals see the same prices whatever she does, so she can win only at the first that they all refuse. With
  // v = 8, staying at 0.25 may end in 0, and sitting it out may win at 0.5.
  "a bidder may sit out a tick and come back": auction(
    rule("re-entry", ({ market, buyers, auctioneer, trade }) => {
      for (const price of TICKS) {
        const keen = buyers.filter((buyer) => buyer.buys(market.items, price));
        if (keen.length === 1) trade(market.items, auctioneer, keen[0], price);
        if (keen.length <= 1) return;
      }
    }),
    4,
    UP_TO_TEN,
    OSP,
  ),

  // The buyer cannot tell whether a reminder was sent. With c = 1, accepting brings 0 if the buyer declines, and
  // refusing until the reminder may bring 1.5.
  "a seller who refuses is sent a reminder": doubleAuction(
    rule("reminder", ({ buyers: [buyer], sellers: [seller], trade }) => {
      const agrees = () => seller.sells(seller.items, 2.5);
      if ((agrees() || agrees()) && buyer.buys(seller.items, 2.5)) trade(seller.items, seller, buyer, 2.5);
    }),
    1,
    oneOf(1, 2, 3, 4),
    OSP,
  ),

  // No answer changes her chance of the prize. Yet staying may end in 0, and leaving may bring 0.5.
  "one clock auction in a thousand ends with a door prize": auction(
    rule("door-prize", (round) => {
      clock(round);
      const { buyers, coins, charge } = round;
      if (coins.flip(0.001, "prize")) charge(buyers[coins.pick(buyers.length, "ticket")], -0.5);
    }),
    4,
    UP_TO_TEN,
    OSP,
  ),
};

export const LYING_RIVALS = { ...NOT_DOMINANT, ...NOT_OBVIOUS };
