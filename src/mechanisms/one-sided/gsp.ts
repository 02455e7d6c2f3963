import * as z from "zod";
import { countOf } from "../../common/wording.ts";
import { firstItems } from "../../market/bundle.ts";
import type { Agent } from "../../market/market.ts";
import { toleranceAt } from "../../market/tolerance.ts";
import { quantile } from "../../numerics/distributions/distribution.ts";
import { randomStream } from "../../numerics/random.ts";
import { defineMechanism, refuse } from "../../play/mechanism.ts";
import { requireAuctioneer, requireSingleItems } from "../requirements.ts";

const TYPES_COMPARED = 512;

export const gsp = defineMechanism({
  name: "gsp",
  description:
    "The generalised second-price auction of ad slots: each winner pays the next bid for a click. Not truthful.",
  cost: (market) => 300 + 40 * market.buyers.length * market.items.length,
  options: z.strictObject({
    rates: z.array(z.number().positive()).min(1).describe("A click rate for each item, descending."),
  }),
  claims: ["wbb"],
  prepare(market, { rates }) {
    requireAuctioneer("gsp", market);
    requireSingleItems("gsp", market);
    const { items, buyers } = market;
    if (rates.length !== items.length)
      refuse(
        `gsp needs a rate for each item: it has ${countOf(rates.length, "rate")} for ${countOf(items.length, "item")}.`,
        "rates",
      );
    const rise = rates.findIndex((rate, at) => rate > rates[at - 1]);
    if (rise >= 0)
      refuse(`The rates must descend, but ${rates[rise]} follows ${rates[rise - 1]}.`, "rates", rise);
    return { rates, bidsOnce: buyers.map((buyer) => wantsFirstItemAlone(buyer, items[0])) };
  },
  run({ rates, bidsOnce }, { market, buyers, auctioneer, coins, trade }) {
    const { items } = market;
    const waiting = buyers
      .map((buyer, at) => ({ buyer, bid: bidsOnce[at] ? buyer.bid() : buyer.report().value([items[0]]) }))
      .sort((a, b) => b.bid - a.bid);
    for (let slot = 0; slot < items.length && waiting.length > 0; slot++) {
      const least = waiting[0].bid - toleranceAt(market, waiting[0].bid);
      const tied = waiting.filter(({ bid }) => bid >= least).length;
      const [{ buyer }] = waiting.splice(coins.pick(tied, "the tie goes to this tied bidder"), 1);
      trade([items[slot]], auctioneer, buyer, ((waiting[0]?.bid ?? 0) * rates[slot]) / rates[0]);
    }
  },
});

/** A plain bid is for all the items. Where that is her value of the first, it is one number to search, and not several. */
function wantsFirstItemAlone({ prior, scope }: Agent, first: number): boolean {
  const random = randomStream(0);
  const types = firstItems(Math.max(TYPES_COMPARED, prior.components.length)).map((at) =>
    prior.typeOf(at % prior.components.length, (law) => quantile(law, random())),
  );
  return types.every((type) => type.value(scope) === type.value([first]));
}
