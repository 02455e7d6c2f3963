// Gives the engine a command's outcomes one at a time, while asking the command for many at once.
//
// A task starts with a dry run: an outcome that is not cached is noted as a miss, and guessed to be no trade.
// The misses are asked for together, and the next dry run gets further into its searches. Only a pass that
// guessed nothing counts, so dry runs change the time taken and never the result. A search batches its own runs,
// so once a task comes to one, there are no more dry runs of the whole.
import { offTheClock } from "../../common/effort.ts";
import { Fault, isFault } from "../../common/errors.ts";
import type { Cleared } from "../../play/batching.ts";
import { wasStopped } from "../../play/run-counter.ts";
import { ArrayClient, type ArrayProtocol } from "./array-client.ts";
import { BatchClient } from "./batch-client.ts";
import { CommandFailure } from "./failure.ts";
import type { Answer, Protocol, Run } from "./protocol.ts";
import { RunTable } from "./run-table.ts";
import type { ThreadChannel } from "./thread-channel.ts";

export type AnyProtocol = Protocol | ArrayProtocol;

const NO_TRADE: Answer = { moves: [], payments: [] };
const MOST_DRY_RUNS = 6;
/** Another dry run pays when the last one missed at least this share of its runs. */
const WORTHWHILE = 1 / 32;

class OutcomeCache {
  readonly channel: ThreadChannel;
  private readonly name: string;
  readonly #lines: BatchClient;
  readonly #arrays: ArrayClient;
  #protocol: AnyProtocol | undefined;
  /** Whether it has moved on from the first market, to others in which a failure may be passed over. */
  #movedOn = false;
  #known = new RunTable<Answer>();
  /** Present during a dry run. */
  #misses: Run[] | undefined;
  #guessed = false;
  #runs = 0;
  #failure: CommandFailure | undefined;
  #earliest: CommandFailure | undefined;

  constructor(channel: ThreadChannel, name: string) {
    this.channel = channel;
    this.name = name;
    this.#lines = new BatchClient(channel);
    this.#arrays = new ArrayClient(channel);
  }

  /** Where runs are `scarce`, none is spent on a guess or on other processes. */
  perform<Output>(task: () => Output, scarce: boolean): Output {
    try {
      const { output } = (scarce ? undefined : this.#dryRuns(task)) ?? { output: task() };
      if (this.#earliest) throw this.#earliest;
      if (!scarce) this.#repeatElsewhere();
      return output;
    } catch (error) {
      throw this.#explained(error);
    } finally {
      this.#arrays.close();
    }
  }

  prefetch(protocol: AnyProtocol, work: () => void): void {
    this.#endDryRun(protocol);
    for (let turn = 0; turn < MOST_DRY_RUNS; turn++) {
      if (this.#known.full) this.#known = new RunTable();
      const { misses } = this.#rehearsed(work, true);
      if (misses.length === 0 || !this.#prefetch(misses)) return;
    }
  }

  clear(protocol: ArrayProtocol, reports: Float64Array): Cleared {
    this.#endDryRun(protocol);
    try {
      return this.#guarded(() => this.#arrays.clear(protocol, reports));
    } catch (error) {
      if (!(error instanceof CommandFailure)) throw error;
      throw new Fault(`The mechanism ${this.name} failed: ${error.message}.`);
    }
  }

  #endDryRun(protocol: AnyProtocol): void {
    if (this.#guessed) throw new Fault("The rehearsal has gone astray.");
    this.#misses = undefined;
    if (protocol === this.#protocol) return;
    this.#movedOn = this.#protocol !== undefined;
    this.#protocol = protocol;
    this.#known = new RunTable();
  }

  answer(protocol: AnyProtocol, run: Run): Answer {
    this.#runs++;
    this.#protocol ??= protocol;
    // The task has moved on to markets of its own making, which follow from outcomes.
    if (protocol !== this.#protocol) this.#endDryRun(protocol);
    const known = this.#known.get(run);
    if (known) return known;
    if (this.#misses && !this.#known.full) {
      this.#misses.push(run);
      this.#known.set(run, NO_TRADE);
      this.#guessed = true;
      return NO_TRADE;
    }
    if (this.#guessed) throw new Fault("The rehearsal has noted all that it can.");
    if (this.#known.full) this.#known = new RunTable();
    const [answer] = this.#guarded(() => this.#answers(protocol, [run]));
    this.#known.set(run, answer);
    return answer;
  }

  /** The task's output, if some dry run had nothing to guess. */
  #dryRuns<Output>(task: () => Output): { output: Output } | undefined {
    for (let turn = 0; turn < MOST_DRY_RUNS; turn++) {
      const { done, misses } = this.#rehearsed(task, false);
      if (done) return done;
      if (!this.#prefetch(misses) || this.#known.full || misses.length < WORTHWHILE * this.#runs) break;
    }
    return undefined;
  }

  /** `done` is present if nothing was guessed. With `quiet`, an error is left for the real work to meet. */
  #rehearsed<Output>(work: () => Output, quiet: boolean): { done?: { output: Output }; misses: Run[] } {
    const misses: Run[] = [];
    this.#misses = misses;
    this.#runs = 0;
    try {
      const output = offTheClock(work);
      return { done: this.#guessed ? undefined : { output }, misses };
    } catch (error) {
      if (!(this.#guessed || quiet) || wasStopped(error)) throw error;
      return { misses };
    } finally {
      this.#misses = undefined;
      this.#guessed = false;
    }
  }

  #answers(protocol: AnyProtocol, runs: readonly Run[]): Answer[] {
    return "place" in protocol ? this.#arrays.answers(protocol, runs) : this.#lines.answers(protocol, runs);
  }

  /** After the task and not within it, where the failure could pass for that of one market. */
  #repeatElsewhere(): void {
    try {
      this.#lines.repeatElsewhere();
      this.#arrays.repeatElsewhere();
    } catch (error) {
      if (error instanceof CommandFailure) this.#earliest = error;
      throw error;
    }
  }

  /** After a failure the runs are asked for singly, to find the one that sets it off. */
  #prefetch(misses: Run[]): boolean {
    try {
      const answers = this.#protocol ? this.#answers(this.#protocol, misses) : [];
      for (const [position, answer] of answers.entries()) this.#known.set(misses[position], answer);
      return true;
    } catch (error) {
      // Its guesses must not pass for outcomes.
      this.#known = new RunTable();
      if (!(error instanceof CommandFailure)) throw error;
      if (!this.#movedOn || error.hung) this.#earliest = error;
      return false;
    }
  }

  #guarded<Result>(asking: () => Result): Result {
    // Shrinking a witness passes over markets that fail, and must not wait out a hang in each.
    if (this.#failure?.hung) throw new Error("it hung earlier");
    try {
      return asking();
    } catch (error) {
      if (error instanceof CommandFailure) this.#failure = error;
      if (this.#failure?.hung) this.#earliest = this.#failure;
      throw error;
    }
  }

  #explained(error: unknown): unknown {
    if (!isFault(error) && !(error instanceof CommandFailure)) return error;
    const failure = this.#failure;
    if (failure && isFault(error) && error.message.includes(failure.message))
      return new Fault(error.message + failure.details);
    const earliest = this.#earliest;
    return earliest
      ? new Fault(`The mechanism ${this.name} failed: ${earliest.message}.${earliest.details}`)
      : error;
  }
}

let current: OutcomeCache | undefined;

/** Does a task whose mechanism is a program. Outcomes are remembered for this task only. */
export function withOutcomeCache<Output>(
  channel: ThreadChannel,
  name: string,
  scarce: boolean,
  task: () => Output,
): Output {
  current = new OutcomeCache(channel, name);
  try {
    return current.perform(task, scarce);
  } finally {
    current = undefined;
  }
}

export function currentCache(): OutcomeCache {
  if (!current) throw new Fault("a program can run only on a pool");
  return current;
}
