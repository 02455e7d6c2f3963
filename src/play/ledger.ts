import { Fault } from "../common/errors.ts";
import { formatNumber } from "../common/wording.ts";
import { type Bundle, NOTHING } from "../market/bundle.ts";
import { describeHolding, type Holding } from "../market/holding.ts";
import { type Agent, AUCTIONEER, type Market, SEVERAL, worthTo } from "../market/market.ts";
import { type Valuation, wantsAnyItem } from "../market/valuation.ts";
import { Amounts, checkAmounts } from "./amounts.ts";
import type { Party } from "./mechanism.ts";
import type { Step } from "./transcript.ts";

/** With more changes than this, one copy resets the ledger sooner than undoing each. */
const MOST_UNDONE = 8;

/** Trades that are decided and not yet made. */
export interface DeferredTrades {
  makeAll(): void;
  /** Enough of them for this agent's holding and payment to be right. */
  makeFor(agent: number): void;
  /** Less still, for trades that may outlast the run: it books her payment, and returns the worth of what she would hold. */
  worthAfter?(agent: Agent, type: Valuation): number;
}

/** The outcome of a run: who holds each item and what each agent pays. It refuses what is infeasible. */
export class Ledger {
  private readonly market: Market;
  /** Who has each item, unless the run is `divided`. */
  readonly holders: Int32Array;
  /** Whether items are held in amounts: always in a market with units, and otherwise once a fraction has moved. */
  divided = false;
  /** Whether a fraction has moved in this run. */
  fractional = false;
  private amounts: Amounts | undefined = undefined;
  readonly payments: Float64Array;
  log: Step[] | undefined = undefined;
  /** Counts the runs. */
  run = 0;
  /** In a run that is played for one agent's outcome, others' trades wait until the mechanism could tell. */
  deferred: DeferredTrades | undefined = undefined;
  /** Whether this is such a run, and no item has moved, so that a trade of a seller's own items cannot fail. */
  mayDefer = false;
  /** How many items each agent holds. */
  private readonly counts: Int32Array;
  private readonly owners: Int32Array;
  /** Payments, counts and holders share one block, so that a single copy resets them all. */
  private readonly block: Int32Array;
  private readonly opening: Int32Array;
  /** The first few changes since the last reset: an agent, or the complement of an item. */
  private readonly changed = new Int32Array(MOST_UNDONE);
  private changes = 0;

  constructor(market: Market) {
    this.market = market;
    const agents = market.agents.length;
    this.owners = Int32Array.from(market.owners);
    this.block = new Int32Array(3 * agents + market.owners.length);
    this.payments = new Float64Array(this.block.buffer, 0, agents);
    this.counts = this.block.subarray(2 * agents, 3 * agents);
    this.holders = this.block.subarray(3 * agents);
    this.counts.set(market.agents.map(({ items }) => items.length));
    this.holders.set(market.owners);
    this.opening = this.block.slice();
    if (market.supply) this.amounts = new Amounts(market);
  }

  reset(forOneAgent = false): void {
    if (this.changes > MOST_UNDONE) this.block.set(this.opening);
    else for (let i = 0; i < this.changes; i++) this.undo(this.changed[i]);
    this.changes = 0;
    this.run++;
    this.deferred = undefined;
    this.mayDefer = forOneAgent && this.market.supply === undefined;
    if (!this.amounts) return;
    this.fractional = false;
    this.divided = this.market.supply !== undefined;
    if (this.divided) this.amounts.reset();
  }

  private undo(change: number): void {
    if (change < 0) this.holders[~change] = this.owners[~change];
    else {
      this.payments[change] = 0;
      this.counts[change] = this.opening[2 * this.payments.length + change];
    }
  }

  private change(what: number): void {
    if (this.changes < MOST_UNDONE) this.changed[this.changes] = what;
    this.changes++;
  }

  /** Makes any deferred trades: all, or at the end of a run those that concern one agent. */
  catchUp(agent = -1): void {
    const { deferred } = this;
    if (!deferred) return;
    this.deferred = undefined;
    if (agent < 0) deferred.makeAll();
    else deferred.makeFor(agent);
  }

  /** Ends a run of which only her payment will be read, with the worth of her holding. */
  closingWorth(agent: Agent, type: Valuation): number {
    const { deferred } = this;
    this.deferred = undefined;
    return deferred?.worthAfter ? deferred.worthAfter(agent, type) : this.worth(agent.index, type);
  }

  trade(items: Bundle, from: Party, to: Party, price: number, amounts?: readonly number[]): void {
    const seller = this.indexOf(from);
    const buyer = this.indexOf(to);
    checkItems(items);
    checkAmount(price);
    if (amounts) checkAmounts(items, amounts);
    for (let i = 0; i < items.length; i++) this.move(items[i], seller, buyer, amounts ? amounts[i] : 1);
    this.pay(buyer, price);
    this.pay(seller, -price);
    if (this.log) this.noteTrade(items, seller, buyer, price, amounts);
  }

  pay(party: number, amount: number): void {
    if (party === AUCTIONEER) return;
    this.payments[party] += amount;
    this.change(party);
  }

  private noteTrade(
    items: Bundle,
    seller: number,
    buyer: number,
    price: number,
    amounts?: readonly number[],
  ) {
    const cost = amounts && price === 0 ? "" : ` for ${formatNumber(price, 6)}`;
    this.note(buyer, `gets ${this.list(items, amounts)} from ${this.name(seller)}${cost}`);
  }

  give(items: Bundle, to: Party, amounts?: readonly number[]): void {
    const taker = this.indexOf(to);
    checkItems(items);
    if (amounts) checkAmounts(items, amounts);
    for (let i = 0; i < items.length; i++)
      this.move(items[i], this.owners[items[i]], taker, amounts ? amounts[i] : 1);
    if (this.log && items.length > 0) this.note(taker, `gets ${this.list(items, amounts)}`);
  }

  charge(party: Party, amount: number): void {
    const agent = this.indexOf(party);
    checkAmount(amount);
    if (agent === AUCTIONEER || amount === 0) return;
    this.pay(agent, amount);
    if (this.log) this.note(agent, `${amount > 0 ? "pays" : "is paid"} ${formatNumber(Math.abs(amount), 6)}`);
  }

  holding(party: number): Holding {
    return this.divided && this.amounts ? this.amounts.holding(party) : { items: this.holdings(party) };
  }

  amountHeld(party: number, item: number): number {
    this.catchUp();
    if (this.holders[item] === undefined) this.refuseMove(item, party);
    return this.divided && this.amounts ? this.amounts.of(party, item) : Number(this.holders[item] === party);
  }

  holdings(agent: number): Bundle {
    this.catchUp();
    if (this.divided) return this.holding(agent).items;
    const { holders } = this;
    if (agent !== AUCTIONEER) {
      if (this.counts[agent] === 0) return NOTHING;
      const { items } = this.market.agents[agent];
      let kept = 0;
      while (kept < items.length && holders[items[kept]] === agent) kept++;
      if (kept === this.counts[agent]) return kept === items.length ? items : items.slice(0, kept);
    }
    const held: number[] = [];
    for (let item = 0; item < holders.length; item++) if (holders[item] === agent) held.push(item);
    return held;
  }

  /** What an agent of this type thinks of what she holds. */
  worth(agent: number, type: Valuation): number {
    if (this.divided) return worthTo(this.market.agents[agent], type, this.holding(agent));
    if (this.counts[agent] === 0) return 0;
    return wantsAnyItem(type) ? type.numbers[0] : type.value(this.holdings(agent));
  }

  surplus(): number {
    this.catchUp();
    let total = 0;
    for (let agent = 0; agent < this.payments.length; agent++) total += this.payments[agent];
    return total;
  }

  /** The most that any agent pays or is paid. */
  largestPayment(): number {
    return largestInSize(this.payments);
  }

  private move(item: number, from: number, to: number, amount: number): void {
    this.catchUp();
    this.mayDefer = false;
    if (amount !== 1 || this.divided) {
      this.moveAmount(item, from, to, amount);
      return;
    }
    if (typeof item !== "number" || this.holders[item] !== from || from === undefined)
      this.refuseMove(item, from);
    this.holders[item] = to;
    this.change(~item);
    this.count(from, -1);
    this.count(to, 1);
  }

  private count(party: number, items: number): void {
    if (party === AUCTIONEER) return;
    this.counts[party] += items;
    this.change(party);
  }

  private moveAmount(item: number, from: number, to: number, amount: number): void {
    if (typeof item !== "number" || this.holders[item] === undefined) this.refuseMove(item, from);
    if (amount === 0) return;
    const name = this.market.itemNames[item];
    if (from === SEVERAL)
      throw new Fault(`it gave out ${name}, which has several owners. Say whose it is, with \`trade\``);
    this.amounts ??= new Amounts(this.market);
    if (!this.divided) this.amounts.copy(this.holders);
    this.divided = true;
    this.fractional ||= !Number.isInteger(amount);
    if (this.amounts.move(item, amount, from, to)) return;
    const [wanted, held] = [amount, this.amounts.of(from, item)].map((each) => formatNumber(each, 7));
    throw new Fault(`it took ${wanted} of ${name} from ${this.name(from)}, who has only ${held} left`);
  }

  private refuseMove(item: number, from: number): never {
    const name = typeof item === "number" ? this.market.itemNames[item] : undefined;
    if (name === undefined) {
      const last = this.holders.length - 1;
      throw new Fault(`it moved the item ${JSON.stringify(item)}, but items are numbered 0 to ${last}`);
    }
    const holder = this.name(this.holders[item]);
    if (from === this.owners[item])
      throw new Fault(`it handed out the item ${name} twice: ${holder} already has it`);
    throw new Fault(`it took the item ${name} from ${this.name(from)}, but ${holder} has it`);
  }

  private indexOf(party: Party): number {
    const index = party?.index;
    if (index >= AUCTIONEER && index < this.payments.length && (index | 0) === index) return index;
    throw new Fault(
      `it dealt with ${party instanceof Object ? `an object with the keys ${Object.keys(party).join(", ")}` : String(party)}, which is neither an agent nor the auctioneer`,
    );
  }

  private name(party: number): string {
    return party === AUCTIONEER ? "the auctioneer" : this.market.agents[party].id;
  }

  private list(items: Bundle, amounts?: readonly number[]): string {
    return describeHolding({ items, amounts }, this.market.itemNames);
  }

  private note(party: number, text: string): void {
    this.log?.push({ kind: "transfer", agent: this.name(party), text });
  }
}

function checkItems(items: Bundle): void {
  if (!Array.isArray(items)) throw new Fault(`it moved ${String(items)}, which is not a list of items`);
}

export function largestInSize(amounts: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < amounts.length; at++)
    if (amounts[at] !== 0) largest = Math.max(largest, Math.abs(amounts[at]));
  return largest;
}

export function checkAmount(amount: number): void {
  if (!Number.isFinite(amount)) throw new Fault(`it set a payment of ${String(amount)}`);
}
