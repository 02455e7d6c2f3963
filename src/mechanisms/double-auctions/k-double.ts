import * as z from "zod";
import { tunedCost } from "../../play/cost.ts";
import { defineMechanism, type Party, type Round, refuse } from "../../play/mechanism.ts";
import { reallocate } from "../reallocate.ts";
import { requireDoubleAuction, requireOneGood } from "../requirements.ts";
import { UnitBids, unitsByAgent } from "../unit-bids.ts";

export const kDouble = defineMechanism({
  name: "k-double",
  description: "The k-double auction: every efficient trade, at one market-clearing price. Not truthful.",
  cost: tunedCost,
  options: z.strictObject({
    k: z
      .number()
      .min(0)
      .max(1)
      .default(0.5)
      .describe("Where the price lies in the market-clearing interval: 0 at its low end, 1 at its high end."),
  }),
  claims: ["ex-post-ir", "dsbb"],
  prepare(market, { k }) {
    if (!market.supply) requireDoubleAuction("k-double", market);
    else if (market.kind !== "two-sided")
      refuse("k-double is a double auction: it needs `buyers` and `sellers`.");
    else requireOneGood("k-double", market);
    return { k };
  },
  run({ k }, round) {
    if (round.market.supply) return clearUnits(k, round);
    const bids = round.rank("buyer");
    const asks = round.rank("seller");
    const efficient = round.efficientTrades();
    if (efficient === 0) return;
    const price = clearingPrice(k, efficient, bids, asks);
    round.match(efficient, price, price);
  },
});

type Side = Pick<UnitBids, "nth">;

function clearingPrice(k: number, efficient: number, bids: Side, asks: Side): number {
  const low = Math.max(asks.nth(efficient), bids.nth(efficient + 1));
  const high = Math.min(bids.nth(efficient), asks.nth(efficient + 1));
  return k * high + (1 - k) * low;
}

function clearUnits(k: number, round: Round): void {
  const { market, coins, amountHeld } = round;
  const [good] = market.items;
  const [bids, asks] = [
    new UnitBids("buyer", round.buyers, market),
    new UnitBids("seller", round.sellers, market),
  ];
  // Bids fall and asks rise, so halving finds the last pair that cross.
  let [efficient, beyond] = [0, (market.supply?.[good] ?? 0) + 1];
  while (beyond - efficient > 1) {
    const rank = Math.floor((efficient + beyond) / 2);
    if (bids.nth(rank) >= asks.nth(rank) - asks.slackAt(asks.nth(rank))) efficient = rank;
    else beyond = rank;
  }
  if (efficient === 0) return;
  const endings: Map<Party, number> = unitsByAgent(bids.admit(efficient, coins));
  for (const [seller, sold] of unitsByAgent(asks.admit(efficient, coins)))
    endings.set(seller, amountHeld(seller, good) - sold);
  reallocate(round, good, endings, clearingPrice(k, efficient, bids, asks));
}
