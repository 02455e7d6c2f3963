import { type Job as Delivery, Worker } from "bullmq";
import { type Fault, isFault, messageOf } from "../../common/errors.ts";
import { parsedOrNothing } from "../../common/json.ts";
import type { PackedScenario } from "../../results/packing.ts";
import { digest, type Job } from "../job.ts";
import { undeclaredCode } from "./allowlist.ts";
import type { Connection } from "./connection.ts";
import {
  isScenario,
  isShard,
  keyOf,
  MOST_REDELIVERIES,
  type Requirements,
  WORKER_LEASE,
} from "./protocol.ts";
import { Quarantine } from "./quarantine.ts";
import { LONGEST_READ, QueueLink } from "./queue-link.ts";
import type { Turns } from "./turns.ts";

const SCENARIOS_KEPT = 64;
/** How BullMQ says that a job is no longer this worker's. */
const LOST_LOCK =
  /^(could not renew lock|Missing (lock|key) for job|Lock mismatch|Job \S+ is not in the active)/;

interface ConsumerOptions {
  id: string;
  requirements: Requirements;
  /** The worker's own, where it has the run's code. */
  folder: string;
  threads: number;
  /** Shared by all the queues of a worker. */
  turns: Turns;
  run(job: Job): Promise<string>;
  /** Told why the consumer cannot go on. It has begun to close by then. */
  fail(fault: Fault): void;
  say(message: string): void;
}

/** A worker's side of one queue that it has accepted: it takes shards, and checks each. */
export class Consumer {
  private readonly connection: Connection;
  private readonly options: ConsumerOptions;
  /** The shards finished so far. */
  done = 0;
  readonly #link: QueueLink;
  readonly #quarantine: Quarantine;
  #closed?: Promise<unknown>;
  readonly #worker: Worker<unknown, string>;
  readonly #lostLocks = new Set<string>();
  readonly #scenarios = new Map<string, PackedScenario>();

  constructor(connection: Connection, options: ConsumerOptions) {
    this.connection = connection;
    this.options = options;
    this.#quarantine = new Quarantine(connection, options.id);
    this.#link = new QueueLink(connection, (fault) => {
      // Whoever closes it next is told how this went.
      this.close().catch(() => {});
      options.fail(fault);
    });
    this.#worker = new Worker(options.id, (delivery) => this.#take(delivery), {
      ...this.#link.options,
      concurrency: options.threads,
      lockDuration: WORKER_LEASE,
      lockRenewTime: WORKER_LEASE / 4,
      stalledInterval: WORKER_LEASE / 10,
      maxStalledCount: MOST_REDELIVERIES,
      drainDelay: LONGEST_READ / 1000,
      runRetryDelay: 500,
    });
    this.#worker.on("error", (error) => {
      if (LOST_LOCK.test(error.message)) this.#noteLostLock(error);
      else this.#link.hear(error);
    });
    this.#worker.on("stalled", () => options.say("A shard lost its worker, and is queued again."));
  }

  /** Does not wait for the shards under way. They go to other workers once their locks lapse. */
  close(): Promise<unknown> {
    this.#link.close();
    this.#closed ??= Promise.all([this.#worker.close(true), this.#quarantine.release()]);
    return this.#closed;
  }

  /** BullMQ repeats it at each renewal, for as long as the shard runs. */
  #noteLostLock({ message }: Error): void {
    if (this.#closed || this.#lostLocks.has(message)) return;
    this.#lostLocks.add(message);
    this.options.say(`A shard has gone to another worker, or is no longer wanted: ${message}`);
  }

  /** Never settles when the fault is this worker's and not the job's, so that the shard goes to another. */
  async #take(delivery: Delivery<unknown>): Promise<string> {
    try {
      return await this.#perform(delivery);
    } catch (error) {
      if (isFault(error)) this.#link.giveUp(error);
      if (this.#closed) return new Promise(() => {});
      this.options.say(`Refused a job: ${messageOf(error)}`);
      throw error;
    }
  }

  async #perform({ id: jobId = "", data, stalledCounter }: Delivery<unknown>): Promise<string> {
    const { id, folder, turns, run } = this.options;
    if (!isShard(data)) throw new Error("the job is malformed.");
    // The key is the run's own, so that a pool does not hold one run's crash against the next.
    const job: Job = {
      key: id + data.key,
      scenario: await this.#scenario(data.key),
      folder,
      task: data.task,
    };
    const suspect = stalledCounter > 0;
    const reply = await turns[suspect ? "alone" : "together"](async () => {
      const verdict = await this.#quarantine.verdict(data.key, jobId);
      if (this.#closed) throw new Error("the queue is closed.");
      return verdict ?? (suspect ? this.#quarantine.marked(jobId, () => run(job)) : run(job));
    });
    this.done++;
    return reply;
  }

  async #scenario(key: string): Promise<PackedScenario> {
    const known = this.#scenarios.get(key);
    if (known) return known;
    const { id, requirements } = this.options;
    const text = await this.connection.call((redis) => redis.get(keyOf(id, "scenario", key)));
    const scenario = parsedOrNothing(text ?? "");
    if (!isScenario(scenario) || digest(scenario) !== key)
      throw new Error("its scenario is missing or damaged.");
    const undeclared = undeclaredCode(scenario, requirements);
    if (undeclared !== undefined) throw new Error(`it names ${undeclared}, which its run did not declare.`);
    if (this.#scenarios.size >= SCENARIOS_KEPT) this.#scenarios.delete([...this.#scenarios.keys()][0]);
    this.#scenarios.set(key, scenario);
    return scenario;
  }
}
