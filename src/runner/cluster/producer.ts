import { Queue, QueueEvents } from "bullmq";
import { Fault } from "../../common/errors.ts";
import { Slots } from "../../common/slots.ts";
import type { Job } from "../job.ts";
import { type Connection, newId } from "./connection.ts";
import { keyOf, type Requirements, RUN_LEASE, type Shard } from "./protocol.ts";

/** Replies come on a stream that keeps only its latest events, so it must have room for every job under way. */
const MOST_JOBS = 1000;
const EVENTS_KEPT = 8 * MOST_JOBS;

/** A run's side of one queue: it adds shards and collects their replies. */
export class Producer {
  private readonly connection: Connection;
  private readonly fail: (error: unknown) => void;
  readonly id = newId();
  readonly #posted: Promise<void>;
  readonly #queue: Queue<Shard>;
  readonly #events: QueueEvents;
  readonly #slots = new Slots(MOST_JOBS);
  readonly #stored = new Map<string, Promise<unknown>>();
  readonly #awaited = new Map<string, (reply: string) => void>();
  #sent = 0;
  #closed = false;

  constructor(connection: Connection, requirements: Requirements, fail: (error: unknown) => void) {
    this.connection = connection;
    this.fail = fail;
    this.#posted = connection.post("offers", this.id, requirements, RUN_LEASE).catch(fail);
    this.#queue = new Queue(this.id, {
      ...connection.queueOptions,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: EVENTS_KEPT } },
    });
    this.#events = new QueueEvents(this.id, { ...connection.queueOptions, lastEventId: "0", autorun: false });
    // These connections mend themselves, and the main one notices if Redis has gone.
    this.#queue.on("error", () => {});
    this.#events.on("error", () => {});
    this.#events.on("completed", ({ jobId, returnvalue }) => {
      // A shard that is delivered twice finds no one waiting the second time.
      this.#awaited.get(jobId)?.(returnvalue);
      this.#awaited.delete(jobId);
    });
    this.#events.on("failed", ({ jobId, failedReason }) => {
      if (this.#awaited.has(jobId)) fail(new Fault(`A shard failed on the cluster: ${failedReason}`));
    });
    this.#events.run().catch((error) => fail(connection.lost(error)));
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
          this.#send(jobId, job).catch(this.fail);
        }),
    );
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
    await this.#queue
      .add(task.stage, { key, task }, { jobId })
      .catch((error) => Promise.reject(this.connection.lost(error)));
  }

  async renew(): Promise<void> {
    await this.#posted;
    if (await this.connection.renew("offers", this.id, RUN_LEASE)) return;
    const causes = `Redis was emptied, or the run was suspended for over ${RUN_LEASE / 1000} s`;
    throw new Fault(`This run's jobs are gone from ${this.connection.label}: ${causes}.`);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.allSettled([this.#posted, this.#queue.close(), this.#events.close()]);
    await this.connection.remove("offers", this.id);
  }
}
