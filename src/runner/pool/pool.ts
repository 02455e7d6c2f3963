import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { Piscina } from "piscina";
import { Fault, isFault, messageOf } from "../../common/errors.ts";
import { Slots } from "../../common/slots.ts";
import { newRunCounter, RUNS, STOPPED } from "../../play/run-counter.ts";
import { inSharedMemory } from "../../results/packing.ts";
import { type BatchListener, Programs } from "../command/programs.ts";
import { type Backend, failureReply, type Job, type Reply } from "../job.ts";
import { FROM_SOURCE, moduleUrl } from "../module-url.ts";
import { namesPlugIn, namesProgram } from "../plug-ins/load.ts";
import { Monitor } from "../plug-ins/monitor.ts";
import { hungFor, preparationTime, watchdog } from "../plug-ins/timeout.ts";
import type { ThreadJob } from "./work.ts";

export interface PoolOptions {
  workers?: number;
  /** The seconds that one run of a user's code may take. */
  timeout?: number;
}

export const DEFAULT_TIMEOUT = 10;
/** Between calls into a plug-in it is nearly always the engine that is working, so it is given long. */
const LEAST_SECONDS_BETWEEN_CALLS = 600;

const CLOSED = "The workers were stopped.";

/** Runs jobs on this machine's threads. */
export class Pool implements Backend {
  readonly width: number;
  readonly #threads: Piscina;
  readonly #programs: Programs;
  readonly #slots: Slots;
  readonly #timeout: number;
  /** Once a scenario has hung or taken a thread down, its other jobs get the same reply. */
  readonly #crashes = new Map<string, Promise<string>>();
  readonly #running = new Set<AbortController>();
  #broken: Fault | undefined;
  closed = false;

  constructor(
    { workers = availableParallelism(), timeout = DEFAULT_TIMEOUT }: PoolOptions = {},
    onBatch?: BatchListener,
  ) {
    this.width = workers;
    this.#slots = new Slots(workers);
    this.#timeout = timeout;
    this.#programs = new Programs(workers, timeout, onBatch);
    this.#threads = new Piscina({
      filename: fileURLToPath(moduleUrl("runner/pool/thread.cts")),
      minThreads: workers,
      maxThreads: workers,
      execArgv: FROM_SOURCE ? ["--import", moduleUrl("runner/pool/from-source.js")] : [],
      recordTiming: false,
      // A thread asleep in Atomics.wait between tasks was seen to outlive `destroy`, so that the run never ended.
      atomics: "disabled",
    });
    // After a thread fails to start, piscina never settles another task.
    this.#threads.on("error", (error) => {
      this.#broken ??= new Fault(`A worker failed: ${messageOf(error)}`);
      for (const stopper of this.#running) stopper.abort();
    });
  }

  run(job: Job): Promise<string> {
    const key = job.key + job.folder;
    return this.#slots.use(async () => {
      const earlier = this.#crashes.get(key);
      if (earlier) return earlier;
      const monitor = new Monitor();
      try {
        return await this.#watched(job, monitor, newRunCounter());
      } catch (error) {
        if (this.closed) throw new Fault(CLOSED);
        if (isFault(error)) throw error;
        const reply = this.#crashes.get(key) ?? this.#explainCrash(job, monitor.place, error);
        this.#crashes.set(key, reply);
        return reply;
      }
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([this.#threads.destroy(), this.#programs.close()]);
  }

  async #watched(job: Job, monitor: Monitor, counter: Float64Array): Promise<string> {
    if (this.closed) throw new Fault(CLOSED);
    if (this.#broken) throw this.#broken;
    const stopper = new AbortController();
    this.#running.add(stopper);
    const allowance = () => {
      if (monitor.call === 0) return Math.max(LEAST_SECONDS_BETWEEN_CALLS, preparationTime(this.#timeout));
      return typeof monitor.place === "string" ? preparationTime(this.#timeout) : this.#timeout;
    };
    const progress = () => monitor.call || -counter[RUNS];
    const stopWatching = namesPlugIn(job.scenario) && watchdog(allowance, () => stopper.abort(), progress);
    const connection = namesProgram(job.scenario) ? this.#programs.connect(job) : undefined;
    const scenario = inSharedMemory(job.scenario);
    const threadJob: ThreadJob = {
      ...job,
      scenario,
      counter,
      monitor: monitor.memory,
      channel: connection?.channel,
    };
    try {
      const transferList = connection ? [connection.channel.port] : [];
      return await this.#threads.run(threadJob, { signal: stopper.signal, transferList });
    } catch (error) {
      throw this.#broken ?? error;
    } finally {
      this.#running.delete(stopper);
      if (stopWatching) stopWatching();
      connection?.release();
    }
  }

  async #explainCrash(job: Job, place: Monitor["place"], error: unknown): Promise<string> {
    const hung = error instanceof Error && error.name === "AbortError";
    const cause = hung ? hungFor(this.#timeout) : `it ended its thread (${messageOf(error)})`;
    const located = typeof place === "number" ? await this.#faultAt(job, place) : place;
    return failureReply(new Fault((located ?? `A worker failed: ${STOPPED}.`).replace(STOPPED, () => cause)));
  }

  /** Runs the job again as far as the call that never ended, to name its market. */
  async #faultAt(job: Job, place: number): Promise<string | undefined> {
    const text = await this.#watched(job, new Monitor(), newRunCounter(place)).catch(() => undefined);
    const reply: Reply | undefined = text && JSON.parse(text);
    if (reply && "error" in reply && reply.error.message.includes(STOPPED)) return reply.error.message;
    return `The code that the scenario names failed: ${STOPPED}.`;
  }
}
