import type { ZodType } from "zod";
import type { Delivery, Lot } from "../allocation/demand/menu.ts";
import { InputError } from "../common/errors.ts";
import type { Bundle } from "../market/bundle.ts";
import type { Agent, Market } from "../market/market.ts";
import type { Role } from "../market/spec.ts";
import type { Valuation } from "../market/valuation.ts";
import type { Batching } from "./batching.ts";

/** src/claims/index.ts fills this in, so that the names are checked here with no import from above. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be filled in from elsewhere
export interface ClaimNames {}
export type Claim = ClaimNames[keyof ClaimNames];
/** An entry for some of the claims. */
export type ByClaim<Entry> = Partial<Record<ClaimNames["builtIn"], Entry>> & Record<ClaimNames["own"], Entry>;

/** An agent as a mechanism meets her: her type is hidden, and it can only ask. */
export interface Participant extends Agent {
  /** Asks for one number: what all that she can value is worth to her. */
  bid(): number;
  /** Asks for her whole valuation. */
  report(): Valuation;
  /** Offers to buy these items of hers: one of each, or these `amounts`. */
  sells(items: Bundle, price: number, amounts?: readonly number[]): boolean;
  /** Makes several offers at once, for lots with no unit in common. Returns the positions of those accepted. */
  sellsAmong(lots: readonly Lot[]): readonly number[];
  /** Offers her these items, all or none. */
  buys(items: Bundle, price: number, amounts?: readonly number[]): boolean;
  /** Asks which of `items` she wants, one unit of each. `prices` is indexed by item. With `delivery`, they may not arrive. */
  demand(items: Bundle, prices: ArrayLike<number>, delivery?: Delivery): Bundle;
}

/**
 * A mechanism's only randomness. A name labels the toss in witnesses, and keeps it the same in a truthful
 * and a deviating run even when they toss different numbers of coins.
 */
export interface Coins {
  flip(chance: number, name?: string): boolean;
  /** One of 0 to count - 1. */
  pick(count: number, name?: string): number;
  /** `count` of the options, in their given order. */
  choose<Option>(options: readonly Option[], count: number, name?: string): Option[];
  shuffle<Option>(options: readonly Option[], name?: string): Option[];
  /** A number in [0, 1). It cannot be enumerated, so it rules out the exact method. */
  uniform(name?: string): number;
}

export interface Party {
  readonly index: number;
}

/** One side's bids, keenest first: the highest bids, or the lowest asks. */
export interface Ranking {
  readonly size: number;
  /** Counting from 1. Past the last, a bid is -∞ and an ask ∞. */
  nth(rank: number): number;
  bidOf(agent: Party): number;
  /** The `count` keenest, in the agents' order. Coins settle a tie. */
  keenest(count: number): Participant[];
}

/** One run of a mechanism. Its functions may be destructured. */
export interface Round {
  readonly market: Market;
  readonly agents: readonly Participant[];
  readonly buyers: readonly Participant[];
  readonly sellers: readonly Participant[];
  readonly auctioneer: Party;
  readonly coins: Coins;
  /** Asks each buyer, or each seller, for one bid. It holds until that side is ranked again. */
  rank(role: Role): Ranking;
  /** Once both sides are ranked: the last rank whose bid is at least its ask, or 0. */
  efficientTrades(): number;
  /** Once both sides are ranked: the `count` keenest sellers each sell their items to one of the keenest buyers. */
  match(count: number, buyersPay: number, sellersGet: number): void;
  /**
   * With this chance, or else surely, offers the seller the sum of these items' prices for them all. If she accepts,
   * each goes to its buyer, who pays her its price. `buyers` and `prices` are indexed by item.
   */
  offer(
    seller: Participant,
    items: Bundle,
    buyers: ArrayLike<Party>,
    prices: ArrayLike<number>,
    chance?: number,
  ): void;
  /** Moves items that `from` holds to `to`, who pays her the price. `amounts` are units or fractions of each. */
  trade(items: Bundle, from: Party, to: Party, price: number, amounts?: readonly number[]): void;
  /** Moves items from whoever started with them. No money moves. */
  give(items: Bundle, to: Party, amounts?: readonly number[]): void;
  /** The agent pays the auctioneer. A negative amount is paid to her. */
  charge(agent: Party, amount: number): void;
  /** The items that a party holds so far. */
  holdings(party: Party): Bundle;
  /** How much of one item. */
  amountHeld(party: Party, item: number): number;
  /** The auctioneer's takings so far. */
  surplus(): number;
  /** The same round with one agent and her items left out. */
  without(agent: Agent): Round;
}

/** What a mechanism makes public before anyone is asked. Strategies and reports both read it. */
export interface Posting {
  /** The tradable items of a posted-price mechanism. `error` is the standard error of an estimate. */
  prices?: { item: number; price: number; error?: number }[];
  offerChances?: { items: Bundle; chance: number }[];
  excluded?: { item: number; reason: string }[];
  /** Other amounts that bids are compared with, such as a reserve. The search tries either side of each. */
  thresholds?: number[];
  /** Sentences on how these were worked out. */
  notes?: string[];
}

export interface Mechanism<State = unknown, Options = unknown> {
  name: string;
  description?: string;
  /** Checks the scenario's options and fills in defaults. Without it, they are passed on as written. */
  options?: ZodType<Options>;
  /**
   * Runs once in each worker, on the priors alone. Calls `refuse` on a market that it cannot run.
   * Without it, the state is the options.
   */
  prepare?(market: Market, options: Options): State;
  /** What its source claims for this market. `approximation` is declared through `ratio`. */
  claims?: readonly Claim[] | ((market: Market, state: State) => readonly Claim[]);
  /** The declared bound on optimal welfare over its own, if it has one for this market. */
  ratio?(market: Market, state: State): number | undefined;
  post?(market: Market, state: State): Posting;
  /** Roughly the nanoseconds that a run takes, 100 or more. A slow mechanism that says so gets smaller samples. */
  cost?(market: Market): number;
  run(state: State, round: Round): void;
}

/** A mechanism of any state and options, as the engine holds it. */
// biome-ignore lint/suspicious/noExplicitAny: the engine only hands a mechanism its own state back
export type AnyMechanism = Mechanism<any, any> & { batching?(state: any): Batching };

export function defineMechanism<State = Record<string, unknown>, Options = Record<string, unknown>>(
  mechanism: Mechanism<State, Options>,
): Mechanism<State, Options> {
  return mechanism;
}

/**
 * Turns down a market, or the option that `option` leads to, and the run ends with exit status 2. In a play in
 * which someone deviates, it only makes that deviation illegal.
 */
export function refuse(reason: string, ...option: (string | number)[]): never {
  throw new InputError(reason, ["mechanism", ...option]);
}

export function declaredClaims<State, Options>(
  mechanism: Mechanism<State, Options>,
  market: Market,
  state: State,
): readonly Claim[] {
  const { claims = [] } = mechanism;
  return typeof claims === "function" ? claims(market, state) : claims;
}

export function postedAmounts({ prices = [], thresholds = [] }: Posting): number[] {
  return [...prices.map(({ price }) => price), ...thresholds];
}
