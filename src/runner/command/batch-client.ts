// Puts runs to a command in batches, and checks that its outcomes repeat.
import { messageOf } from "../../common/errors.ts";
import { mix } from "../../numerics/random.ts";
import { countRuns, runsAreScarce } from "../../play/run-limit.ts";
import { CommandFailure, replyIn, type Sent } from "./failure.ts";
import { type Answer, type Protocol, type Run, shortened } from "./protocol.ts";
import { RunSample } from "./run-sample.ts";
import { ask, askOthers, type Response, type ThreadChannel } from "./thread-channel.ts";

const LARGEST_BATCH = 512;
/** Batches are kept this short, so that --timeout can speak of one run. Their size changes no result. */
const BATCH_MILLISECONDS = 40;
/** Other processes get this many batches' worth of a task's runs, and no fewer than `least` runs. */
const REPEATED = { batches: 4, least: 16 };

const OWN_RANDOMNESS =
  "the same reports gave two different outcomes. It must take all its randomness from the run's `seed`, " +
  'answer {"needs": "seed"} when it needs one and has none, and let no run depend on an earlier one';

const START_UP_RANDOMNESS =
  "it has randomness of its own: the same reports gave two different outcomes in two of its processes. " +
  "Look for a draw at start-up, the order of a set or a hash table, or memory of earlier runs. " +
  "It must take all its randomness from the run's `seed`";

export class BatchClient {
  private readonly channel: ThreadChannel;
  readonly #sample = new RunSample();
  #size = 4;
  #asked = 0;

  constructor(channel: ThreadChannel) {
    this.channel = channel;
  }

  /** One answer for each run. Throws a `CommandFailure`. */
  answers(protocol: Protocol, runs: readonly Run[]): Answer[] {
    const answers: Answer[] = [];
    while (answers.length < runs.length) {
      const batch = runs.slice(answers.length, answers.length + this.#size);
      const start = performance.now();
      answers.push(...this.#askWithRepeats(protocol, batch));
      const fitting = (batch.length * BATCH_MILLISECONDS) / (performance.now() - start);
      this.#size = Math.max(1, Math.floor(Math.min(fitting, 8 * this.#size, LARGEST_BATCH)));
    }
    for (const [at, run] of runs.entries()) this.#sample.add(protocol, run, answers[at]);
    return answers;
  }

  /** Puts a sample of the runs so far to other processes, which must agree. Throws a `CommandFailure`. */
  repeatElsewhere(): void {
    const most = Math.max(REPEATED.least, REPEATED.batches * this.#size);
    const batches = this.#sample.batches(most, this.#size).map((batch) => ({
      protocol: batch[0].protocol,
      runs: batch.map(({ run }) => run),
      answers: batch.map(({ answer }) => answer),
    }));
    if (batches.length === 0) return;
    const messages = batches.map(({ protocol, runs }) => protocol.writeBatch(runs));
    for (const responses of askOthers(this.channel, batches[0].protocol.launch, messages)) {
      for (const [position, response] of responses.entries()) {
        const { protocol, runs, answers } = batches[position];
        const at = read(protocol, runs, response).findIndex((answer, i) => !same(answer, answers[i]));
        if (at >= 0) throw failure(START_UP_RANDOMNESS, protocol, runs, response, at);
      }
    }
  }

  /**
   * Some runs are sent again. A repeat of one that had no seed gets one, which must make no difference unless
   * the command asks for it: that catches a command that quietly makes do without.
   */
  #askWithRepeats(protocol: Protocol, runs: readonly Run[]): Answer[] {
    const repeats = runs.flatMap((run, of) => {
      const asked = this.#asked++;
      return Array.from({ length: repeatsOf(asked) }, (_, turn) => ({
        of,
        run: { ...run, seed: run.seed ?? mix(asked, turn) },
      }));
    });
    const all = [...runs, ...repeats.map(({ run }) => run)];
    countRuns(all.length);
    const load = { runs: all.length, effort: all.length * protocol.cost };
    const response = ask(this.channel, protocol.launch, protocol.writeBatch(all), load);
    const answers = read(protocol, all, response, runs.length);
    for (const [position, { of }] of repeats.entries()) {
      if (!same(answers[of], answers[runs.length + position]) && !("needs" in answers[of]))
        throw failure(OWN_RANDOMNESS, protocol, all, response, of);
    }
    return answers.slice(0, runs.length);
  }
}

/** Only the first `distinct` of the runs differ. */
function read(
  protocol: Protocol,
  runs: readonly Run[],
  response: Response,
  distinct = runs.length,
): Answer[] {
  // A failure of the whole batch is that of its first run, if it has no other.
  let at = distinct === 1 ? 0 : undefined;
  const { text } = replyIn(response, protocol.launch, () => sentIn(protocol, runs, at));
  try {
    return protocol.readBatch(text, runs.length).map((reply, position) => {
      at = position;
      return protocol.readAnswer(reply, runs[position]);
    });
  } catch (error) {
    throw failure(messageOf(error), protocol, runs, response, at);
  }
}

function failure(cause: string, protocol: Protocol, runs: readonly Run[], response: Response, at?: number) {
  return new CommandFailure(cause, sentIn(protocol, runs, at), response);
}

function sentIn(protocol: Protocol, runs: readonly Run[], at?: number): Sent {
  const which = at === undefined ? `The first of ${runs.length} runs sent` : "It was sent";
  const run = runs[at ?? 0];
  return { text: `${which}: ${shortened(protocol.writeRun(run), 2000)}`, lacksSeed: run.seed === undefined };
}

function same(first: Answer, second: Answer): boolean {
  return JSON.stringify(first) === JSON.stringify(second);
}

/** A task may have only one run, so its first is repeated most, unless runs are scarce. */
function repeatsOf(asked: number): number {
  if (runsAreScarce()) return Number(asked % 64 === 0);
  if (asked === 0) return 8;
  return asked < 256 || asked % 8 === 0 ? 1 : 0;
}
