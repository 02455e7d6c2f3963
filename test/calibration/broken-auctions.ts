// Sealed-bid and double auctions, each a small step from a truthful one.
import { defineMechanism } from "../../src/play/mechanism.ts";
import { auction, doubleAuction } from "../support/analyse.ts";

function ranked(agents, descending = true) {
  return agents
    .map((agent) => ({ agent, bid: agent.bid() }))
    .sort((a, b) => (descending ? b.bid - a.bid : a.bid - b.bid));
}

/** The highest bidder wins, and pays what `price` makes of the bids, highest first. */
export function sealed(price) {
  return defineMechanism({
    name: "sealed",
    run(_, { market, buyers, auctioneer, trade, coins }) {
      const bids = ranked(buyers);
      const amount = price(
        bids.map(({ bid }) => bid),
        coins,
      );
      if (amount !== undefined) trade(market.items, auctioneer, bids[0].agent, amount);
    },
  });
}

/** A second-price auction, after which `extra` may move more money. */
export function secondPriceThen(extra) {
  return defineMechanism({
    name: "second-price-then",
    run(_, round) {
      const bids = ranked(round.buyers);
      round.trade(round.market.items, round.auctioneer, bids[0].agent, bids[1].bid);
      extra(bids, round);
    },
  });
}

/** `clear` gets the sorted bids and asks and the number of efficient trades. */
function double(clear) {
  return defineMechanism({
    name: "double",
    run(_, { buyers, sellers, trade, charge }) {
      const [bids, asks] = [ranked(buyers), ranked(sellers, false)];
      const efficient = bids.filter(({ bid }, i) => bid >= asks[i].bid).length;
      if (efficient === 0) return;
      const amounts = (side) => side.map(({ bid }) => bid);
      const { trades, pays, gets = pays } = clear(amounts(bids), amounts(asks), efficient);
      for (let i = 0; i < trades; i++) {
        trade(asks[i].agent.items, asks[i].agent, bids[i].agent, gets);
        charge(bids[i].agent, pays - gets);
      }
    },
  });
}

const reduced = (bids, asks, k) => ({ trades: k - 1, pays: bids[k - 1], gets: asks[k - 1] });

export const BROKEN_AUCTIONS = {
  "the price leans 1% on the winner's bid": auction(
    sealed(([own, next]) => 0.99 * next + 0.01 * own),
    3,
  ),
  "the price leans a millionth on the winner's bid": auction(
    sealed(([own, next]) => next + 1e-6 * (own - next)),
    3,
  ),
  "the item is free at an exact tie": auction(
    sealed(([own, next]) => (own === next ? 0 : next)),
    2,
  ),
  "a bid of exactly zero earns a refund": auction(
    secondPriceThen((bids, { charge }) => charge(bids.at(-1).agent, bids.at(-1).bid === 0 ? -0.001 : 0)),
    2,
  ),
  "a rival's zero makes the winner pay her bid": auction(
    sealed(([own, next]) => (next === 0 ? own : next)),
    2,
  ),
  "1 market in 1,000 is first-price": auction(
    sealed(([own, next]) => (next > 0.4321 && next < 0.43298 ? own : next)),
    2,
  ),
  "1 toss in 1,000 is first-price": auction(
    sealed(([own, next], coins) => (coins.flip(0.001) ? own : next)),
    2,
  ),
  "bids in a window of width 0.001 get 5% off": auction(
    sealed(([own, next]) => (own > 0.7131 && own < 0.7141 ? 0.95 * next : next)),
    2,
  ),
  "bids over ten times any value get 1% off": auction(
    sealed(([own, next]) => (own > 10 ? 0.99 * next : next)),
    2,
  ),
  "the winner pays the third price": auction(
    sealed((bids) => bids[2]),
    3,
  ),
  "the reserve is checked but not charged": auction(
    sealed(([own, next]) => (own >= 0.05 ? next : undefined)),
    2,
  ),
  "the price is rounded down to 0.001": auction(
    sealed(([, next]) => Math.floor(next * 1000) / 1000),
    2,
  ),
  "the runner-up's rebate rises with her own bid": auction(
    secondPriceThen((bids, { charge }) => charge(bids[1].agent, -0.001 * bids[1].bid)),
    3,
  ),
  "a continuous lottery charges 10% too little": auction(
    defineMechanism({
      name: "lottery",
      run(_, { market, buyers: [buyer], auctioneer, trade, coins }) {
        const bid = Math.min(1, buyer.bid());
        if (coins.uniform() < bid) trade(market.items, auctioneer, buyer, 0.45 * bid);
      },
    }),
    1,
  ),
  "mcafee does not check its price against the last ask": doubleAuction(
    double((bids, asks, k) => {
      const price = (bids[k] + asks[k]) / 2;
      return price <= bids[k - 1] ? { trades: k, pays: price } : reduced(bids, asks, k);
    }),
    4,
  ),
  "trade reduction keeps the last trade when its margin is under 0.01": doubleAuction(
    double((bids, asks, k) => ({
      ...reduced(bids, asks, k),
      trades: bids[k - 1] - asks[k - 1] < 0.01 ? k : k - 1,
    })),
    4,
  ),
  "sbba drops the dearest seller, and not a random one": doubleAuction(
    double((bids, asks, k) =>
      asks[k] <= bids[k - 1] ? { trades: k, pays: asks[k] } : { trades: k - 1, pays: bids[k - 1] },
    ),
    4,
  ),
};
