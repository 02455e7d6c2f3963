import { setTimeout as delay } from "node:timers/promises";
import { Fault, InputError } from "../../common/errors.ts";
import { Fingerprints } from "../identity/fingerprint.ts";
import { currentRelease, type Release } from "../identity/release.ts";
import { type Backend, digest, failureReply, type Job } from "../job.ts";
import { choicesOf, isPlugIn } from "../plug-ins/load.ts";
import type { Address } from "./address.ts";
import { Connection } from "./connection.ts";
import { Producer } from "./producer.ts";
import { POLL_INTERVAL, type WorkerStatus, workerStatusSchema } from "./protocol.ts";

interface ClusterOptions {
  /** The seconds for which jobs may wait with no worker that will take them. */
  wait: number;
  say(message: string): void;
}

/** Runs jobs on the workers that watch a Redis. */
export class Cluster implements Backend {
  private readonly connection: Connection;
  private readonly release: Release;
  private readonly options: ClusterOptions;
  readonly #fingerprints = new Fingerprints();
  /** By the digest of the code that their jobs need. */
  readonly #producers = new Map<string, Producer>();
  readonly #unservedSince = new Map<Producer, number>();
  readonly #said = new Set<string>();
  /** Rejects each job under way. A race with one long-lived promise would keep every reply in memory. */
  readonly #waiting = new Set<(error: unknown) => void>();
  #workers: WorkerStatus[] = [];
  #hadWorkers = false;
  #failure: unknown;

  private constructor(connection: Connection, release: Release, options: ClusterOptions) {
    this.connection = connection;
    this.release = release;
    this.options = options;
  }

  static async join(address: Address, options: ClusterOptions): Promise<Cluster> {
    const release = currentRelease();
    const cluster = new Cluster(await Connection.open(address, options), release, options);
    await cluster.#readWorkers().catch((error) => cluster.#fail(error));
    cluster.#watch().catch((error) => cluster.#fail(error));
    return cluster;
  }

  /** Twice the threads, so that a worker finds its next shard waiting. */
  get width(): number {
    return 2 * this.#workers.reduce((sum, { threads }) => sum + threads, 1);
  }

  async run(job: Job): Promise<string> {
    if (this.#failure) throw this.#failure;
    const code = this.#fingerprints.of(job);
    const missing = choicesOf(job.scenario)
      .filter(isPlugIn)
      .find((choice) => code.some(({ name, files }) => name === choice.name && files.length === 0));
    if (missing) return failureReply(new InputError(`There is no file ${missing.name}.`, []));
    const producer =
      this.#producers.get(digest(code)) ??
      new Producer(this.connection, { release: this.release, code }, (error) => this.#fail(error));
    this.#producers.set(digest(code), producer);
    return new Promise((resolve, reject) => {
      this.#waiting.add(reject);
      producer.run(job).then((reply) => {
        this.#waiting.delete(reject);
        resolve(reply);
      });
    });
  }

  close(): Promise<void> {
    this.#fail(new Fault("The run has ended."));
    return this.connection.closeAfter([...this.#producers.values()].map((producer) => producer.close()));
  }

  #fail(error: unknown): void {
    this.#failure ??= error;
    for (const reject of this.#waiting) reject(this.#failure);
    this.#waiting.clear();
  }

  async #watch(): Promise<void> {
    while (!this.#failure) {
      await Promise.all([...this.#producers.values()].map((producer) => producer.renew()));
      await this.#readWorkers();
      if (this.#failure) return;
      for (const producer of this.#producers.values()) this.#checkServed(producer);
      await delay(POLL_INTERVAL);
    }
  }

  async #readWorkers(): Promise<void> {
    const entries = [...(await this.connection.read("workers")).values()];
    this.#workers = entries.flatMap((entry) => workerStatusSchema.safeParse(entry).data ?? []);
    this.#hadWorkers ||= this.#workers.length > 0;
  }

  #checkServed(producer: Producer): void {
    const refusals = this.#workers.flatMap(({ name, answers }) => {
      const refusal = answers[producer.id]?.refusal;
      return refusal === undefined ? [] : [`Worker ${name} refuses: ${refusal}`];
    });
    for (const refusal of refusals) this.#sayOnce(refusal);
    // A live worker that has yet to answer will do so at its next poll.
    if (refusals.length < this.#workers.length || !producer.busy) {
      this.#unservedSince.delete(producer);
      return;
    }
    const { wait } = this.options;
    const since = this.#unservedSince.get(producer) ?? performance.now();
    this.#unservedSince.set(producer, since);
    const place = `Redis at ${this.connection.label}`;
    const absent = this.#hadWorkers
      ? `The last worker on ${place} has gone`
      : `There are no workers on ${place}`;
    const problem = refusals.length > 0 ? `Every worker on ${place} refuses this run` : absent;
    if (performance.now() - since >= wait * 1000) {
      const remedy = "Start one with `deviations worker --redis URL`.";
      throw new Fault([`${problem}.`, ...(refusals.length > 0 ? refusals : [remedy])].join("\n"));
    }
    this.#sayOnce(`${problem}. Waiting up to ${wait} s for one to join.`);
  }

  #sayOnce(message: string): void {
    if (!this.#said.has(message)) this.options.say(message);
    this.#said.add(message);
  }
}
