import { Worker } from "bullmq";
import { messageOf } from "../../common/errors.ts";
import { parsedOrNothing } from "../../common/json.ts";
import type { PackedScenario } from "../../results/packing.ts";
import { digest, type Job } from "../job.ts";
import { undeclaredCode } from "./allowlist.ts";
import type { Connection } from "./connection.ts";
import { isScenario, isShard, keyOf, type Requirements, WORKER_LEASE } from "./protocol.ts";

const SCENARIOS_KEPT = 64;
/** A shard that has outlived this many workers may be what kills them. */
const MOST_REDELIVERIES = 10;

interface ConsumerOptions {
  id: string;
  requirements: Requirements;
  /** The worker's own, where it has the run's code. */
  folder: string;
  threads: number;
  run(job: Job): Promise<string>;
  say(message: string): void;
}

/** A worker's side of one queue that it has accepted: it takes shards, and checks each. */
export class Consumer {
  private readonly connection: Connection;
  private readonly options: ConsumerOptions;
  /** The shards finished so far. */
  done = 0;
  readonly #worker: Worker<unknown, string>;
  readonly #scenarios = new Map<string, PackedScenario>();

  constructor(connection: Connection, options: ConsumerOptions) {
    this.connection = connection;
    this.options = options;
    this.#worker = new Worker(options.id, ({ data }) => this.#perform(data), {
      ...connection.queueOptions,
      concurrency: options.threads,
      lockDuration: WORKER_LEASE,
      lockRenewTime: WORKER_LEASE / 4,
      stalledInterval: WORKER_LEASE / 10,
      maxStalledCount: MOST_REDELIVERIES,
      runRetryDelay: 500,
    });
    // A lost lock only means that another worker has the shard, and a lost Redis is noticed elsewhere.
    this.#worker.on("error", () => {});
    this.#worker.on("stalled", () => options.say("A shard lost its worker, and is queued again."));
  }

  /** Does not wait for the shards under way. They go to other workers once their locks lapse. */
  close(): Promise<void> {
    return this.#worker.close(true);
  }

  async #perform(data: unknown): Promise<string> {
    const { id, folder, run, say } = this.options;
    let job: Job;
    try {
      if (!isShard(data)) throw new Error("the job is malformed.");
      // The key is the run's own, so that a pool does not hold one run's crash against the next.
      job = { key: id + data.key, scenario: await this.#scenario(data.key), folder, task: data.task };
    } catch (error) {
      if (!this.#worker.closing) say(`Refused a job: ${messageOf(error)}`);
      throw error;
    }
    const reply = await run(job);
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
