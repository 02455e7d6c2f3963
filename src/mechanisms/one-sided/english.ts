import * as z from "zod";
import { countOf } from "../../common/wording.ts";
import { firstItems } from "../../market/bundle.ts";
import { defineMechanism, refuse } from "../../play/mechanism.ts";
import { requireOneItem } from "./single-item.ts";

const MOST_TICKS = 100_000;

export const english = defineMechanism({
  name: "english",
  description: "A clock rises, and bidders are asked in turn whether they stay. The last one left wins.",
  options: z.strictObject({
    step: z
      .number()
      .positive()
      .optional()
      .describe("What the clock rises by. Default: a round number, about a fiftieth of the largest value."),
  }),
  cost: (market) => 200 * market.buyers.length,
  claims: ["osp", "ex-post-ir", "wbb"],
  prepare(market, { step = roundStep(market.scale) }) {
    requireOneItem("english", market);
    const ticks = Math.floor(market.scale / step + 1e-9);
    if (ticks > MOST_TICKS)
      refuse(
        `A step of ${step} takes ${countOf(ticks, "tick")} to pass the largest value, and the limit is ${countOf(MOST_TICKS, "tick")}.`,
        "step",
      );
    return { prices: firstItems(ticks).map((tick) => Number(((tick + 1) * step).toPrecision(15))) };
  },
  post: (_, { prices }) => ({ thresholds: prices.slice(0, 1000) }),
  run({ prices }, { market: { items }, buyers, auctioneer, coins, trade }) {
    const left = buyers.map((buyer) => ({ buyer, accepted: 0 }));
    for (let tick = 0; tick < prices.length && left.length > 1; tick++) {
      for (let at = 0; at < left.length && left.length > 1; ) {
        if (left[at].buyer.buys(items, prices[tick])) left[at++].accepted = prices[tick];
        else left.splice(at, 1);
      }
    }
    const { buyer, accepted } = left[coins.pick(left.length, "which of those left wins")];
    trade(items, auctioneer, buyer, accepted);
  },
});

/** 1, 2 or 5 times a power of ten. */
function roundStep(scale: number): number {
  const power = 10 ** Math.floor(Math.log10(scale / 50) + 1e-9);
  return power * ([5, 2].find((digit) => digit * power <= (scale / 50) * (1 + 1e-9)) ?? 1);
}
