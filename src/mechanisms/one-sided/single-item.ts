import { z } from "zod";
import type { Market } from "../../market/market.ts";
import { toleranceAt } from "../../market/tolerance.ts";
import type { Posting, Round } from "../../play/mechanism.ts";
import { RankedBids } from "../ranked-bids.ts";
import { requireAuctioneer, requireOneGood, requireSingleItems } from "../requirements.ts";

export const RESERVE = z.strictObject({
  reserve: z.number().min(0).default(0).describe("The least bid that can win, and the least price."),
});

export function requireOneItem(name: string, market: Market): void {
  requireAuctioneer(name, market);
  requireSingleItems(name, market);
  requireOneGood(name, market);
}

export function biddersForOneItem(name: string, market: Market): RankedBids {
  requireOneItem(name, market);
  return new RankedBids("buyer", market.buyers.length, market);
}

/** The highest bidder wins if she meets the reserve, and pays the bid of the given rank, or else the reserve. */
export function sellAtRank(
  rank: number,
  { bids, reserve }: { bids: RankedBids; reserve: number },
  round: Round,
): void {
  bids.collect(round.buyers);
  if (reserve > 0 && bids.nth(1) < reserve - toleranceAt(round.market, reserve)) return;
  bids.admit(1, round.coins);
  round.trade(round.market.items, round.auctioneer, bids.admitted(0), Math.max(reserve, bids.nth(rank)));
}

export function postedReserve(reserve: number): Posting {
  return reserve > 0 ? { thresholds: [reserve] } : {};
}
