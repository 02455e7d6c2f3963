import { spend } from "../common/effort.ts";
import { Fault, InputError, isFault, messageOf } from "../common/errors.ts";
import { type Bundle, bundleOf, contains } from "../market/bundle.ts";
import { type Agent, type Market, scopeWorth } from "../market/market.ts";
import { describeValuation } from "../market/notation.ts";
import { asKind, canSay, legalAmount, legalKinds, withLegalAmounts } from "../market/reports.ts";
import { isEven, largestAmount, toleranceAt } from "../market/tolerance.ts";
import type { Valuation } from "../market/valuation.ts";
import type { ValuationKind } from "../market/valuations/index.ts";
import { TooManyBranches } from "./branches.ts";
import {
  type Answer,
  BID,
  bitOf,
  effortOfAsking,
  isUncertain,
  optionsOf,
  QUERY_BITS,
  type Query,
  REPORT,
  type Selection,
  sameAnswer,
  truthfulSelection,
} from "./query.ts";
import { RequestMemory } from "./request-memory.ts";
import { StandingBids } from "./standing-bids.ts";
import type { Deviation, Exchange, Play } from "./strategy.ts";
import { describeAnswer, describeBid, describeQuery, type Step } from "./transcript.ts";

/** Shared, and never added to. */
const NOT_ASKED: Exchange[] = [{ query: BID }].slice(1);
const UNSET = undefined as unknown as Valuation;

/** The engine's side of an agent: her type, and how she plays. A mechanism never sees it. */
export class Player {
  readonly agent: Agent;
  private readonly market: Market;
  private readonly standingBids: StandingBids;
  /** Set through `setType`. */
  type = UNSET;
  deviation: Deviation | undefined = undefined;
  /** Her baseline, if she has one, set through `setUsual`. The mechanism may refuse any other deviation, but not this. */
  usual: Deviation | undefined = undefined;
  /** Whether she has given an untruthful answer since this was last cleared. */
  departed = false;
  /** Her queries in the current run. Kept only for deviations that can read it. */
  history = NOT_ASKED;
  remembers = false;
  /** Whether, under this deviation, she has stated a number above all of her true ones. */
  overbid = false;
  /** See `Game.takeLargestLie`. */
  stated = -Infinity;
  /** How many queries she has answered while deviating, since this was last cleared. */
  answers = 0;
  log: Step[] | undefined = undefined;
  private askedBits = 0;
  private askedBefore = 0;
  /** Read through `actingType`. */
  private acting: Valuation | undefined = undefined;
  /** One for which `bidsHerNumber` has held. */
  private plainType: Valuation | undefined = undefined;
  /** What her baseline makes of her type. She goes back to it after every play. */
  private usuallyActing: Valuation | undefined = undefined;
  /** Her truthful bid and report, once she has been asked for them. */
  private worth = -1;
  private values: Valuation | undefined = undefined;
  private kinds: ValuationKind[] | undefined = undefined;
  private readonly even: boolean;
  private requests: RequestMemory | undefined = undefined;

  constructor(agent: Agent, market: Market, standingBids = new StandingBids(market.agents.length)) {
    this.agent = agent;
    this.market = market;
    this.standingBids = standingBids;
    this.even = isEven(market);
  }

  /** The kinds of query put to her since `clearAsked`, as `QUERY_BITS`. */
  get asked(): number {
    return this.askedBits;
  }

  /** The same, in all her runs. */
  get everAsked(): number {
    return this.askedBefore | this.askedBits;
  }

  clearAsked(already = 0): void {
    this.askedBefore |= this.askedBits;
    this.askedBits = already;
    // Or she would not see that she is asked for it.
    if (!(already & QUERY_BITS.bid)) this.withdrawBid();
  }

  /** Before a run. */
  forget(): void {
    this.history = NOT_ASKED;
  }

  withdrawBid(): void {
    this.standingBids.withdraw(this.agent.index);
  }

  setUsual(baseline: Deviation | undefined): void {
    this.usual = baseline;
    this.usuallyActing = undefined;
  }

  setType(type: Valuation): void {
    if (type === this.type) return;
    this.type = type;
    this.worth = -1;
    this.values = undefined;
    this.usuallyActing = undefined;
    this.adopt(this.deviation);
  }

  adopt(deviation: Deviation | undefined): void {
    this.deviation = deviation;
    this.acting = this.type;
    this.overbid = false;
    this.remembers = readsHistory(deviation);
    this.withdrawBid();
    if (deviation) this.acting = this.posedType();
  }

  /** Adopts a deviation whose bid is known, and lets that stand. The rest is worked out if she is asked for it. */
  pose(deviation: Deviation | undefined, bid: number): void {
    this.deviation = deviation;
    this.acting = undefined;
    this.overbid = bid > this.truthfulBid();
    this.remembers = false;
    this.standingBids.amounts[this.agent.index] = bid;
  }

  private actingType(): Valuation {
    this.acting ??= this.posedType();
    return this.acting;
  }

  private posedType(): Valuation {
    const { deviation, type } = this;
    if (!deviation?.pose || !type) return type;
    const isUsual = deviation === this.usual;
    try {
      const posed = (isUsual && this.usuallyActing) || checkedValuation(deviation.pose(type));
      if (isUsual) this.usuallyActing = posed;
      return posed;
    } catch (error) {
      throw this.blame(error);
    }
  }

  /** What she answers when she plays no deviation. */
  truthfulAnswer(query: Query, type = this.type): Answer {
    if (query.kind === "bid") return legalAmount(this.market.reports, scopeWorth(this.agent, type));
    return query.kind === "report" ? this.legal(type) : this.honest(type, query);
  }

  answer(query: Query): Answer {
    if (query.kind === "bid") return this.bid();
    return query.kind === "report" ? this.report() : this.select(query);
  }

  truthfulBid(): number {
    if (this.worth < 0) this.worth = legalAmount(this.market.reports, scopeWorth(this.agent, this.type));
    return this.worth;
  }

  bid(): number {
    this.askedBits |= QUERY_BITS.bid;
    const truth = this.truthfulBid();
    if (this.deviation || this.log) return this.deviatingBid(truth);
    this.standingBids.amounts[this.agent.index] = truth;
    return truth;
  }

  /**
   * Writes what she would bid under each play that only poses as another number, and NaN for the rest. False if one
   * of the rest could change her bid.
   */
  posedBids(plays: readonly Play[], into: Float64Array): boolean {
    const { type } = this;
    const { reports } = this.market;
    const plain = this.bidsHerNumber();
    let complete = true;
    let at = 0;
    try {
      for (; at < plays.length; at++) {
        const { deviation, queries } = plays[at];
        into[at] = Number.NaN;
        if ((queries & QUERY_BITS.bid) === 0) continue;
        const amount = plain ? posedNumber(deviation, type) : Number.NaN;
        if (isAmount(amount)) into[at] = legalAmount(reports, amount);
        else complete = false;
      }
    } catch (error) {
      this.deviation = plays[at].deviation;
      throw this.blame(error);
    }
    return complete;
  }

  /** Whether a type of her shape has one number, which is what her scope is worth. */
  private bidsHerNumber(): boolean {
    const { type, plainType } = this;
    if (plainType !== undefined && sharesShape(plainType, type)) return true;
    if (type.numbers.length !== 1 || scopeWorth(this.agent, type.with([0.5])) !== 0.5) return false;
    this.plainType = type;
    return true;
  }

  private deviatingBid(truth: number): number {
    const { reports } = this.market;
    this.answers++;
    const acting = this.actingType();
    let bid = acting === this.type ? truth : legalAmount(reports, scopeWorth(this.agent, acting));
    try {
      if (this.deviation?.bid) bid = this.deviation.bid(bid, this.view());
      if (!isAmount(bid)) throw new Error(`it bid ${bid}`);
    } catch (error) {
      throw this.blame(error);
    }
    bid = legalAmount(reports, bid);
    if (bid !== truth) this.departed = true;
    if (bid > truth) this.overbid = true;
    if (bid > this.stated) this.stated = bid;
    if (this.remembers) this.remember(BID_ASKED);
    // Her baseline then always gives this bid, as the truth does.
    else if (this.deviation === this.usual && !this.log) this.standingBids.amounts[this.agent.index] = bid;
    if (this.log) this.note("asked for a bid", `bids ${describeBid(bid, toleranceAt(this.market, bid))}`);
    return bid;
  }

  private truthfulReport(): Valuation {
    this.values ??= this.legal(this.type);
    return this.values;
  }

  /** The nearest legal report. It is of a legal kind, unless none can say the same. */
  private legal(report: Valuation): Valuation {
    const { reports } = this.market;
    if (!reports) return report;
    this.kinds ??= legalKinds(reports, this.agent);
    return withLegalAmounts(
      reports,
      this.kinds.includes(report.kind) ? report : this.respelt(report, this.kinds),
    );
  }

  private respelt(report: Valuation, kinds: readonly ValuationKind[]): Valuation {
    const kind = kinds.find((other) => canSay(report, other, this.agent));
    if (kind) return asKind(report, kind, this.agent);
    throw new InputError(
      `${this.agent.id} cannot report ${describeValuation(report, this.market.itemNames)} as ${kinds.join(" or ")}. Add ${report.kind} to the kinds.`,
      ["reports", "kinds"],
    );
  }

  report(): Valuation {
    this.askedBits |= QUERY_BITS.report;
    const truth = this.truthfulReport();
    const acting = this.actingType();
    let report = acting === this.type ? truth : this.legal(acting);
    if (this.deviation) {
      this.answers++;
      try {
        if (this.deviation.report) report = checkedValuation(this.deviation.report(report, this.view()));
      } catch (error) {
        throw this.blame(error);
      }
      if (report !== truth) {
        report = this.legal(report);
        const top = largestAmount([report]);
        this.departed ||= !sameAnswer(report, truth);
        this.overbid ||= top > largestAmount([truth]);
        if (top > this.stated) this.stated = top;
      }
      if (this.remembers) this.remember(REPORT_ASKED);
    }
    if (this.log)
      this.note("asked for her values", `reports ${describeValuation(report, this.market.itemNames)}`);
    // A copy, or a mechanism that sorts the numbers in place would change her true type.
    return report.with(report.numbers.slice());
  }

  /** What she would report if that were the first thing that she was asked. */
  openingReport(): Valuation {
    this.forget();
    return this.report();
  }

  /** `known` is her truthful answer, from a caller who has it. */
  select(query: Selection, known?: Bundle): Bundle {
    this.askedBits |= bitOf(query);
    const acting = this.actingType();
    let answer = (acting === this.type && known) || this.honest(acting, query);
    if (this.deviation) {
      this.answers++;
      const truth = acting === this.type ? answer : this.honest(this.type, query);
      try {
        if (this.deviation.select)
          answer = checkedAnswer(this.deviation.select(answer, query, this.view()), query);
      } catch (error) {
        throw this.blame(error);
      }
      this.departed ||= answer.length !== truth.length || !contains(answer, truth);
      if (this.remembers) this.remember({ query, answer });
    }
    const names = this.market.itemNames;
    if (this.log) this.note(describeQuery(query, names), describeAnswer(query, answer, names));
    return answer;
  }

  private honest(type: Valuation, query: Selection): Bundle {
    spend(effortOfAsking(type, query));
    const tolerance = this.even ? this.market.tolerance : toleranceOf(this.market, type, query);
    if (!isUncertain(query)) return truthfulSelection(type, query, tolerance);
    this.requests ??= new RequestMemory();
    return this.requests.answer(type, query, query.delivery, tolerance);
  }

  /** `push` would make room for many, and most agents are asked once. */
  private remember(exchange: Exchange): void {
    if (this.history.length === 0) this.history = [exchange];
    else this.history.push(exchange);
  }

  private view() {
    return { type: this.type, history: this.history };
  }

  private blame(error: unknown): unknown {
    if (error instanceof TooManyBranches || isFault(error)) return error;
    return new BlamedFault(
      `The strategy of ${this.deviation?.label} failed for ${this.agent.id}: ${messageOf(error)}`,
    );
  }

  private note(text: string, result: string): void {
    this.log?.push({ kind: "query", agent: this.agent.id, text, result });
  }
}

function readsHistory(deviation: Deviation | undefined): boolean {
  return deviation !== undefined && (deviation.bid ?? deviation.report ?? deviation.select) !== undefined;
}

function sharesShape(first: Valuation, second: Valuation): boolean {
  return first.kind === second.kind && first.bundles === second.bundles;
}

/** NaN unless all that the deviation does is to pose as the same shape with one number. */
function posedNumber(deviation: Deviation, type: Valuation): number {
  if (typeof deviation.pose !== "function" || readsHistory(deviation)) return Number.NaN;
  const posed = deviation.pose(type);
  // With `instanceof`, V8 would have to allocate it.
  const alike = typeof posed?.value === "function" && sharesShape(posed, type) && posed.numbers.length === 1;
  return alike ? posed.numbers[0] : Number.NaN;
}

/** A fault of a strategy or a claim. It names its culprit already, so the mechanism is not blamed. */
export class BlamedFault extends Fault {}

const BID_ASKED: Exchange = { query: BID };
const REPORT_ASKED: Exchange = { query: REPORT };

/** A tie is between a value and a price, so neither a huge value nor a huge price alone widens it. */
function toleranceOf(market: Market, type: Valuation, query: Selection): number {
  const prices =
    query.kind === "demand"
      ? query.items.map((item) => query.prices[item])
      : query.lots.map(({ price }) => price);
  return toleranceAt(
    market,
    Math.min(type.value(market.items, market.supply), Math.max(...prices.map(Math.abs))),
  );
}

function isAmount(amount: number): boolean {
  return typeof amount === "number" && amount >= 0 && amount < Infinity;
}

function checkedValuation(valuation: Valuation): Valuation {
  if (typeof valuation?.value !== "function") throw new Error("it gave something other than a valuation");
  const { numbers } = valuation;
  for (let i = 0; i < numbers.length; i++) {
    if (!isAmount(numbers[i])) throw new Error(`it reported a value of ${numbers[i]}`);
  }
  return valuation;
}

function checkedAnswer(answer: Bundle, query: Selection): Bundle {
  const options = optionsOf(query);
  if (Array.isArray(answer) && contains(options, answer)) return answer;
  if (Array.isArray(answer) && contains(options, bundleOf(answer))) return bundleOf(answer);
  throw new Error(`it answered ${JSON.stringify(answer)}, which is not among the options [${options}]`);
}
