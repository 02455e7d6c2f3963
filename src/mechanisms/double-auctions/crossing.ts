// What the double auctions share.
import { countOf } from "../../common/wording.ts";
import type { Market } from "../../market/market.ts";
import { toleranceAt } from "../../market/tolerance.ts";
import { type Ranking, refuse } from "../../play/mechanism.ts";
import { requireSingleItems } from "../requirements.ts";

export function requireDoubleAuction(name: string, market: Market): void {
  const { kind, buyers, sellers, items } = market;
  if (kind !== "two-sided") refuse(`${name} is a double auction: it needs \`buyers\` and \`sellers\`.`);
  requireSingleItems(name, market);
  for (const { id, items: own } of sellers) {
    if (own.length === 1) continue;
    refuse(`${name} needs each seller to own one item, but ${id} owns ${countOf(own.length, "item")}.`);
  }
  // With a single item, every kind of valuation is one number.
  const choosy = items.length > 1 ? buyers.find(({ prior }) => !prior.oneNumber) : undefined;
  if (choosy) refuse(`${name} trades identical items, so ${choosy.id} needs a \`value\` prior.`);
}

/** But for rounding. */
export function atMost(market: Market, amount: number, limit: number): boolean {
  return (
    amount <= limit || (amount <= limit + market.tolerance && amount <= limit + toleranceAt(market, limit))
  );
}

/**
 * Only a place to start looking: the less that a run reads, the more often it stands for the next. Which runs stand
 * then depends on the worker, so a mechanism that calls this must `spend` no effort of its own.
 */
let lastFound = 0;

/** The number of efficient trades (k). A bid equal to an ask makes one. */
export function efficientTrades(market: Market, bids: Ranking, asks: Ranking): number {
  // Bids fall and asks rise, so the last pair that cross lie between these. Steps of one come first, and then halving.
  let efficient = 0;
  let beyond = Math.min(bids.size, asks.size) + 1;
  let rank = Math.min(beyond - 1, Math.max(1, lastFound));
  for (let step = 0; beyond - efficient > 1; step++) {
    const crosses = atMost(market, asks.nth(rank), bids.nth(rank));
    if (crosses) efficient = rank;
    else beyond = rank;
    rank = step < 2 ? rank + (crosses ? 1 : -1) : (efficient + beyond) >> 1;
  }
  lastFound = efficient;
  return efficient;
}
