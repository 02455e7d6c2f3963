import { countOf } from "../../common/wording.ts";
import type { Market } from "../../market/market.ts";
import { toleranceAt } from "../../market/tolerance.ts";
import { type Round, refuse } from "../../play/mechanism.ts";
import { RankedBids } from "../ranked-bids.ts";
import { requireSingleItems } from "../requirements.ts";

/** What the double auctions share: ranking bids and asks, and pairing off those who trade. */
export class DoubleAuction {
  readonly bids: RankedBids;
  readonly asks: RankedBids;
  private readonly market: Market;

  constructor(name: string, market: Market) {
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
    this.bids = new RankedBids("buyer", buyers.length, market);
    this.asks = new RankedBids("seller", sellers.length, market);
    this.market = market;
  }

  /** But for rounding. */
  atMost(amount: number, limit: number): boolean {
    return amount <= limit || amount <= limit + toleranceAt(this.market, limit);
  }

  /** Asks everyone, and returns the number of efficient trades (k). A bid equal to an ask makes one. */
  open(round: Round): number {
    const { bids, asks } = this;
    bids.collect(round.buyers);
    asks.collect(round.sellers);
    let efficient = 0;
    while (this.atMost(asks.nth(efficient + 1), bids.nth(efficient + 1))) efficient++;
    return efficient;
  }

  /** The keenest `count` on each side trade. */
  clear(round: Round, count: number, buyersPay: number, sellersGet: number): void {
    if (count === 0) return;
    this.bids.admit(count, round.coins);
    this.asks.admit(count, round.coins);
    for (let pair = 0; pair < count; pair++) {
      const buyer = this.bids.admitted(pair);
      const seller = this.asks.admitted(pair);
      round.trade(seller.items, seller, buyer, sellersGet);
      if (buyersPay !== sellersGet) round.charge(buyer, buyersPay - sellersGet);
    }
  }
}
