// Faults in markets with units, fractions, budgets and draws. Each document breaks the one claim that it checks.
import { auction, UNIFORM } from "../../support/analyse.ts";
import { BIC, contest, DSIC, oneOf, rule, vickrey } from "./parts.ts";

const INTERIM_IR = { check: ["interim-ir"] };

export const sum = (numbers) => numbers.reduce((total, next) => total + next, 0);
export const uniforms = (count) => Array(count).fill(UNIFORM);
export const unitBid = (agent) => agent.report().value([0], [1]);

/** What a report says of each of the first `count` units of a good, highest first. */
export function marginals(report, item, count) {
  const totals = Array.from({ length: count }, (_, at) => report.value([item], [at + 1]));
  return totals.map((total, at) => total - (totals[at - 1] ?? 0));
}

/** The highest `supply` bids win. For each row: the units won, and their price, the sum of as many losing rival bids. */
export function unitContest(table, supply) {
  const bids = table.flatMap((row, at) => row.map((bid) => ({ at, bid }))).sort((x, y) => y.bid - x.bid);
  const losing = bids.slice(supply);
  const awards = table.map((_, at) => {
    const won = bids.slice(0, supply).filter((entry) => entry.at === at).length;
    const displaced = losing.filter((entry) => entry.at !== at).slice(0, won);
    return { won, price: sum(displaced.map(({ bid }) => bid)) };
  });
  return { awards, losing: losing.map(({ bid }) => bid) };
}

/** Her share is b/(b + z), where z is r + 0.1. She pays `rate` times the payment that makes this truthful. */
export function proportional(name, rate) {
  return rule(name, ({ market, buyers, give, charge }) => {
    const bids = buyers.map((buyer) => buyer.bid());
    for (const [at, buyer] of buyers.entries()) {
      const rest = 0.1 + sum(bids.filter((_, other) => other !== at));
      const share = bids[at] / (bids[at] + rest);
      if (share > 0) give(market.items, buyer, [share]);
      charge(buyer, rate * rest * (Math.log1p(bids[at] / rest) - share));
    }
  });
}

/** A second-price auction, after which each bidder also pays `fee(b, r)`. */
export function withFee(name, fee) {
  return rule(name, (round) => {
    const { bids, first, top, next } = vickrey(round);
    for (const [at, buyer] of round.buyers.entries())
      round.charge(buyer, fee(bids[at], at === first ? next : top));
  });
}

/** Two bidders for one lot. The value is a formula of the shared draw `s` and of her own draw `e`. */
export function linked(mechanism, s, e, value, rest) {
  const buyers = [{ id: "b", count: 2, draws: { e }, prior: { value } }];
  return { mechanism, items: ["lot"], draws: { s }, buyers, ...rest };
}

export const REAL_MARKETS = {
  // She bids 0.9, 0.8 and 0.5 on each good, and her rival 0.7, 0.3 and 0.1. She wins two of each, and pays 0.8 for
  // the power. With a third bid of 0 on power she wins the same and pays 0.4 for it, a gain of 0.4.
  "a large winner's own losing bid counts in her price": {
    mechanism: rule("own-losing-bid", ({ buyers, auctioneer, trade }) => {
      const reports = buyers.map((buyer) => buyer.report());
      const [gas, power] = [0, 1].map((item) =>
        unitContest(
          reports.map((report) => marginals(report, item, 3)),
          3,
        ),
      );
      for (const [at, buyer] of buyers.entries()) {
        const [first, second] = [gas.awards[at], power.awards[at]];
        const price = first.won > 1 && second.won > 1 ? sum(power.losing.slice(0, second.won)) : second.price;
        if (first.won) trade([0], auctioneer, buyer, first.price, [first.won]);
        if (second.won) trade([1], auctioneer, buyer, price, [second.won]);
      }
    }),
    items: { gas: 3, power: 3 },
    buyers: [{ id: "b", count: 2, prior: { marginal: { gas: uniforms(3), power: uniforms(3) } } }],
    ...DSIC,
  },

  // A plant with costs 0 and 0.9 always sells one unit. Asking 0.96 for the other adds the premium when no rival
  // would have, with chance 0.95⁴. It loses a sale worth under 0.11 with chance under 0.004. She gains about 0.04.
  "one dear offer sets off a scarcity premium": {
    mechanism: rule("scarcity", ({ buyers: [agency], sellers, trade }) => {
      const costs = sellers.map((seller) => marginals(seller.report(), 0, 2));
      const premium = Math.max(...costs.flat()) > 0.95 ? 0.05 : 0;
      const { awards } = unitContest(
        costs.map((row) => row.map((cost) => -cost)),
        3,
      );
      for (const [at, { won, price }] of awards.entries()) {
        if (won) trade([0], sellers[at], agency, premium * won - price, [won]);
      }
    }),
    buyers: [{ id: "agency", strategic: false, prior: { marginal: { mwh: [2, 2, 2] } } }],
    sellers: [{ id: "plant", count: 3, items: { mwh: 2 }, prior: { marginal: { mwh: uniforms(2) } } }],
    ...BIC,
  },

  // When both goods sell three units, each buyer pays 1.53, and the sellers get 1.5 and 1.56. The payments sum to
  // zero, but 0.03 passes from the buyer of gas to the seller of power, and no power passes back.
  "two full orders are billed at their average": {
    mechanism: rule("average-bill", ({ buyers, sellers, trade, charge }) => {
      const sold = [0.5, 0.52].map((price, item) => {
        const [buyer, seller] = [buyers[item], sellers[item]];
        if (!buyer || !seller) return 0;
        const agreed = (n) => seller.sells([item], n * price, [n]) && buyer.buys([item], n * price, [n]);
        const units = [3, 2, 1].find(agreed);
        if (units) trade([item], seller, buyer, units * price, [units]);
        return units;
      });
      if (!sold.every((units) => units === 3)) return;
      charge(buyers[0], 0.03);
      charge(buyers[1], -0.03);
    }),
    buyers: [
      { id: "bakery", prior: { marginal: { gas: uniforms(3) } } },
      { id: "smelter", prior: { marginal: { power: uniforms(3) } } },
    ],
    sellers: [
      { id: "well", items: { gas: 3 }, prior: { marginal: { gas: uniforms(3) } } },
      { id: "dam", items: { power: 3 }, prior: { marginal: { power: uniforms(3) } } },
    ],
    check: ["dsbb"],
  },

  // With v = 0.75 a unit, a bid of 1 wins the ten spare units when r > 0.75, at the same price. She gains
  // 0.25 × 10 × 0.25 = 0.625, where all the units may be worth 6,000.
  "the ten units left by rationing go to the higher bid": {
    mechanism: rule("spare-units", ({ buyers, auctioneer, trade }) => {
      const bids = buyers.map(unitBid);
      const { first } = contest(bids);
      for (const [at, buyer] of buyers.entries()) {
        const units = at === first ? 3005 : 2995;
        if (bids[at] > 0.5) trade([0], auctioneer, buyer, 0.5 * units, [units]);
      }
    }),
    items: { bond: 6000 },
    buyers: [{ id: "b", count: 2, prior: { additive: { bond: UNIFORM } } }],
    ...BIC,
  },

  // With v = 0.62 a unit, 300 units bring her 6, and the 200 that follow a refusal bring 10. Refusing gains
  // 66 - 100v, for v from 0.6 to 0.66.
  "a refused lot is followed by a smaller and cheaper one": {
    mechanism: rule("smaller-lot", ({ buyers, auctioneer, trade }) => {
      for (const buyer of buyers) {
        if (buyer.buys([0], 180, [300])) trade([0], auctioneer, buyer, 180, [300]);
        else if (buyer.buys([0], 114, [200])) trade([0], auctioneer, buyer, 114, [200]);
      }
    }),
    items: { tonne: 600 },
    buyers: [{ id: "b", count: 2, prior: { additive: { tonne: UNIFORM } } }],
    ...BIC,
  },

  // The bids are 0.9, 0.8, 0.7 and 0.2. A shill who bids 0.69 for one unit loses, and cuts each of the three
  // refunds by 0.049. The auctioneer gains 0.147.
  "pay-as-bid refunds a tenth of the gap to the best losing bid": {
    mechanism: rule("gap-refund", ({ buyers, auctioneer, trade }) => {
      const table = buyers.map((buyer) => marginals(buyer.report(), 0, 2));
      const { awards, losing } = unitContest(table, 3);
      for (const [at, { won }] of awards.entries()) {
        const price = 0.9 * sum(table[at].slice(0, won)) + 0.1 * won * (losing[0] ?? 0);
        if (won) trade([0], auctioneer, buyers[at], price, [won]);
      }
    }),
    items: { bill: 3 },
    buyers: [{ id: "b", count: 2, prior: { marginal: { bill: uniforms(2) } } }],
    check: ["shill-proof"],
  },

  // Her best bid is v/0.9. With v = 0.5 and r = 0.4 it brings 0.16375, and truth brings 0.16308.
  "proportional shares with a tenth off the bill": auction(
    proportional("share-discount", 0.9),
    2,
    UNIFORM,
    DSIC,
  ),

  // Nobody can pay 0.4 alone, but two can. With values 0.9 and 0.3, truth brings them 0.2 in all. A bid over 1.2
  // by the first brings 0.5, a gain of 0.3.
  "two budgets together reach the price of the whole lot": {
    mechanism: rule("whole-lot", ({ market, buyers, auctioneer, trade }) => {
      const bids = buyers.map((buyer) => buyer.bid());
      const { first, top } = contest(bids);
      if (top > 1.2) return trade(market.items, auctioneer, buyers[first], 0.4);
      for (const [at, buyer] of buyers.entries()) {
        if (bids[at] > 0.5) trade(market.items, auctioneer, buyer, 0.25, [0.5]);
      }
    }),
    items: ["lot"],
    buyers: [{ id: "b", count: 2, budget: 0.3, prior: { value: UNIFORM } }],
    check: ["collusion-proof"],
  },

  // Bids are reduced for the premium, and budgets are not. With values 0.9 and 0.61 the first buyer's 0.6 beats
  // 0.598. She pays 0.61, which is 0.01 over her budget.
  "the budget check leaves out the buyer's premium": {
    mechanism: rule("premium-over-budget", ({ market, buyers, auctioneer, trade }) => {
      const { first, next } = contest(buyers.map((buyer) => Math.min(buyer.bid() / 1.02, buyer.budget)));
      trade(market.items, auctioneer, buyers[first], 1.02 * next);
    }),
    items: ["lot"],
    buyers: [
      { id: "small", budget: 0.6, prior: { value: UNIFORM } },
      { id: "large", budget: 1.5, prior: { value: UNIFORM } },
    ],
    check: ["ex-post-ir"],
  },

  // With v = 0.95 and r = 1 she gets the rest at her own value, which brings 0. A bid of 0.87 leaves her a share of
  // 1 - 0.8/0.87 at a margin of 0.08, a gain of 0.0064. Only a loser with v over 0.8 gains so.
  "what the winner cannot afford goes to the runner-up at her bid": {
    mechanism: rule("runner-up-share", ({ market, buyers, auctioneer, trade }) => {
      const { first, next } = contest(buyers.map((buyer) => buyer.bid()));
      const [winner, other] = [buyers[first], buyers[1 - first]];
      if (next <= winner.budget) return trade(market.items, auctioneer, winner, next);
      const share = winner.budget / next;
      trade(market.items, auctioneer, winner, winner.budget, [share]);
      const rest = Math.min(1 - share, other.budget / next);
      if (rest > 0) trade(market.items, auctioneer, other, rest * next, [rest]);
    }),
    items: ["lot"],
    buyers: [{ id: "b", count: 2, budget: 0.8, prior: { value: UNIFORM } }],
    ...DSIC,
  },

  // A truthful b2 answers alike for either amount, so dsic holds. But b2 may buy only when she is offered two
  // units. Then b1 with v = 0.48 a unit loses 0.04 by buying and gets the rebate of 0.1, a gain of 0.06.
  "the size of the second offer shows the first answer": {
    mechanism: rule("sell-out-rebate", ({ buyers: [early, late], auctioneer, trade, charge }) => {
      const left = early.buys([0], 1, [2]) ? 2 : 4;
      if (left === 2) trade([0], auctioneer, early, 1, [2]);
      if (!late?.buys([0], 0.5 * left, [left])) return;
      trade([0], auctioneer, late, 0.5 * left, [left]);
      charge(early, -0.1);
    }),
    items: { seat: 4 },
    buyers: [{ id: "b", count: 2, prior: { additive: { seat: UNIFORM } } }],
    check: ["dominant"],
  },

  // It would be truthful if q were always 0.5. With v = 0.8, q = 0.55 and r = 0.76, the top slot brings 0.42.
  // Reporting under r brings the side slot for nothing, worth 0.44. She gains 0.02.
  "the side slot is taken to be worth half the top one": {
    mechanism: rule("half-slot", ({ buyers, auctioneer, trade, give }) => {
      const { first, next } = contest(buyers.map((buyer) => buyer.report().value([0])));
      trade([0], auctioneer, buyers[first], next / 2);
      if (buyers[1 - first]) give([1], buyers[1 - first]);
    }),
    items: ["top", "side"],
    buyers: [
      {
        id: "b",
        count: 2,
        draws: { v: UNIFORM, q: { uniform: [0.45, 0.55] } },
        prior: { unitDemand: { top: "v", side: "q * v" } },
      },
    ],
    ...DSIC,
  },

  // The mean of r is 2, so with independent values the fee would average 0. With v = 1 she knows that s = 0, and
  // expects r = 1.5. The auction brings her nothing, and the fee costs her 0.1.
  "a fee that averages zero falls on the lowest type": linked(
    withFee("weak-market-fee", (_, rival) => 0.2 * (2 - rival)),
    oneOf(0, 1),
    oneOf(1, 2),
    "s + e",
    INTERIM_IR,
  ),

  // With independent values the bonus would average 0 at any bid. With v = 1.5 she expects r = 1.25, so bidding d
  // more adds 0.1d. The density of r is at most 1, so it costs at most d²/2. At d = 0.1 she gains 0.005 or more.
  "a bonus on the rival's bid grows with her own": linked(
    withFee("joint-bonus", (bid, rival) => -0.4 * Math.min(2, bid) * (rival - 1)),
    UNIFORM,
    UNIFORM,
    "s + e",
    BIC,
  ),

  // The price is the mean of a value below b, which would be truthful on average with independent values. With
  // v = 1.5 she knows that r is uniform on [0, 2]. Truth brings 0.75 × (1.5 - 17/28) = 0.67, and a bid of 2 brings 0.75.
  "the winner pays the second price expected over both seasons": linked(
    rule("expected-second", ({ market, buyers, auctioneer, trade }) => {
      const { first, top } = contest(buyers.map((buyer) => buyer.bid()));
      const bid = Math.min(2, top);
      trade(market.items, auctioneer, buyers[first], bid <= 1 ? bid / 2 : (2 + bid ** 2) / (4 + 2 * bid));
    }),
    oneOf(1, 2),
    UNIFORM,
    "s * e",
    BIC,
  ),

  // The fee is 0.6 of what the auction would bring her against an independent rival. Given v = 1 + w, it really
  // brings (1 + w + w²)/6. At v = 1.8 that is 0.407, and the fee is 0.481. Every v over about 1.4 loses.
  "an entry fee is set as if values were independent": linked(
    withFee(
      "surplus-fee",
      (bid) => 0.6 * (bid <= 1 ? bid ** 3 / 6 : bid - 1 + Math.max(0, 2 - bid) ** 3 / 6),
    ),
    UNIFORM,
    UNIFORM,
    "s + e",
    INTERIM_IR,
  ),
};
