import { Fault } from "../common/errors.ts";
import type { Market } from "../market/market.ts";
import type { Role } from "../market/spec.ts";
import { checkAmount, type DeferredTrades, type Ledger } from "./ledger.ts";
import type { Coins, Participant, Round } from "./mechanism.ts";
import { RankedBids } from "./ranked-bids.ts";
import type { StandingBids } from "./standing-bids.ts";

/** A round's `rank` and `match`. */
export class OrderBook implements DeferredTrades {
  private readonly ledger: Ledger;
  private readonly bids: RankedBids;
  private readonly asks: RankedBids;
  /** The runs in which each side was last ranked. */
  private bidsRun = -1;
  private asksRun = -1;
  private count = 0;
  private buyersPay = 0.5;
  private sellersGet = 0.5;

  constructor(
    market: Market,
    { buyers, sellers }: Pick<Round, "buyers" | "sellers">,
    ledger: Ledger,
    standing: StandingBids,
    coins: Coins,
  ) {
    this.ledger = ledger;
    this.bids = new RankedBids("buyer", buyers, market, standing, coins);
    this.asks = new RankedBids("seller", sellers, market, standing, coins);
  }

  rank(role: Role): RankedBids {
    const { ledger } = this;
    ledger.catchUp();
    if (role === "buyer") this.bidsRun = ledger.run;
    else if (role === "seller") this.asksRun = ledger.run;
    else throw new Fault(`it ranked ${JSON.stringify(role)}, where "buyer" or "seller" belongs`);
    const side = role === "buyer" ? this.bids : this.asks;
    side.collect();
    return side;
  }

  match(count: number, buyersPay: number, sellersGet: number): void {
    const { ledger } = this;
    if (this.bidsRun !== ledger.run || this.asksRun !== ledger.run)
      throw new Fault("it called `match` before it had ranked both sides");
    if (count === 0) return;
    checkAmount(buyersPay);
    checkAmount(sellersGet);
    ledger.catchUp();
    this.count = count;
    this.buyersPay = buyersPay;
    this.sellersGet = sellersGet;
    if (ledger.mayDefer && this.bids.cutsCleanly(count) && this.asks.cutsCleanly(count))
      ledger.deferred = this;
    else this.makeAll();
  }

  makeAll(): void {
    const buyers = this.bids.keenest(this.count);
    const sellers = this.asks.keenest(this.count);
    for (let pair = 0; pair < buyers.length; pair++) this.make(sellers[pair], buyers[pair]);
  }

  /** Any partner will do, unless she minds which item she gets. */
  makeFor(agent: number): void {
    const { bids, asks, count } = this;
    const buyer = bids.amongKeenest(agent, count);
    if (buyer) {
      if (buyer.prior.oneNumber) this.make(asks.agents[0], buyer);
      else this.makeAll();
      return;
    }
    const seller = asks.amongKeenest(agent, count);
    if (seller) this.make(seller, bids.agents[0]);
  }

  private make(seller: Participant, buyer: Participant): void {
    const { ledger, buyersPay, sellersGet } = this;
    ledger.trade(seller.items, seller, buyer, sellersGet, seller.units);
    if (buyersPay !== sellersGet) ledger.charge(buyer, buyersPay - sellersGet);
  }
}
