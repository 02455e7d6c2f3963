import { countOf } from "../../common/wording.ts";
import type { Market } from "../../market/market.ts";
import { type Round, refuse } from "../../play/mechanism.ts";
import { RankedBids } from "../ranked-bids.ts";

export function biddersForOneItem(name: string, market: Market): RankedBids {
  const { kind, items, buyers } = market;
  if (kind !== "one-sided") {
    refuse(`${name} sells the auctioneer's item: it needs \`buyers\` and a top-level \`items\`.`);
  }
  if (items.length !== 1)
    refuse(`${name} sells one item, but the market has ${countOf(items.length, "item")}.`);
  return new RankedBids("buyer", buyers.length, market);
}

/** The highest bidder wins, and pays the bid of the given rank, or 0 if there is none. */
export function sellAtRank(rank: number, bids: RankedBids, round: Round): void {
  bids.collect(round.buyers);
  bids.admit(1, round.coins);
  round.trade(round.market.items, round.auctioneer, bids.admitted(0), Math.max(0, bids.nth(rank)));
}
