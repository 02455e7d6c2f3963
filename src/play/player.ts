import { spend } from "../common/effort.ts";
import { Fault, isFault, messageOf } from "../common/errors.ts";
import { type Bundle, bundleOf, contains } from "../market/bundle.ts";
import type { Agent, Market } from "../market/market.ts";
import { describeValuation } from "../market/notation.ts";
import type { Valuation } from "../market/valuation.ts";
import { TooManyBranches } from "./branches.ts";
import { fingerprint, optionsOf, QUERY_BITS, type Selection, truthfulSelection } from "./query.ts";
import type { Deviation, Exchange } from "./strategy.ts";
import { describeAnswer, describeBid, describeQuery, type Step } from "./transcript.ts";

/** The engine's side of an agent: her type, and how she plays. A mechanism never sees it. */
export class Player {
  readonly agent: Agent;
  private readonly market: Market;
  /** By agent: a truthful bid that may be repeated without asking her, or else -1. Most bids are such. */
  private readonly standingBids: Float64Array;
  /** Set through `setType`. */
  type!: Valuation;
  deviation: Deviation | undefined;
  /** Whether she has given an untruthful answer since this was last cleared. */
  departed = false;
  /** Her queries in the current run. Kept only for deviations that can read it. */
  history: Exchange[] = [];
  /** Whether, under this deviation, she has stated a number above all of her true ones. */
  overbid = false;
  log: Step[] | undefined;
  private askedBits = 0;
  private acting!: Valuation;
  private remembers = false;
  /** Her true value for her whole scope; negative until she is first asked for it. */
  private worth = -1;
  /** Requests under uncertain delivery are costly, and recur across coins and rivals' deviations. */
  private readonly requests = new Map<Valuation, Map<number, Bundle>>();

  constructor(agent: Agent, market: Market, standingBids = new Float64Array(market.agents.length)) {
    this.agent = agent;
    this.market = market;
    this.standingBids = standingBids;
    this.withdrawBid();
  }

  /** The kinds of query put to her since `clearAsked`, as `QUERY_BITS`. */
  get asked(): number {
    return this.askedBits;
  }

  clearAsked(already = 0): void {
    this.askedBits = already;
    this.withdrawBid();
  }

  withdrawBid(): void {
    this.standingBids[this.agent.index] = -1;
  }

  setType(type: Valuation): void {
    if (type === this.type) return;
    this.type = type;
    this.worth = -1;
    this.adopt(this.deviation);
  }

  adopt(deviation: Deviation | undefined): void {
    this.deviation = deviation;
    this.acting = this.type;
    this.overbid = false;
    this.remembers = readsHistory(deviation);
    this.withdrawBid();
    if (!deviation?.pose || !this.type) return;
    try {
      this.acting = checkedValuation(deviation.pose(this.type));
    } catch (error) {
      throw this.blame(error);
    }
  }

  bid(): number {
    this.askedBits |= QUERY_BITS.bid;
    if (this.worth < 0) this.worth = this.type.value(this.agent.scope);
    if (this.deviation || this.log) return this.deviatingBid();
    this.standingBids[this.agent.index] = this.worth;
    return this.worth;
  }

  private deviatingBid(): number {
    let bid = this.acting === this.type ? this.worth : this.acting.value(this.agent.scope);
    try {
      if (this.deviation?.bid) bid = this.deviation.bid(bid, this.view());
      if (!(Number.isFinite(bid) && bid >= 0)) throw new Error(`it bid ${bid}`);
    } catch (error) {
      throw this.blame(error);
    }
    if (bid !== this.worth) this.departed = true;
    if (bid > this.worth) this.overbid = true;
    if (this.remembers) this.history.push(BID);
    if (this.log) this.note("asked for a bid", `bids ${describeBid(bid, this.market.tolerance)}`);
    return bid;
  }

  report(): Valuation {
    this.askedBits |= QUERY_BITS.report;
    let report = this.acting;
    if (this.deviation) {
      try {
        if (this.deviation.report) report = checkedValuation(this.deviation.report(report, this.view()));
      } catch (error) {
        throw this.blame(error);
      }
      this.departed ||= differ(report, this.type);
      if (report !== this.type) this.overbid ||= greatest(report.numbers) > greatest(this.type.numbers);
      if (this.remembers) this.history.push(REPORT);
    }
    if (this.log)
      this.note("asked for her values", `reports ${describeValuation(report, this.market.itemNames)}`);
    // A copy, or a mechanism that sorts the numbers in place would change her true type.
    return report.with(report.numbers.slice());
  }

  select(query: Selection): Bundle {
    this.askedBits |= QUERY_BITS[query.kind];
    let answer = this.honest(this.acting, query);
    if (this.deviation) {
      const truth = this.acting === this.type ? answer : this.honest(this.type, query);
      try {
        if (this.deviation.select)
          answer = checkedAnswer(this.deviation.select(answer, query, this.view()), query);
      } catch (error) {
        throw this.blame(error);
      }
      this.departed ||= answer.length !== truth.length || !contains(answer, truth);
      if (this.remembers) this.history.push({ query, answer });
    }
    const names = this.market.itemNames;
    if (this.log) this.note(describeQuery(query, names), describeAnswer(query, answer, names));
    return answer;
  }

  private honest(type: Valuation, query: Selection): Bundle {
    spend((60 + 4 * type.numbers.length) * (query.kind === "demand" ? 1 : query.lots.length));
    const { tolerance } = this.market;
    if (query.kind !== "demand" || !query.delivery || query.items.length < 2) {
      return truthfulSelection(type, query, tolerance);
    }
    spend(300);
    let known = this.requests.get(type);
    if (!known) {
      if (this.requests.size >= REMEMBERED_TYPES) this.requests.clear();
      known = new Map();
      this.requests.set(type, known);
    }
    const key = fingerprint(query);
    let request = known.get(key);
    if (!request) {
      request = truthfulSelection(type, query, tolerance);
      known.set(key, request);
    }
    return request;
  }

  private view() {
    return { type: this.type, history: this.history };
  }

  private blame(error: unknown): unknown {
    if (error instanceof TooManyBranches || isFault(error)) return error;
    return new StrategyFault(
      `The strategy of ${this.deviation?.label} failed for ${this.agent.id}: ${messageOf(error)}`,
    );
  }

  private note(text: string, result: string): void {
    this.log?.push({ kind: "query", agent: this.agent.id, text, result });
  }
}

export function readsHistory(deviation: Deviation | undefined): boolean {
  return deviation !== undefined && (deviation.bid ?? deviation.report ?? deviation.select) !== undefined;
}

/** Told apart from the mechanism's faults, so that the right one is named. */
export class StrategyFault extends Fault {}

const REMEMBERED_TYPES = 2048;
const BID: Exchange = { query: { kind: "bid" } };
const REPORT: Exchange = { query: { kind: "report" } };

function differ(first: Valuation, second: Valuation): boolean {
  return first.bundles !== second.bundles || first.numbers.some((amount, i) => amount !== second.numbers[i]);
}

function checkedValuation(valuation: Valuation): Valuation {
  if (typeof valuation?.value !== "function") throw new Error("it gave something other than a valuation");
  const { numbers } = valuation;
  for (let i = 0; i < numbers.length; i++) {
    if (!(Number.isFinite(numbers[i]) && numbers[i] >= 0))
      throw new Error(`it reported a value of ${numbers[i]}`);
  }
  return valuation;
}

function checkedAnswer(answer: Bundle, query: Selection): Bundle {
  const options = optionsOf(query);
  if (Array.isArray(answer) && contains(options, answer)) return answer;
  if (Array.isArray(answer) && contains(options, bundleOf(answer))) return bundleOf(answer);
  throw new Error(`it answered ${JSON.stringify(answer)}, which is not among the options [${options}]`);
}

function greatest(numbers: readonly number[]): number {
  return numbers.reduce((most, amount) => Math.max(most, amount), 0);
}
