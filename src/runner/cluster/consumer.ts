import { Worker } from "bullmq";
import { messageOf } from "../../common/errors.ts";
import { parsedOrNothing } from "../../common/json.ts";
import type { Scenario } from "../../results/scenario.ts";
import { digest, type Job } from "../job.ts";
import type { Link } from "./link.ts";
import { undeclaredCode } from "./permits.ts";
import { isScenario, isShard, type Offer, scenarioKey, WORKER_LEASE } from "./protocol.ts";

const SCENARIOS_KEPT = 64;
/** A shard that has outlived this many workers may be what kills them. */
const MOST_REDELIVERIES = 10;

interface Engagement {
  id: string;
  offer: Offer;
  /** The worker's own, where it has the offer's code. */
  folder: string;
  threads: number;
  run(job: Job): Promise<string>;
  say(message: string): void;
}

/** A worker's side of one offer that it has accepted: it takes shards from the queue, and checks each. */
export class Consumer {
  /** The shards finished so far. */
  done = 0;
  readonly #link: Link;
  readonly #engagement: Engagement;
  readonly #worker: Worker<unknown, string>;
  readonly #scenarios = new Map<string, Scenario>();

  constructor(link: Link, engagement: Engagement) {
    this.#link = link;
    this.#engagement = engagement;
    this.#worker = new Worker(engagement.id, ({ data }) => this.#perform(data), {
      ...link.queueOptions,
      concurrency: engagement.threads,
      lockDuration: WORKER_LEASE,
      lockRenewTime: WORKER_LEASE / 4,
      stalledInterval: WORKER_LEASE / 10,
      maxStalledCount: MOST_REDELIVERIES,
      runRetryDelay: 500,
    });
    // A lost lock only means that another worker has the shard, and the link notices if Redis has gone.
    this.#worker.on("error", () => {});
    this.#worker.on("stalled", () => engagement.say("A shard lost its worker, and is queued again."));
  }

  /** Does not wait for the shards under way. They go to other workers once their locks lapse. */
  close(): Promise<void> {
    return this.#worker.close(true);
  }

  async #perform(data: unknown): Promise<string> {
    const { id, folder, run, say } = this.#engagement;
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

  async #scenario(key: string): Promise<Scenario> {
    const known = this.#scenarios.get(key);
    if (known) return known;
    const { id, offer } = this.#engagement;
    const text = await this.#link.call((redis) => redis.get(scenarioKey(id, key)));
    const scenario = parsedOrNothing(text ?? "");
    if (!isScenario(scenario) || digest(scenario) !== key)
      throw new Error("its scenario is missing or damaged.");
    const undeclared = undeclaredCode(scenario, offer);
    if (undeclared !== undefined) throw new Error(`it names ${undeclared}, which its run did not declare.`);
    if (this.#scenarios.size >= SCENARIOS_KEPT) this.#scenarios.delete([...this.#scenarios.keys()][0]);
    this.#scenarios.set(key, scenario);
    return scenario;
  }
}
