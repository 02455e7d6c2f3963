import { Queue, QueueEvents } from "bullmq";
import { Fault } from "../../common/errors.ts";
import { Slots } from "../../common/slots.ts";
import { countOf } from "../../common/wording.ts";
import { failureReply, type Job } from "../job.ts";
import { type Connection, newId } from "./connection.ts";
import {
  keyOf,
  MOST_REDELIVERIES,
  POLL_INTERVAL,
  type Requirements,
  RUN_LEASE,
  type Shard,
} from "./protocol.ts";
import { LONGEST_READ, LONGEST_SILENCE, QueueLink } from "./queue-link.ts";

/** Replies come on a stream that keeps only its latest events, so it must have room for every job under way. */
const MOST_JOBS = 1000;
const EVENTS_KEPT = 8 * MOST_JOBS;

/** Long enough for a reply to come over a connection that went silent and was made again. */
const MOST_EMPTY_POLLS = (2 * LONGEST_SILENCE) / POLL_INTERVAL;

/** BullMQ's reason when a job has used up its redeliveries. */
const STALLED = "job stalled more than allowable limit";
const ABANDONED = failureReply(
  new Fault(`A shard of this scenario lost its worker over ${MOST_REDELIVERIES} times, and was given up.`),
);

/** A run's side of one queue: it adds shards and collects their replies. */
export class Producer {
  private readonly connection: Connection;
  readonly id = newId();
  readonly #posted: Promise<void>;
  readonly #link: QueueLink;
  readonly #queue: Queue<Shard>;
  readonly #events: QueueEvents;
  readonly #slots = new Slots(MOST_JOBS);
  readonly #stored = new Map<string, Promise<unknown>>();
  readonly #awaited = new Map<string, (reply: string) => void>();
  #sent = 0;
  /** In a row, and with no reply: polls at which shards were awaited and the queue had none. */
  #emptyPolls = 0;
  #closed = false;

  constructor(connection: Connection, requirements: Requirements, fail: (error: unknown) => void) {
    this.connection = connection;
    this.#link = new QueueLink(connection, fail);
    this.#posted = connection.post("offers", this.id, requirements, RUN_LEASE).catch(fail);
    this.#queue = new Queue(this.id, {
      ...this.#link.options,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: EVENTS_KEPT } },
    });
    this.#events = new QueueEvents(this.id, {
      ...this.#link.options,
      lastEventId: "0",
      blockingTimeout: LONGEST_READ,
      autorun: false,
    });
    this.#queue.on("error", (error) => this.#link.hear(error));
    this.#events.on("error", (error) => this.#link.hear(error));
    this.#events.on("completed", ({ jobId, returnvalue }) => this.#deliver(jobId, returnvalue));
    this.#events.on("failed", ({ jobId, failedReason }) => {
      if (failedReason === STALLED) this.#deliver(jobId, ABANDONED);
      else if (this.#awaited.has(jobId))
        fail(new Fault(`A shard failed on the cluster: ${connection.explain(failedReason)}`));
    });
    // Nothing reads the connection's name, and before Redis 7 `-@dangerous` denies CLIENT SETNAME.
    this.#events.getBackend().setName = async () => {};
    this.#events.run().catch((error) => this.#link.giveUp(error));
  }

  get busy(): boolean {
    return this.#awaited.size > 0;
  }

  /** Never rejects: failures go to `fail`. */
  run(job: Job): Promise<string> {
    return this.#slots.use(
      () =>
        new Promise((deliver) => {
          const jobId = `shard-${this.#sent++}`;
          this.#awaited.set(jobId, deliver);
          this.#send(jobId, job).catch((error) => this.#link.giveUp(error));
        }),
    );
  }

  /** A shard that is delivered twice finds no one waiting the second time. */
  #deliver(jobId: string, reply: string): void {
    this.#awaited.get(jobId)?.(reply);
    this.#awaited.delete(jobId);
    this.#emptyPolls = 0;
  }

  async #send(jobId: string, { key, scenario, task }: Job): Promise<void> {
    await this.#posted;
    if (this.#closed) return;
    const stored =
      this.#stored.get(key) ??
      this.connection.call((redis) => redis.set(keyOf(this.id, "scenario", key), JSON.stringify(scenario)));
    this.#stored.set(key, stored);
    await stored;
    if (this.#closed) return;
    await this.#queue.add(task.stage, { key, task }, { jobId });
  }

  async renew(): Promise<void> {
    await this.#posted;
    if (this.#closed) return;
    this.#keepConnected().catch((error) => this.#link.hear(error));
    if (this.#emptyPolls > MOST_EMPTY_POLLS) {
      const lost = `Redis at ${this.connection.label} has lost ${countOf(this.#awaited.size, "shard")} of this run`;
      throw new Fault(`${lost}. Its maxmemory-policy must be noeviction, and nothing else may delete keys.`);
    }
    if (await this.connection.renew("offers", this.id, RUN_LEASE)) return;
    const causes = `Redis was emptied, or the run was suspended for over ${RUN_LEASE / 1000} s`;
    throw new Fault(`This run's jobs are gone from ${this.connection.label}: ${causes}.`);
  }

  async #keepConnected(): Promise<void> {
    // Redis may close a connection that is idle, as this one is during long shards.
    const queued = await this.#queue.getJobCountByTypes("wait", "active");
    this.#emptyPolls = queued === 0 && this.busy ? this.#emptyPolls + 1 : 0;
    // If the socket fails while BullMQ resets an overdue read, as after a suspension, it is left closed for good.
    const { connection } = this.#events.getBackend();
    if ((await connection.client).status === "end" && !this.#closed) await connection.reconnect();
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#link.close();
    // A connection that fails to close has failed before, and said so then.
    await Promise.allSettled([this.#posted, this.#queue.close(), this.#events.close()]);
    await this.connection.remove("offers", this.id);
  }
}
