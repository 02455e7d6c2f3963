// What these mechanisms share. In their comments v is a buyer's value, c a seller's, b a bid, r the best
// rival bid and p a price. Values are uniform on [0, 1] unless the document says otherwise.
import { defineMechanism, type Round } from "../../../src/play/mechanism.ts";
import { UNIFORM } from "../../support/analyse.ts";

export const DSIC = { check: ["dsic"] };
export const BIC = { check: ["bic"] };
export const BOTH = { check: ["dsic", "bic"] };

export function rule(name: string, play: (round: Round) => void) {
  return defineMechanism({ name, run: (_, round) => void play(round) });
}

export const capped = (amount) => Math.min(1, amount);
export const oneOf = (...values) => ({ discrete: { values } });

/** Items a, b, c and so on, each with this distribution. */
export function alike(count, value = UNIFORM) {
  return Object.fromEntries([..."abcdefghijkl".slice(0, count)].map((item) => [item, value]));
}

/** The auctioneer sells the items of `values` to buyers who all have that prior. */
export function shop(mechanism, count, values, rest, kind = "additive") {
  const buyers = [{ id: "b", count, prior: { [kind]: values } }];
  return { mechanism, items: Object.keys(values), buyers, ...rest };
}

/** One seller of the items of `costs`, and a buyer who values each at `worth`. */
export function supplier(mechanism, costs, worth, rest) {
  const items = Object.keys(costs);
  return {
    mechanism,
    buyers: [{ id: "b1", prior: { additive: alike(items.length, worth) } }],
    sellers: [{ id: "s1", items, prior: { additive: costs } }],
    ...rest,
  };
}

/** The position of the highest bid, the earliest at a tie, with that bid and the best of the others. */
export function contest(bids) {
  let first = 0;
  let next = 0;
  for (let at = 1; at < bids.length; at++) {
    next = Math.max(next, Math.min(bids[at], bids[first]));
    if (bids[at] > bids[first]) first = at;
  }
  return { first, top: bids[first], next };
}

/** Sells everything at the second price. */
export function vickrey({ market, buyers, auctioneer, trade }, bids = buyers.map((buyer) => buyer.bid())) {
  const result = contest(bids);
  trade(market.items, auctioneer, buyers[result.first], result.next);
  return { ...result, bids };
}

/** What an agent reports for each item alone. */
export function itemBids(agent, items) {
  const report = agent.report();
  return items.map((item) => report.value([item]));
}

/** Each item goes to its highest bidder. `pays(own, rival, won)` is what a bidder owes on it, won or lost. */
export function itemByItem({ market, buyers, give, charge }, pays) {
  const table = buyers.map((buyer) => itemBids(buyer, market.items));
  for (const item of market.items) {
    const { first, top, next } = contest(table.map((row) => row[item]));
    give([item], buyers[first]);
    for (const [at, buyer] of buyers.entries()) {
      charge(buyer, pays(table[at][item], at === first ? next : top, at === first));
    }
  }
  return table;
}

/** The first buyer wins each item with the chance that `chance` makes of her bid, and pays `fee` regardless. */
export function raffles({ market, buyers: [buyer], coins, give, charge }, chance, fee) {
  const bids = itemBids(buyer, market.items).map(capped);
  for (const item of market.items) {
    if (coins.flip(chance(bids[item]), `raffle ${item}`)) give([item], buyer);
    charge(buyer, fee(bids[item], item));
  }
  return bids;
}
