// Gives the engine a command's outcomes one at a time, while asking the command for many at once.
//
// A task starts with a dry run: an outcome that is not cached is noted as a miss, and guessed to be no trade.
// The misses are asked for together, and the next dry run gets further into its searches. Only a pass that
// guessed nothing counts, so dry runs change the time taken and never the result.
import { offTheClock } from "../../common/effort.ts";
import { Fault, isFault } from "../../common/errors.ts";
import { STOPPED } from "../../play/run-counter.ts";
import { BatchClient, CommandFailure } from "./batch-client.ts";
import type { Answer, Protocol, Run } from "./protocol.ts";
import { RunTable } from "./run-table.ts";
import type { ThreadChannel } from "./thread-channel.ts";

const NO_TRADE: Answer = { moves: [], payments: [] };
const MOST_DRY_RUNS = 6;
/** Another dry run pays when the last one missed at least this share of its runs. */
const WORTHWHILE = 1 / 32;

class OutcomeCache {
  readonly #client: BatchClient;
  #protocol: Protocol | undefined;
  #known = new RunTable<Answer>();
  /** Present during a dry run. */
  #misses: Run[] | undefined;
  #guessed = false;
  #runs = 0;
  #failure: CommandFailure | undefined;
  #earliest: CommandFailure | undefined;

  constructor(channel: ThreadChannel) {
    this.#client = new BatchClient(channel);
  }

  perform<Output>(task: () => Output): Output {
    try {
      const { output } = this.#dryRuns(task) ?? { output: task() };
      if (this.#earliest) throw this.#earliest;
      this.#repeatElsewhere();
      return output;
    } catch (error) {
      throw this.#explained(error);
    }
  }

  answer(protocol: Protocol, run: Run): Answer {
    this.#runs++;
    this.#protocol ??= protocol;
    if (protocol !== this.#protocol) {
      // The task has moved on to markets of its own making, which follow from outcomes.
      if (this.#guessed) throw new Fault("The rehearsal has gone astray.");
      this.#protocol = protocol;
      this.#known = new RunTable();
      this.#misses = undefined;
    }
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
    const answer = this.#askAlone(protocol, run);
    this.#known.set(run, answer);
    return answer;
  }

  /** The task's output, if some dry run had nothing to guess. */
  #dryRuns<Output>(task: () => Output): { output: Output } | undefined {
    for (let turn = 0; turn < MOST_DRY_RUNS; turn++) {
      const misses: Run[] = [];
      this.#misses = misses;
      this.#runs = 0;
      try {
        const output = offTheClock(task);
        if (!this.#guessed) return { output };
      } catch (error) {
        if (!this.#guessed || (isFault(error) && error.message.includes(STOPPED))) throw error;
      }
      this.#misses = undefined;
      this.#guessed = false;
      if (!this.#prefetch(misses) || this.#known.full || misses.length < WORTHWHILE * this.#runs) break;
    }
    return undefined;
  }

  /** After the task and not within it, where the failure could pass for that of one market. */
  #repeatElsewhere(): void {
    try {
      this.#client.repeatElsewhere();
    } catch (error) {
      if (error instanceof CommandFailure) this.#earliest = error;
      throw error;
    }
  }

  /** After a failure the runs are asked for singly, to find the one that sets it off. */
  #prefetch(misses: Run[]): boolean {
    try {
      const answers = this.#protocol ? this.#client.answers(this.#protocol, misses) : [];
      for (const [position, answer] of answers.entries()) this.#known.set(misses[position], answer);
      return true;
    } catch (error) {
      if (!(error instanceof CommandFailure)) throw error;
      this.#earliest = error;
      this.#known = new RunTable();
      return false;
    }
  }

  #askAlone(protocol: Protocol, run: Run): Answer {
    // Shrinking a witness passes over markets that fail, and must not wait out a hang in each.
    if (this.#failure?.hung) throw new Error("it hung earlier");
    try {
      return this.#client.answers(protocol, [run])[0];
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
      ? new Fault(`The mechanism command failed: ${earliest.message}.${earliest.details}`)
      : error;
  }
}

let current: OutcomeCache | undefined;

/** Does a task whose mechanism is a command. Outcomes are remembered for this task only. */
export function withOutcomeCache<Output>(channel: ThreadChannel, task: () => Output): Output {
  current = new OutcomeCache(channel);
  try {
    return current.perform(task);
  } finally {
    current = undefined;
  }
}

export function answerTo(protocol: Protocol, run: Run): Answer {
  if (!current) throw new Fault("a command can run only on a pool");
  return current.answer(protocol, run);
}
