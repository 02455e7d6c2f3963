// This and the other classes of the hot loop use `private`, since `#` members cost it 15% on Node 20.
// A mechanism never holds one of them: it meets a `CheckedParticipant`, whose secrets are real.
import { sumSimple } from "simple-statistics";
import { spend } from "../common/effort.ts";
import { Fault, isInputError, LimitError, messageOf, OutOfReach } from "../common/errors.ts";
import { listOf } from "../common/wording.ts";
import { AMOUNT_SLACK, describeHolding } from "../market/holding.ts";
import { AUCTIONEER, byRole, type Market, marketWithout } from "../market/market.ts";
import { describeValuation } from "../market/notation.ts";
import type { Valuation } from "../market/valuation.ts";
import { kindOf } from "../market/valuations/index.ts";
import type { Batching } from "./batching.ts";
import { Branches, TooManyBranches } from "./branches.ts";
import { BrokeredOffers } from "./brokered-offers.ts";
import { type CoinSampling, CoinSource, EVERY_COIN, PLAIN } from "./coins.ts";
import { costOf } from "./cost.ts";
import type { LargestAmounts } from "./largest-amounts.ts";
import { Ledger } from "./ledger.ts";
import { Leeway } from "./leeway.ts";
import type { AnyMechanism, Participant, Round } from "./mechanism.ts";
import { OrderBook } from "./order-book.ts";
import { CheckedParticipant } from "./participant.ts";
import { BlamedFault, Player } from "./player.ts";
import { RepeatedAnswers } from "./repeated-answers.ts";
import { currentRunCounter, RUNS, STOP_AT, STOPPED } from "./run-counter.ts";
import { chargedFor, countRuns, runsAreScarce } from "./run-limit.ts";
import { StandingBids } from "./standing-bids.ts";
import type { Deviation, Play } from "./strategy.ts";
import type { Step } from "./transcript.ts";

/** One type for each agent. */
export type Profile = readonly Valuation[];

/** Of throwing an error. */
const REFUSAL_COST = 10_000;

/** A prepared mechanism and its players. It is reused for run after run. */
export class Game {
  readonly market: Market;
  private readonly mechanism: AnyMechanism;
  private readonly state: unknown;
  private readonly cost: number;
  private readonly largest: LargestAmounts;
  readonly players: readonly Player[];
  readonly ledger: Ledger;
  readonly branches = new Branches();
  readonly coinSource = new CoinSource(this.branches);
  private readonly repeated = new RepeatedAnswers(this.branches);
  runs = 0;
  /** Whether the last run ended in the refusal of a deviating report, and so has no outcome. */
  refused = false;
  refusals = 0;
  /** Whether a shill or a second name has joined, which makes every run a deviation. */
  hasFalseName = false;
  /** Whether any run has handed out a fraction. */
  sawFractions = false;
  /** Whether a search has found a gradient to follow. */
  wasSmooth = false;
  /** A search overbids wildly, so what she then pays is not noted, until a deviation is to be measured. */
  discountsOverbids = true;
  readonly batching: Batching | undefined;
  /** A mechanism that batches counts the runs that it really makes. */
  readonly countsRuns: boolean;
  private readonly standingBids: StandingBids;
  private readonly book: OrderBook;
  private readonly offers: BrokeredOffers;
  /** Whether a market `without` someone has been ranked too. */
  private hasOtherRankings = false;
  private readonly round: Round;
  private readonly counter = currentRunCounter();
  /** The players with a history to clear before each run. */
  private readonly playersWithHistory: Player[] = [];
  private profile: Profile | undefined = undefined;
  /** The agent whose type is not the profile's, or -1. */
  private odd = -1;
  /** The agent for whom the last run stands, within her `Leeway`, while nothing else changes; and its coins. */
  private standsFor = -1;
  private readonly leeway = new Leeway();
  private lastCoins = Number.NaN;
  private lastSampling = PLAIN;

  constructor(
    market: Market,
    mechanism: AnyMechanism,
    state: unknown,
    cost = costOf(mechanism, market),
    largest: LargestAmounts = { plain: 0, tilted: 0 },
  ) {
    this.market = market;
    this.mechanism = mechanism;
    this.state = state;
    this.batching = mechanism.batching?.(state);
    this.countsRuns = runsAreScarce() && !this.batching;
    this.cost = chargedFor(cost);
    this.largest = largest;
    this.ledger = new Ledger(market);
    const bids = new StandingBids(market.agents.length);
    this.standingBids = bids;
    this.players = market.agents.map((agent) => new Player(agent, market, bids));
    const participants = this.players.map(
      (player) => new CheckedParticipant(player, this.ledger, bids, this.repeated),
    );
    this.book = this.bookFor(market, participants);
    this.offers = new BrokeredOffers(market, this.ledger, this.coinSource);
    this.round = this.roundFor(market, participants, this.book);
  }

  /** Gives everyone her type from the profile, except that `agent`, if given, has `type`. */
  setTypes(profile: Profile, agent = -1, type?: Valuation): void {
    const odd = type ? agent : -1;
    if (profile === this.profile && odd === this.odd && (!type || type === this.players[agent].type)) return;
    this.profile = profile;
    this.odd = odd;
    this.standsFor = -1;
    try {
      for (let i = 0; i < profile.length; i++) this.players[i].setType(i === odd && type ? type : profile[i]);
    } catch (error) {
      throw this.blame(error);
    }
  }

  /** The agent plays this way until told otherwise. `undefined` is the truth. */
  adopt(agent: number, deviation: Deviation | undefined): void {
    const player = this.players[agent];
    if (agent !== this.standsFor) this.standsFor = -1;
    try {
      player.adopt(deviation);
    } catch (error) {
      throw this.blame(error);
    }
    const listed = this.playersWithHistory;
    if (player.remembers && (listed.length === 0 || listed[0] !== player) && !listed.includes(player))
      listed.push(player);
  }

  /** A quicker `adopt`, given the bid from `posedBids`. Until she poses as herself again, runs are made by `runPosed`. */
  pose(agent: number, deviation: Deviation | undefined, bid: number): void {
    this.standsFor = -1;
    const player = this.players[agent];
    if (this.hasOtherRankings) player.withdrawBid();
    player.pose(deviation, bid);
    this.book.move(player.agent, bid);
  }

  /** See `Player.posedBids`. */
  posedBids(agent: number, plays: readonly Play[], into: Float64Array): boolean {
    try {
      return this.players[agent].posedBids(plays, into);
    } catch (error) {
      throw this.blame(error);
    }
  }

  /**
   * Runs the mechanism once, on a coin seed or `EVERY_COIN`. The outcome is left in `ledger`. With `agent`, only her
   * own part of it may be read, and the last run stands if the mechanism could not tell this one from it. A walk gives
   * the forks that it has `shared` with the last.
   */
  run(coins: number, sampling = PLAIN, agent = -1, shared = -1): void {
    this.beginRun();
    const { standingBids } = this;
    const mayStand =
      agent >= 0 && agent === this.standsFor && coins === this.lastCoins && sampling === this.lastSampling;
    this.standsFor = -1;
    try {
      if (agent >= 0) this.players[agent].answers = 0;
      standingBids.early = mayStand ? agent : -1;
      if (mayStand) standingBids.earlyAnswer = this.players[agent].bid();
      if (mayStand && this.leeway.allows(standingBids.earlyAnswer)) {
        this.standsFor = agent;
        // Her answer may have been a fork, which the run that stands never passed.
        this.repeated.begin(-1);
        return;
      }
      this.runAfresh(coins, sampling, agent, shared);
      this.ledger.catchUp(agent);
      if (agent < 0 || this.players[agent].answers !== 1) return;
      this.findLeeway(agent, this.leeway);
      if (!this.leeway.isOpen) return;
      this.standsFor = agent;
      this.lastCoins = coins;
      this.lastSampling = sampling;
    } catch (error) {
      this.takeAsRefusal(error);
    }
  }

  /**
   * Runs on `EVERY_COIN` for an agent who has been made to `pose`, and finds the other bids for which that run stands.
   * `Ledger.closingWorth` must end it.
   */
  runPosed(agent: number, leeway: Leeway): void {
    this.beginRun();
    const player = this.players[agent];
    player.answers = 0;
    this.standingBids.early = -1;
    leeway.close();
    try {
      this.runAfresh(EVERY_COIN, PLAIN, agent, this.branches.shared);
      if (player.answers === 0) this.findLeeway(agent, leeway);
    } catch (error) {
      this.takeAsRefusal(error);
    }
  }

  private beginRun(): void {
    if (this.countsRuns) countRuns(1);
    this.runs++;
    if (++this.counter[RUNS] === this.counter[STOP_AT]) throw this.blame(STOPPED);
    spend(this.cost);
    this.refused = false;
    if (this.playersWithHistory.length > 0) this.clearHistories();
  }

  private runAfresh(coins: number, sampling: CoinSampling, agent: number, shared: number): void {
    const { ledger } = this;
    ledger.reset(agent >= 0);
    this.standingBids.beginRun();
    this.repeated.begin(shared);
    this.coinSource.begin(coins, sampling);
    const returned: unknown = this.mechanism.run(this.state, this.round);
    if (returned !== undefined) rejectReturned(returned);
    // They toss coins and ask sellers, which is part of the run.
    if (ledger.deferred === this.offers) ledger.catchUp(agent);
    if (ledger.fractional) this.checkFractions();
  }

  /** After a run that was made afresh, and asked her for nothing but her bid. Runs that count against `--runs` are all made. */
  findLeeway(agent: number, into: Leeway): void {
    if (this.branches.depth > 0 || this.countsRuns || this.standingBids.wasShown(agent)) into.close();
    else this.book.findLeeway(this.players[agent].agent, into);
  }

  /** After `runPosed`: whether she was surely asked for no more than one bid, and for nothing else. */
  askedOnce(agent: number): boolean {
    const player = this.players[agent];
    return (
      player.answers === 0 && this.standingBids.timesAsked(agent) + this.book.timesRanked(player.agent) <= 1
    );
  }

  /** Counts runs for which earlier ones stand. */
  skipRuns(count: number): void {
    this.runs += count;
    spend(count * this.cost);
  }

  private clearHistories(): void {
    const players = this.playersWithHistory;
    for (let i = players.length - 1; i >= 0; i--) {
      players[i].forget();
      if (!players[i].remembers) players.splice(i, 1);
    }
  }

  /** Or else throws it as a fault. */
  private takeAsRefusal(error: unknown): void {
    const deviant = this.hasFalseName || this.players.some(({ deviation, usual }) => deviation !== usual);
    if (!isRefusal(error) || !deviant) throw this.blame(error);
    this.refused = true;
    this.refusals++;
    spend(REFUSAL_COST);
  }

  private checkFractions(): void {
    this.sawFractions = true;
    for (const { agent, type } of this.players) {
      const { additive, perUnit, unitDemand } = kindOf(type);
      if (additive || perUnit) continue;
      const holding = this.ledger.holding(agent.index);
      const { amounts = [] } = holding;
      if (amounts.every(Number.isInteger) || (unitDemand && sumSimple([...amounts]) <= 1 + AMOUNT_SLACK))
        continue;
      const cause = unitDemand ? "her fractions must sum to at most 1" : "a fraction has no defined worth";
      throw new Fault(
        `it left ${agent.id} with ${describeHolding(holding, this.market.itemNames)}, but under her ${type.kind} valuation ${cause}`,
      );
    }
  }

  /** The largest number that anyone has stated while deviating, since the last call. */
  takeLargestLie(): number {
    const largest = this.players.reduce((most, { stated }) => Math.max(most, stated), 0);
    for (const player of this.players) {
      player.stated = 0;
      // Or the bid of her baseline would stand, and not be stated again.
      if (player.usual) player.withdrawBid();
    }
    this.standsFor = -1;
    return largest;
  }

  /** Runs once, and says what happened. */
  transcribe(coins: number, sampling = PLAIN): Step[] {
    const steps: Step[] = [];
    const writers = [this.ledger, this.coinSource, ...this.players];
    for (const writer of writers) writer.log = steps;
    for (const player of this.players) player.withdrawBid();
    try {
      this.run(coins, sampling);
    } finally {
      for (const writer of writers) writer.log = undefined;
    }
    return steps;
  }

  utility(agent: number): number {
    return this.ledger.worth(agent, this.players[agent].type) - this.paidBy(agent);
  }

  /** Every payment that enters a utility is read here, so that the largest is known. */
  paidBy(agent: number): number {
    return this.noted(this.ledger.payments[agent], this.players[agent].overbid);
  }

  /** As if each had been read. */
  notePayments(): void {
    const { payments } = this.ledger;
    this.noted(0, false);
    for (let agent = 0; agent < payments.length; agent++) if (payments[agent] !== 0) this.paidBy(agent);
  }

  noted(paid: number, overbid: boolean): number {
    const { largest, market } = this;
    let size = Math.max(market.scale, Math.abs(paid));
    if (this.discountsOverbids && overbid) size = market.scale;
    if (size > largest.plain) largest.plain = size;
    size *= this.coinSource.tiltedWeight;
    if (size > largest.tilted) largest.tilted = size;
    return paid;
  }

  welfare(): number {
    let total = 0;
    for (let agent = 0; agent < this.players.length; agent++) {
      total += this.ledger.worth(agent, this.players[agent].type);
    }
    return total;
  }

  /** An error from a run, as a fault that names the mechanism and the market. */
  blame(error: unknown): unknown {
    if (error instanceof LimitError) return new OutOfReach(error.message);
    if (error instanceof TooManyBranches || error instanceof OutOfReach || isInputError(error)) return error;
    const cause =
      error instanceof BlamedFault
        ? error.message
        : `The mechanism ${this.mechanism.name} failed: ${messageOf(error)}`;
    const types = this.players.map(({ agent, type, deviation }) => {
      const values = type ? describeValuation(type, this.market.itemNames) : "?";
      return `${agent.id} = ${values}${deviation ? `, ${deviation.label}` : ""}`;
    });
    return new Fault(`${cause.replace(/\.$/, "")}. The market: ${listOf(types, 40)}.`);
  }

  private bookFor(market: Market, participants: readonly Participant[]): OrderBook {
    const { ledger, players, standingBids, coinSource } = this;
    return new OrderBook(market, byRole(participants), ledger, players, standingBids, coinSource.coins);
  }

  private roundFor(
    market: Market,
    participants: readonly Participant[],
    book = this.bookFor(market, participants),
  ): Round {
    const { ledger } = this;
    const smaller = new Map<number, Round>();
    return {
      market,
      ...byRole(participants),
      auctioneer: { index: AUCTIONEER },
      coins: this.coinSource.coins,
      rank: (role) => {
        // Only the whole market's rankings are followed.
        if (book !== this.book) {
          this.standingBids.showAll();
          this.hasOtherRankings = true;
        }
        return book.rank(role);
      },
      efficientTrades: () => book.efficientTrades(),
      match: (count, buyersPay, sellersGet) => book.match(count, buyersPay, sellersGet),
      offer: (seller, items, buyers, prices, chance = 1) =>
        this.offers.offer(seller, items, buyers, prices, chance),
      trade: (items, from, to, price, amounts) => ledger.trade(items, from, to, price, amounts),
      give: (items, to, amounts) => ledger.give(items, to, amounts),
      charge: (agent, amount) => ledger.charge(agent, amount),
      holdings: (party) => ledger.holdings(party.index),
      amountHeld: (party, item) => ledger.amountHeld(party.index, item),
      surplus: () => ledger.surplus(),
      without: (absent) => {
        const present = () => participants.filter(({ index }) => index !== absent.index);
        const round = smaller.get(absent.index) ?? this.roundFor(marketWithout(market, absent), present());
        smaller.set(absent.index, round);
        return round;
      },
    };
  }
}

/** By the mechanism, or by the scenario's `reports`. */
function isRefusal(error: unknown): boolean {
  if (!isInputError(error) || error instanceof LimitError) return false;
  return error.path?.[0] === "mechanism" || error.path?.[0] === "reports";
}

/** Either would otherwise pass as a mechanism that never trades, and so as a truthful one. */
function rejectReturned(returned: unknown): void {
  if (returned instanceof Promise) {
    returned.catch(() => {});
    throw new Error("its `run` is asynchronous, and must not be");
  }
  if (typeof returned === "object" && returned !== null) {
    throw new Error(
      "its `run` returned an object. An outcome is made by calling `trade`, `give` and `charge`",
    );
  }
}
