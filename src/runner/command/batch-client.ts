// Puts runs to a command in batches, and checks that its outcomes repeat.
import { InputError, messageOf } from "../../common/errors.ts";
import { mix } from "../../numerics/random.ts";
import { type Answer, type Protocol, type Run, shortened } from "./protocol.ts";
import { ask, type ThreadChannel } from "./thread-channel.ts";

const LARGEST_BATCH = 512;
/** Batches are kept this short, so that --timeout can speak of one run. Their size changes no result. */
const BATCH_MILLISECONDS = 40;
const STDERR_LINES = 25;

const OWN_RANDOMNESS =
  "the same reports gave two different outcomes. It must take all its randomness from the run's `seed`, " +
  'answer {"needs": "seed"} when it needs one and has none, and let no run depend on an earlier one';

export class CommandFailure extends Error {
  readonly hung: boolean;
  /** What it was sent and what it wrote to stderr, on lines of their own. */
  readonly details: string;

  constructor(cause: string, sent: string, stderr: string, hung: boolean) {
    super(cause);
    this.hung = hung;
    const tail = stderr.trimEnd().split("\n").slice(-STDERR_LINES);
    const lacksSeed = /\bseed\b/.test(stderr) && !sent.includes('"seed":');
    this.details = [
      `\n${sent}`,
      stderr.trim() && `\nThe end of its stderr:${tail.map((line) => `\n  ${line}`).join("")}`,
      lacksSeed ? '\nA run has a seed only with `coins: true`, or after the reply {"needs": "seed"}.' : "",
    ].join("");
  }
}

export class BatchClient {
  private readonly channel: ThreadChannel;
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
    return answers;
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
    const response = ask(this.channel, { command: protocol.command, text: protocol.writeBatch(all) });
    const failure = (cause: string, at?: number) => {
      const which =
        at === undefined && runs.length > 1 ? `The first of ${all.length} runs sent` : "It was sent";
      const sent = `${which}: ${shortened(protocol.writeRun(all[at ?? 0]), 2000)}`;
      return new CommandFailure(cause, sent, response.stderr, "kind" in response && response.kind === "hung");
    };
    if ("cause" in response) {
      if (response.kind !== "unstartable") throw failure(response.cause);
      throw new InputError(`The command failed: ${response.cause}.`, ["mechanism", "command"]);
    }
    let at: number | undefined;
    let answers: Answer[];
    try {
      answers = protocol.readBatch(response.text, all.length).map((reply, position) => {
        at = position;
        return protocol.readAnswer(reply, all[position]);
      });
    } catch (error) {
      throw failure(messageOf(error), at);
    }
    for (const [position, { of }] of repeats.entries()) {
      const same = JSON.stringify(answers[of]) === JSON.stringify(answers[runs.length + position]);
      if (!same && !("needs" in answers[of])) throw failure(OWN_RANDOMNESS, of);
    }
    return answers.slice(0, runs.length);
  }
}

/** A task may have only one run, so its first is repeated most. */
function repeatsOf(asked: number): number {
  if (asked === 0) return 8;
  return asked < 256 || asked % 8 === 0 ? 1 : 0;
}
