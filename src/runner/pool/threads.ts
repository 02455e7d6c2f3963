import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { Piscina } from "piscina";
import { Fault, messageOf } from "../../common/errors.ts";
import { sharedJson } from "../../common/shared-json.ts";
import { newRunCounter } from "../../play/run-counter.ts";
import { type BatchListener, Programs } from "../command/programs.ts";
import type { Job } from "../job.ts";
import { moduleUrl } from "../module-url.ts";
import { namesPlugIn, namesProgram } from "../plug-ins/load.ts";
import { Monitor } from "../plug-ins/monitor.ts";
import { watchForHang } from "../plug-ins/timeout.ts";
import { Crash } from "./crash.ts";
import { OUT_OF_MEMORY } from "./fatal-error.ts";
import { LOADER_FLAGS } from "./node-flags.ts";
import type { ThreadJob } from "./work.ts";

/** How a job is run again, to find where it crashed. */
export interface Rerun {
  /** The run count at which to stop, with a fault that names the market. */
  stopAt?: number;
  /** A file descriptor that is told each place, for a crash that takes the monitor's memory with it. */
  trace?: number;
}

/** A short run is over sooner if one core is left for loading and compiling. */
export function workersAtFirst(count: number): number {
  return Math.max(1, Math.min(count, availableParallelism() - 1));
}

/** Runs jobs on threads of this process. */
export class Threads {
  readonly #threads: Piscina;
  readonly #programs: Programs;
  readonly #timeout: number;
  readonly #running = new Set<AbortController>();
  #broken: Fault | undefined;
  #started = false;

  constructor(count: number, timeout: number, onBatch?: BatchListener) {
    this.#timeout = timeout;
    this.#programs = new Programs(count, timeout, onBatch);
    this.#threads = new Piscina({
      filename: fileURLToPath(moduleUrl("runner/pool/thread.cts")),
      minThreads: workersAtFirst(count),
      idleTimeout: Infinity,
      maxThreads: count,
      execArgv: LOADER_FLAGS,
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

  /** Rejects only if the threads fail through no fault of the job. */
  async run(job: Job, { stopAt, trace }: Rerun = {}): Promise<string | Crash> {
    if (this.#broken) throw this.#broken;
    const [monitor, counter, stopper] = [new Monitor(), newRunCounter(stopAt), new AbortController()];
    this.#running.add(stopper);
    // Plug-ins have one thread. Once that has started, only a timer that they left can keep it from this job.
    monitor.engineIsIdle = this.#started;
    this.#started = true;
    const stopWatching =
      namesPlugIn(job.scenario) &&
      watchForHang(monitor, counter, this.#timeout, (cause) => stopper.abort(cause));
    const connection = namesProgram(job.scenario) ? this.#programs.connect(job) : undefined;
    const threadJob: ThreadJob = {
      ...job,
      scenario: { ...job.scenario, market: sharedJson(job.scenario.market) },
      task: JSON.stringify(job.task),
      counter,
      monitor: monitor.memory,
      trace,
      channel: connection?.channel,
    };
    try {
      const transferList = connection ? [connection.channel.port] : [];
      return await this.#threads.run(threadJob, { signal: stopper.signal, transferList });
    } catch (error) {
      if (this.#broken) throw this.#broken;
      if (stopper.signal.aborted) return new Crash(stopper.signal.reason, monitor.place, true);
      const full = Object(error).code === "ERR_WORKER_OUT_OF_MEMORY";
      return new Crash(full ? OUT_OF_MEMORY : `it ended its thread (${messageOf(error)})`, monitor.place);
    } finally {
      this.#running.delete(stopper);
      if (stopWatching) stopWatching();
      connection?.release();
    }
  }

  async close(): Promise<void> {
    // Or piscina would start them all again when a thread that was already ending has ended.
    this.#threads.options.minThreads = 0;
    await Promise.all([this.#threads.destroy(), this.#programs.close()]);
  }
}
