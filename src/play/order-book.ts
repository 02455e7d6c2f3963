import { Fault } from "../common/errors.ts";
import type { Agent, Market } from "../market/market.ts";
import type { Role } from "../market/spec.ts";
import { type Valuation, wantsAnyItem } from "../market/valuation.ts";
import { checkAmount, type DeferredTrades, type Ledger } from "./ledger.ts";
import type { Leeway } from "./leeway.ts";
import type { Coins, Participant, Round } from "./mechanism.ts";
import type { Player } from "./player.ts";
import { RankedBids } from "./ranked-bids.ts";
import type { StandingBids } from "./standing-bids.ts";

/** A round's `rank`, `efficientTrades` and `match`. */
export class OrderBook implements DeferredTrades {
  private readonly ledger: Ledger;
  private readonly bids: RankedBids;
  private readonly asks: RankedBids;
  /** As last found. The next is seldom far from it. */
  private efficient = 0;
  private count = 0;
  private buyersPay = 0.5;
  private sellersGet = 0.5;

  constructor(
    market: Market,
    { buyers, sellers }: Pick<Round, "buyers" | "sellers">,
    ledger: Ledger,
    players: readonly Player[],
    standing: StandingBids,
    coins: Coins,
  ) {
    this.ledger = ledger;
    this.bids = new RankedBids("buyer", buyers, market, players, standing, coins);
    this.asks = new RankedBids("seller", sellers, market, players, standing, coins);
  }

  rank(role: Role): RankedBids {
    const { ledger } = this;
    ledger.catchUp();
    if (role !== "buyer" && role !== "seller")
      throw new Fault(`it ranked ${JSON.stringify(role)}, where "buyer" or "seller" belongs`);
    const side = role === "buyer" ? this.bids : this.asks;
    side.collect(ledger.run);
    return side;
  }

  /** Between runs: her standing bid is now this. */
  move({ index, role }: Agent, bid: number): void {
    (role === "buyer" ? this.bids : this.asks).move(index, bid);
  }

  /** After a run, so far as its rankings go. */
  findLeeway({ index, role }: Agent, into: Leeway): void {
    const side = this.rankedSide(role);
    if (side) side.findLeeway(index, into);
    else into.close();
  }

  /** In the last run. */
  timesRanked({ role }: Agent): number {
    return this.rankedSide(role)?.times ?? 0;
  }

  /** Hers, if the last run ranked it. A trader is on neither. */
  private rankedSide(role: Role): RankedBids | undefined {
    const side = role === "buyer" ? this.bids : this.asks;
    return role !== "trader" && side.run === this.ledger.run ? side : undefined;
  }

  efficientTrades(): number {
    this.requireBothSides("efficientTrades");
    this.efficient = this.bids.lastToMeet(this.asks, this.efficient);
    return this.efficient;
  }

  private requireBothSides(call: string): void {
    const { run } = this.ledger;
    if (this.bids.run !== run || this.asks.run !== run)
      throw new Fault(`it called \`${call}\` before it had ranked both sides`);
  }

  match(count: number, buyersPay: number, sellersGet: number): void {
    const { ledger } = this;
    this.requireBothSides("match");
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

  worthAfter({ index, role }: Agent, type: Valuation): number {
    const { ledger, buyersPay, sellersGet } = this;
    const trades = (role === "buyer" ? this.bids : this.asks).amongKeenest(index, this.count);
    if (trades === undefined) return ledger.worth(index, type);
    if (role === "seller") {
      ledger.pay(index, -sellersGet);
      return 0;
    }
    if (!wantsAnyItem(type)) {
      this.makeFor(index);
      return ledger.worth(index, type);
    }
    // In two parts, so that it rounds as in `make`.
    ledger.pay(index, sellersGet);
    if (buyersPay !== sellersGet) ledger.pay(index, buyersPay - sellersGet);
    return type.numbers[0];
  }

  private make(seller: Participant, buyer: Participant): void {
    const { ledger, buyersPay, sellersGet } = this;
    ledger.trade(seller.items, seller, buyer, sellersGet, seller.units);
    if (buyersPay !== sellersGet) ledger.charge(buyer, buyersPay - sellersGet);
  }
}
