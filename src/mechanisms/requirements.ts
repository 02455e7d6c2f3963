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
