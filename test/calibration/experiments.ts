// The experiments behind docs/method.md. `npm run calibrate` runs them in full, and the tests run a cut.
import { defineMechanism } from "../../src/play/mechanism.ts";
import { auction, doubleAuction, UNIFORM } from "../support/analyse.ts";
import { BROKEN_AUCTIONS, sealed, secondPriceThen } from "./broken-auctions.ts";
import { BROKEN_COMBINATORIAL } from "./broken-combinatorial.ts";
import * as unseen from "./unseen/index.ts";

const named = (documents) =>
  Object.entries(documents).map(([name, document]) => ({ name, document: { check: ["dsic"], ...document } }));

/** Each breaks the one claim that it checks. */
export const BROKEN = named({ ...BROKEN_AUCTIONS, ...BROKEN_COMBINATORIAL });
export const UNSEEN_FAULTS = named(unseen.UNSEEN_FAULTS);

const XOS = {
  xos: [
    { a: { uniform: [0, 40] }, b: { uniform: [0, 20] } },
    { b: { uniform: [0, 30] }, c: { uniform: [0, 40] } },
  ],
};

/** Each claim checked is true, and only just: deviations gain in many single runs, so sampling could be fooled. */
export const TRUTHFUL = named({
  "m-add, continuous priors": {
    mechanism: "m-add",
    buyers: [{ id: "buyer", count: 2, prior: XOS }],
    sellers: [
      {
        id: "mill",
        items: ["a", "b"],
        prior: { additive: { a: { exponential: { mean: 4 } }, b: { uniform: [0, 5] } } },
      },
      { id: "c", prior: { value: { lognormal: { mu: 1, sigma: 0.9 } } } },
    ],
    check: ["bic", "interim-ir", "approximation"],
  },
  // The first-price equilibrium, played for the bidders.
  "the winner pays half her bid": auction(
    sealed(([own]) => own / 2),
    2,
    UNIFORM,
    { check: ["bic"] },
  ),
  // Utility is b(v - b/2) on average, which peaks at b = v.
  "a lottery with a continuous coin": auction(
    defineMechanism({
      name: "lottery",
      run(_, { market, buyers: [buyer], auctioneer, trade, coins }) {
        const bid = Math.min(1, buyer.bid());
        if (coins.uniform() < bid) trade(market.items, auctioneer, buyer, bid / 2);
      },
    }),
    1,
    UNIFORM,
    { check: ["dsic", "bic"] },
  ),
  // Every stake is fair, so every bid ties with the truth; and a large stake nearly always wins a little.
  "second price with a fair, skewed bet": auction(
    secondPriceThen((bids, { charge, coins }) => {
      for (const { agent, bid } of bids)
        charge(agent, Math.min(1, bid) * (coins.uniform(agent.id) < 0.02 ? 0.49 : -0.01));
    }),
    2,
    UNIFORM,
    { check: ["dsic", "bic", "interim-ir"] },
  ),
});
export const UNSEEN_TRUTHFUL = named(unseen.UNSEEN_TRUTHFUL);
export const SOUND = named({ ...unseen.SOUND, ...unseen.SOUND_MARKETS });

/**
 * First price, n uniform bidders. With hindsight the winner saves the gap to the next bid, which has mean
 * 1/(n+1), and she wins one time in n. Without it she bids v(n-1)/n and gains (v/n)(v(n-1)/n)^(n-1).
 */
function firstPrice(n) {
  const dsic = 1 / (n * (n + 1));
  const bic = dsic * ((n - 1) / n) ** (n - 1);
  return {
    name: `first-price, ${n} bidders`,
    document: auction("first-price", n),
    means: { b1: { dsic, bic } },
  };
}

/**
 * One uniform buyer and seller. With hindsight the buyer gains k(v - c) when that is positive, with mean k/6.
 * Without it her utility is vb - (1+k)b²/2, so her regret is v²k²/(2(1+k)). The seller's has 1 - k for k.
 */
function kDouble(k) {
  const means = (share) => ({ dsic: share / 6, bic: share ** 2 / (6 * (1 + share)) });
  return {
    name: `k-double, k = ${k}`,
    document: doubleAuction({ name: "k-double", k }, 1),
    means: { b1: means(k), s1: means(1 - k) },
  };
}

export const CLOSED_FORMS = [...[2, 3, 5, 8].map(firstPrice), ...[0.5, 0.25, 0.9, 1].map(kDouble)];
export const SEVERAL_NUMBERS = unseen.UNSEEN_CLOSED_FORMS;

/** Each mean regret beside its closed form. */
export function comparisons({ means }, result) {
  return Object.entries(means).flatMap(([agent, byClaim]) =>
    Object.entries(byClaim).map(([claim, truth]) => ({
      agent,
      claim,
      truth,
      ...result.claims[claim].agents[agent],
    })),
  );
}
