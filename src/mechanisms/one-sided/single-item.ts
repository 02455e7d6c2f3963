import * as z from "zod";
import type { Market } from "../../market/market.ts";
import { toleranceAt } from "../../market/tolerance.ts";
import type { Posting, Round } from "../../play/mechanism.ts";
import { requireAuctioneer, requireOneGood, requireSingleItems } from "../requirements.ts";

export const RESERVE = z.strictObject({
  reserve: z.number().min(0).default(0).describe("The least bid that can win, and the least price."),
});

export function requireOneItem(name: string, market: Market): void {
  requireAuctioneer(name, market);
  requireSingleItems(name, market);
  requireOneGood(name, market);
}

/** The highest bidder wins if she meets the reserve, and pays the bid of the given rank, or else the reserve. */
export function sellAtRank(rank: number, reserve: number, round: Round): void {
  const bids = round.rank("buyer");
  if (reserve > 0 && bids.nth(1) < reserve - toleranceAt(round.market, reserve)) return;
  round.trade(round.market.items, round.auctioneer, bids.keenest(1)[0], Math.max(reserve, bids.nth(rank)));
}

export function postedReserve(reserve: number): Posting {
  return reserve > 0 ? { thresholds: [reserve] } : {};
}
