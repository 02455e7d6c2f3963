// Auctions whose equilibrium bids have closed forms. `bids` has one for each agent that is compared.
import { auction, doubleAuction, UNIFORM } from "../support/analyse.ts";
import { contest, rule } from "./unseen/parts.ts";

const K = 3 / 4;

/** The highest bid wins, and each bidder pays what `due` makes of her bid, whether she won, and all bids descending. */
function sealed(name, due, reserve = 0) {
  return rule(name, ({ market, buyers, give, charge }) => {
    const bids = buyers.map((buyer) => buyer.bid());
    const { first, top } = contest(bids);
    if (top < reserve) return;
    give(market.items, buyers[first]);
    const descending = bids.toSorted((a, b) => b - a);
    for (const [at, buyer] of buyers.entries()) charge(buyer, due(bids[at], at === first, descending));
  });
}

/** Two locals want an item each, and the global bidder both. The locals share equally what VCG leaves unpaid. */
const nearestVcg = rule("nearest-vcg", ({ buyers, auctioneer, trade }) => {
  const [first, second, both] = buyers.map((buyer) => buyer.bid());
  if (both > first + second) return trade([0, 1], auctioneer, buyers[2], first + second);
  const vcg = [Math.max(0, both - second), Math.max(0, both - first)];
  for (const at of [0, 1]) trade([at], auctioneer, buyers[at], vcg[at] + (both - vcg[0] - vcg[1]) / 2);
});

const wanting = (id, items, top) => ({ id, prior: { xor: [{ items, value: { uniform: [0, top] } }] } });

export const EQUILIBRIA = {
  ...Object.fromEntries(
    [2, 3, 5].map((n) => [
      `first price, ${n} bidders`,
      {
        document: auction("first-price", n),
        bids: { b1: (v) => ((n - 1) * v) / n },
        revenue: (n - 1) / (n + 1),
      },
    ]),
  ),
  "second price": { document: auction("second-price", 2), bids: { b1: (v) => v }, revenue: 1 / 3 },
  "all-pay": { document: auction("all-pay", 2), bids: { b1: (v) => v ** 2 / 2 }, revenue: 1 / 3 },
  "first price, weak against strong": {
    document: {
      mechanism: "first-price",
      items: ["lot"],
      buyers: [1, 2].map((top) => ({ id: `b${top}`, prior: { value: { uniform: [0, top] } } })),
    },
    bids: {
      b1: (v) => (1 - Math.sqrt(1 - K * v * v)) / (K * v),
      b2: (v) => (Math.sqrt(1 + K * v * v) - 1) / (K * v),
    },
  },
  "two locals against a global bidder": {
    document: {
      mechanism: nearestVcg,
      items: ["a", "b"],
      buyers: [wanting("a", ["a"], 1), wanting("b", ["b"], 1), wanting("both", ["a", "b"], 2)],
    },
    bids: {
      a: (v) => Math.max(0, v - 3 + 2 * Math.SQRT2),
      b: (v) => Math.max(0, v - 3 + 2 * Math.SQRT2),
      both: (v) => v,
    },
  },
  "k-double": { document: doubleAuction("k-double", 1), bids: {} },

  // Each of these follows from revenue equivalence: she expects to pay what the second price would charge her.
  "all-pay, 3 bidders": {
    document: auction("all-pay", 3),
    bids: { b1: (v) => (2 * v ** 3) / 3 },
    revenue: 1 / 2,
  },
  "first price with a reserve": {
    document: auction({ name: "first-price", reserve: 0.5 }, 2),
    bids: { b1: (v) => (v > 0.5 ? (v * v + 0.25) / (2 * v) : undefined) },
    revenue: 5 / 12,
  },
  "all-pay with a reserve, where bids jump": {
    document: auction(
      sealed("all-pay", (bid) => (bid < 0.25 ? 0 : bid), 0.25),
      2,
    ),
    bids: { b1: (v) => (v > 0.51 ? v ** 2 / 2 + 0.125 : undefined) },
    revenue: 5 / 12,
  },
  "third price, where bids pass values": {
    document: auction(
      sealed("third-price", (_, won, bids) => (won ? bids[2] : 0)),
      4,
    ),
    bids: { b1: (v) => 1.5 * v },
    revenue: 3 / 5,
  },
  "pay as bid for two units": {
    document: auction("pay-as-bid", 4, UNIFORM, { items: { lot: 2 } }),
    bids: { b1: (v) => (2 * v - 1.5 * v * v) / (3 - 2 * v) },
    revenue: 4 / 5,
  },
  "all-pay, weak against strong": {
    document: {
      mechanism: "all-pay",
      items: ["lot"],
      buyers: [1, 2].map((top) => ({ id: `b${top}`, prior: { value: { uniform: [0, top] } } })),
    },
    bids: { b1: (v) => (2 * v ** 3) / 3, b2: (v) => (2 * (v / 2) ** 1.5) / 3 },
    revenue: 13 / 30,
  },
  "first price with exponential values": {
    document: auction("first-price", 2, { exponential: { mean: 0.2 } }),
    bids: { b1: (v) => 0.2 - v / Math.expm1(5 * v) },
    revenue: 0.1,
  },
  "procurement at the lowest ask": {
    document: {
      mechanism: rule("lowest-ask", ({ buyers: [agency], sellers, trade }) => {
        const { first, top } = contest(sellers.map((seller) => -seller.bid()));
        if (-top <= 1) trade(sellers[first].items, sellers[first], agency, -top);
      }),
      buyers: [{ id: "agency", strategic: false, prior: { value: 1 } }],
      sellers: [{ id: "s", count: 3, prior: { value: UNIFORM } }],
    },
    bids: { s1: (c) => (1 + 2 * c) / 3 },
  },
  "first price with a credit for one of two like bidders": {
    // Her bid counts double, so she is the strong bidder above with all her amounts halved.
    document: auction(
      rule("credit", ({ market, buyers, auctioneer, trade }) => {
        const bids = buyers.map((buyer) => buyer.bid());
        const winner = Number(2 * bids[1] > bids[0]);
        trade(market.items, auctioneer, buyers[winner], bids[winner]);
      }),
      2,
    ),
    bids: {
      b1: (v) => (1 - Math.sqrt(1 - K * v * v)) / (K * v),
      b2: (v) => (Math.sqrt(1 + 4 * K * v * v) - 1) / (4 * K * v),
    },
  },
};

export function solving({ document }) {
  return { ...document, baseline: "solve", check: ["equilibrium"] };
}

/** The largest root mean square error of a bid, over the values above a tenth of the range. */
export function bidError({ bids }, { solution }) {
  const errors = Object.entries(bids).map(([id, truth]) => {
    const points = solution[id];
    const top = points.at(-1)[0];
    const squares = Array.from({ length: 900 }, (_, at) => (top * (100.5 + at)) / 1000).flatMap((value) => {
      const next = points.findIndex(([own]) => own >= value);
      const [[x0, y0], [x1, y1]] = points.slice(next - 1, next + 1);
      return truth(value) === undefined
        ? []
        : (y0 + ((y1 - y0) * (value - x0)) / (x1 - x0) - truth(value)) ** 2;
    });
    return Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length);
  });
  return Math.max(0, ...errors);
}
