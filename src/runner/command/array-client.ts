// Puts arrays of reports to a Python function, and checks what comes back.

import { formatNumber } from "../../common/wording.ts";
import { singletons } from "../../market/bundle.ts";
import { AMOUNT_SLACK } from "../../market/holding.ts";
import type { Market } from "../../market/market.ts";
import { worthOf } from "../../market/valuations/index.ts";
import type { Cleared } from "../../play/batching.ts";
import { countRuns, runsAreScarce } from "../../play/run-limit.ts";
import { DirectPipes } from "./direct-pipes.ts";
import { CommandFailure, replyIn, type Sent } from "./failure.ts";
import { type Answer, type Outcome, type Run, shortened } from "./protocol.ts";
import { askOthers, type Launch, type Message, type Response, type ThreadChannel } from "./thread-channel.ts";

/** One market's side of the exchange. */
export interface ArrayProtocol {
  launch: Launch;
  market: Market;
  options: unknown;
  /** The effort that is planned for a run. */
  cost: number;
  /** Where `clear` is defined, as file:line. */
  place: string;
}

const LARGEST_BATCH = 16_384;
/** A batch of a slow function is kept to about this, so that --timeout can speak of one run. */
const BATCH_SECONDS = 4;
const REPEATED = 16;

const OWN_RANDOMNESS =
  "the same reports gave two different outcomes. `clear` must give chances, and draw nothing itself. " +
  "Look for dropout, or noise";
const BATCH_DEPENDENCE =
  "the same reports gave two different outcomes in two different batches. A run must not depend on the others. " +
  "Look for batch normalisation in training mode, or a sum over axis 0";
const START_UP_RANDOMNESS =
  "the same reports gave two different outcomes in two of its processes. " +
  "Look for weights that are drawn at start-up without a seed";

/**
 * The last digits of a float32 sum can depend on the size of its batch. So batches do not depend on the clock, unless
 * the function is very slow, and a repeat is of a whole batch.
 */
export class ArrayClient {
  private readonly channel: ThreadChannel;
  #repeated: { protocol: ArrayProtocol; reports: Float64Array; cleared: Cleared } | undefined;
  #size = LARGEST_BATCH;
  #pipes: DirectPipes | undefined;

  constructor(channel: ThreadChannel) {
    this.channel = channel;
  }

  /** The outcomes last until the next call. Throws a `CommandFailure`. */
  clear(protocol: ArrayProtocol, reports: Float64Array): Cleared {
    const width = widthOf(protocol);
    if (!this.#repeated) this.#repeat(protocol, reports.slice(0, (runsAreScarce() ? 1 : REPEATED) * width));
    const most = this.#size * width;
    if (reports.length <= most) return this.#narrowing(protocol, reports);
    const { length: items } = protocol.market.items;
    const whole = {
      allocation: new Float64Array(reports.length),
      payments: new Float64Array(reports.length / items),
      fractional: false,
    };
    for (let at = 0; at < reports.length; at += most) {
      const { allocation, payments, fractional } = this.#narrowing(protocol, reports.subarray(at, at + most));
      whole.allocation.set(allocation, at);
      whole.payments.set(payments, at / items);
      whole.fractional ||= fractional;
    }
    return whole;
  }

  answers(protocol: ArrayProtocol, runs: readonly Run[]): Answer[] {
    const { items, agents } = protocol.market;
    const reports = new Float64Array(runs.length * widthOf(protocol));
    const singles = singletons(items);
    let at = 0;
    for (const run of runs)
      for (const report of run.reports) for (const single of singles) reports[at++] = worthOf(report, single);
    const { allocation, payments } = this.clear(protocol, reports);
    return runs.map((_, run) => {
      const outcome: Outcome = { moves: [], payments: [] };
      for (const item of items) {
        for (let agent = 0; agent < agents.length; agent++) {
          const amount = allocation[(run * agents.length + agent) * items.length + item];
          if (amount > 0) outcome.moves.push([item, agent, amount]);
        }
      }
      for (let agent = 0; agent < agents.length; agent++)
        outcome.payments.push([agent, payments[run * agents.length + agent]]);
      return outcome;
    });
  }

  /** Puts a few of the runs so far to other processes, which must agree. Throws a `CommandFailure`. */
  repeatElsewhere(): void {
    if (!this.#repeated) return;
    const { protocol, reports, cleared } = this.#repeated;
    for (const [response] of askOthers(this.channel, protocol.launch, [messageOf(protocol, reports)]))
      compare(START_UP_RANDOMNESS, protocol, reports, cleared, read(protocol, reports, response));
  }

  close(): void {
    this.#pipes?.close();
  }

  #repeat(protocol: ArrayProtocol, reports: Float64Array): void {
    const [first, second] = [0, 1].map(() => {
      const start = performance.now();
      const { allocation, payments, fractional } = this.#narrowing(protocol, reports);
      const cleared = { allocation: allocation.slice(), payments: payments.slice(), fractional };
      return { cleared, seconds: (performance.now() - start) / 1000 };
    });
    compare(OWN_RANDOMNESS, protocol, reports, first.cleared, second.cleared);
    const half = reports.subarray(0, ((reports.length / widthOf(protocol)) >> 1) * widthOf(protocol));
    if (half.length > 0)
      compare(
        BATCH_DEPENDENCE,
        protocol,
        half,
        this.#narrowing(protocol, half),
        first.cleared,
        NOISE.betweenSizes,
      );
    this.#repeated = { protocol, reports, cleared: first.cleared };
    const each = Math.max(protocol.cost / 1e9, Math.min(first.seconds, second.seconds) / REPEATED);
    this.#size = Math.min(LARGEST_BATCH, 2 ** Math.max(0, Math.floor(Math.log2(BATCH_SECONDS / each))));
  }

  /** A batch that raises an error is halved, to find a run that does so alone. */
  #narrowing(protocol: ArrayProtocol, reports: Float64Array): Cleared {
    const width = widthOf(protocol);
    const runs = reports.length / width;
    countRuns(runs);
    this.#pipes ??= new DirectPipes(this.channel, protocol.launch);
    const response = this.#pipes.ask(messageOf(protocol, reports), {
      runs,
      effort: runs * protocol.cost,
    });
    try {
      return read(protocol, reports, response);
    } catch (error) {
      if (runs > 1 && error instanceof CommandFailure && error.raised && !runsAreScarce()) {
        this.#narrowing(protocol, reports.subarray(0, (runs >> 1) * width));
        this.#narrowing(protocol, reports.subarray((runs >> 1) * width));
      }
      throw error;
    }
  }
}

function widthOf({ market }: ArrayProtocol): number {
  return market.agents.length * market.items.length;
}

function messageOf(protocol: ArrayProtocol, reports: Float64Array): Message {
  const { market, options } = protocol;
  const shape = [reports.length / widthOf(protocol), market.agents.length, market.items.length];
  return {
    text: JSON.stringify({ call: "clear", shape, options }),
    bytes: new Uint8Array(reports.buffer, reports.byteOffset, reports.byteLength),
  };
}

function sentIn(protocol: ArrayProtocol, reports: Float64Array, run?: number): Sent {
  const { agents, items } = protocol.market;
  const runs = reports.length / widthOf(protocol);
  const rows = agents.map(({ index }) => {
    const start = ((run ?? 0) * agents.length + index) * items.length;
    return [...reports.subarray(start, start + items.length)];
  });
  const which = run === undefined && runs > 1 ? `The first of ${runs} runs` : "The run";
  return { text: `${which} had the reports ${shortened(JSON.stringify(rows), 2000)}` };
}

function read(protocol: ArrayProtocol, reports: Float64Array, response: Response): Cleared {
  const { market, launch, place } = protocol;
  const { bytes = new Uint8Array() } = replyIn(response, launch, () => sentIn(protocol, reports));
  const numbers = new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8);
  const [allocation, payments] = [numbers.subarray(0, reports.length), numbers.subarray(reports.length)];
  const flaw = flawIn(market, allocation, payments);
  if (flaw)
    throw new CommandFailure(
      `\`clear\` ${flaw.cause} (${place})`,
      sentIn(protocol, reports, flaw.run),
      response,
    );
  return { allocation, payments, fractional: hasFraction(allocation) };
}

/** The first run that is infeasible. An amount a hair below 0 is made 0. */
function flawIn(market: Market, allocation: Float64Array, payments: Float64Array) {
  const agents = market.agents.length;
  const items = market.items.length;
  const { supply } = market;
  for (let run = 0; run < payments.length / agents; run++) {
    const end = (run + 1) * agents * items;
    for (let item = 0; item < items; item++) {
      let total = 0;
      for (let at = end - agents * items + item; at < end; at += items) {
        const amount = allocation[at];
        total += amount;
        if (amount >= 0) continue;
        const { id } = market.agents[Math.floor(at / items) % agents];
        if (!(amount >= -AMOUNT_SLACK))
          return { run, cause: `gave ${id} ${amount} of ${market.itemNames[item]}` };
        allocation[at] = 0;
      }
      const most = supply ? supply[item] : 1;
      if (total > most + AMOUNT_SLACK)
        return {
          run,
          cause: `handed out ${formatNumber(total, 7)} of ${market.itemNames[item]}, and the supply is ${most}`,
        };
    }
    for (let agent = 0; agent < agents; agent++) {
      const payment = payments[run * agents + agent];
      if (!Number.isFinite(payment))
        return { run, cause: `set a payment of ${payment} for ${market.agents[agent].id}` };
    }
  }
  return undefined;
}

function hasFraction(amounts: Float64Array): boolean {
  for (let at = 0; at < amounts.length; at++) if (amounts[at] !== Math.floor(amounts[at])) return true;
  return false;
}

/** Sums on a graphics card may differ in their last digits from call to call, and in half precision by more with the batch's size. */
const NOISE = { betweenCalls: 1e-5, betweenSizes: 0.01 };

function compare(
  cause: string,
  protocol: ArrayProtocol,
  reports: Float64Array,
  first: Cleared,
  second: Cleared,
  noise = NOISE.betweenCalls,
) {
  const { scale, agents } = protocol.market;
  const sizes = { allocation: [1, widthOf(protocol)], payments: [scale, agents.length] };
  for (const key of ["allocation", "payments"] as const) {
    const [unit, width] = sizes[key];
    const at = first[key].findIndex((amount, i) => Math.abs(amount - second[key][i]) > noise * unit);
    if (at >= 0)
      throw new CommandFailure(
        `${cause} (${protocol.place})`,
        sentIn(protocol, reports, Math.floor(at / width)),
      );
  }
}
