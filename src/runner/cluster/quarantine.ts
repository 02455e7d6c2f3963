// A worker dies with several shards, and any of them may be the cause, or none. So each is next run alone, under
// a mark in Redis. A mark that outlives its worker shows which shard it was.
import { Fault } from "../../common/errors.ts";
import { failureReply } from "../job.ts";
import type { Connection } from "./connection.ts";
import { keyOf } from "./protocol.ts";

const DEADLY = failureReply(
  new Fault(
    "A shard of this scenario lost two workers, the second while it did nothing else, and was given up. " +
      "The scenario's code may end the process, or use up its memory: see what those workers last printed.",
  ),
);

/** Keeps the shards of one queue from ending one worker after another. */
export class Quarantine {
  private readonly connection: Connection;
  private readonly queue: string;
  readonly #marks = new Set<string>();

  constructor(connection: Connection, queue: string) {
    this.connection = connection;
    this.queue = queue;
  }

  /** The reply for a shard that must not be run: it has ended a worker alone, or another of its scenario has. */
  async verdict(scenario: string, jobId: string): Promise<string | undefined> {
    const deadly = keyOf(this.queue, "deadly", scenario);
    const [known, marked] = await this.connection.call((redis) => redis.mget(deadly, this.#markOf(jobId)));
    if (marked && !known) await this.connection.call((redis) => redis.set(deadly, jobId));
    return known || marked ? DEADLY : undefined;
  }

  async marked(jobId: string, run: () => Promise<string>): Promise<string> {
    const mark = this.#markOf(jobId);
    this.#marks.add(mark);
    await this.connection.call((redis) => redis.set(mark, "1"));
    try {
      return await run();
    } finally {
      await this.#unmark(mark);
    }
  }

  /** For a worker that leaves of its own accord, which is no shard's doing. */
  async release(): Promise<void> {
    await Promise.all([...this.#marks].map((mark) => this.#unmark(mark)));
  }

  async #unmark(mark: string): Promise<void> {
    if (this.#marks.delete(mark)) await this.connection.call((redis) => redis.del(mark));
  }

  #markOf(jobId: string): string {
    return keyOf(this.queue, "alone", jobId);
  }
}
