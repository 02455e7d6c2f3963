// Markets that a mechanism cannot take.

import { countOf } from "../common/wording.ts";
import type { Market } from "../market/market.ts";
import { refuse } from "../play/mechanism.ts";

export function requireSingleItems(name: string, { supply }: Market): void {
  if (supply) refuse(`${name} trades single items, and this market has units or marginal values.`);
}

export function requireIndependence(name: string, { correlated }: Market): void {
  if (correlated)
    refuse(`${name} needs independent priors, and these agents share a draw or come from a log.`);
}

export function requireAuctioneer(name: string, { kind }: Market): void {
  if (kind !== "one-sided")
    refuse(`${name} sells the auctioneer's items: it needs \`buyers\` and a top-level \`items\`.`);
}

export function requireOneGood(name: string, { items, supply }: Market): void {
  if (items.length !== 1)
    refuse(
      `${name} trades ${supply ? "units of one good" : "one item"}, but the market has ${countOf(items.length, supply ? "good" : "item")}.`,
    );
}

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
