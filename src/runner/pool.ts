import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { extname } from "node:path";
import { pathToFileURL } from "node:url";
import { Piscina } from "piscina";
import { Fault, messageOf } from "../market/errors.ts";
import { newPulse, RUNS, STOPPED } from "../play/pulse.ts";
import { type Backend, failureReply, type Job, type Reply } from "./job.ts";
import { namesCode } from "./plug-ins.ts";
import { Slots } from "./slots.ts";

export interface PoolOptions {
  workers?: number;
  /** The seconds that one run of a user's code may take. */
  timeout?: number;
}

export const DEFAULT_TIMEOUT = 10;
/** Loading a plug-in and preparing it may take this many times as long as a run. */
const PREPARATION = 3;
const TICK = 0.25;

/** Runs jobs on this machine's threads. */
export class Pool implements Backend {
  readonly width: number;
  readonly #threads: Piscina;
  readonly #slots: Slots;
  readonly #timeout: number;
  /** Once a scenario has hung or taken a thread down, its other jobs get the same reply. */
  readonly #crashes = new Map<string, string>();
  readonly #broken: Promise<never>;

  constructor({ workers = availableParallelism(), timeout = DEFAULT_TIMEOUT }: PoolOptions = {}) {
    const extension = extname(import.meta.url);
    this.width = workers;
    this.#slots = new Slots(workers);
    this.#timeout = timeout;
    this.#threads = new Piscina({
      filename: new URL(`./work${extension}`, import.meta.url).href,
      minThreads: workers,
      maxThreads: workers,
      execArgv: extension === ".ts" ? ["--import", typeScriptLoader()] : [],
      recordTiming: false,
    });
    // After a thread fails to start, piscina never settles another task.
    this.#broken = new Promise((_, reject) =>
      this.#threads.on("error", (error) => reject(new Fault(`A worker failed: ${messageOf(error)}`))),
    );
    this.#broken.catch(() => {});
  }

  run(job: Job): Promise<string> {
    return this.#slots.use(async () => {
      const earlier = this.#crashes.get(job.key);
      if (earlier) return earlier;
      const pulse = newPulse();
      try {
        return await this.#watched(job, pulse);
      } catch (error) {
        if (error instanceof Fault) throw error;
        const reply =
          this.#crashes.get(job.key) ?? (await this.#postMortem(job, pulse[RUNS], this.#causeOf(error)));
        this.#crashes.set(job.key, reply);
        return reply;
      }
    });
  }

  close(): Promise<void> {
    return this.#threads.destroy();
  }

  async #watched(job: Job, pulse: Float64Array): Promise<string> {
    const stopper = new AbortController();
    let [seen, idle] = [0, 0];
    // Ticks are counted, not time, so that a machine that was asleep is not taken for a hang.
    const watch = () => {
      idle = pulse[RUNS] === seen ? idle + TICK : 0;
      seen = pulse[RUNS];
      if (idle > this.#timeout * (seen === 0 ? PREPARATION : 1)) stopper.abort();
    };
    const timer = namesCode(job.scenario) ? setInterval(watch, TICK * 1000) : undefined;
    try {
      return await Promise.race([
        this.#threads.run({ ...job, pulse }, { signal: stopper.signal }),
        this.#broken,
      ]);
    } finally {
      clearInterval(timer);
    }
  }

  #causeOf(error: unknown): string {
    if (error instanceof Error && error.name === "AbortError") {
      return `it hung, or ran for longer than --timeout allows (${this.#timeout} s)`;
    }
    return `it ended its thread (${messageOf(error)})`;
  }

  /** Runs the job again as far as the run that never ended, to name its market. */
  async #postMortem(job: Job, runs: number, cause: string): Promise<string> {
    const text = runs > 0 ? await this.#watched(job, newPulse(runs)).catch(() => undefined) : undefined;
    const reply: Reply | undefined = text && JSON.parse(text);
    const located =
      reply && "error" in reply && reply.error.message.includes(STOPPED) ? reply.error.message : undefined;
    const when = runs === 0 ? " before any market was run" : "";
    const message =
      located?.replace(STOPPED, () => cause) ?? `The code that the scenario names failed${when}: ${cause}.`;
    return failureReply(new Fault(message));
  }
}

function typeScriptLoader(): string {
  return pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;
}
