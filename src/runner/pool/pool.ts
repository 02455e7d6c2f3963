import { availableParallelism } from "node:os";
import { Fault } from "../../common/errors.ts";
import { sharedJson } from "../../common/shared-json.ts";
import { Slots } from "../../common/slots.ts";
import { STOPPED } from "../../play/run-counter.ts";
import type { PackedScenario } from "../../results/packing.ts";
import type { BatchListener } from "../command/programs.ts";
import { type Backend, failureReply, type Job, type Reply } from "../job.ts";
import { namesPlugIn } from "../plug-ins/load.ts";
import { Children } from "./children.ts";
import { Crash } from "./crash.ts";
import { type Rerun, Threads, workersAtFirst } from "./threads.ts";

export interface PoolOptions {
  workers?: number;
  /** The seconds that one run of a user's code may take. */
  timeout?: number;
}

export const DEFAULT_TIMEOUT = 10;

const CLOSED = "The workers were stopped.";
/** Milliseconds from when the last worker is first wanted until it is used. It takes about as long to warm up. */
const LAST_WORKER_DELAY = 300;

/**
 * Runs jobs on this machine: on threads, or in child processes if they name a plug-in, since that can take its whole
 * process down. Either kind starts with its first job.
 */
export class Pool implements Backend {
  readonly width: number;
  readonly #newThreads: () => Threads;
  #threads: Threads | undefined;
  #released: Promise<void> | undefined;
  readonly #children: Children;
  readonly #slots: Slots;
  #heldBack: number;
  /** Once a scenario has crashed, its other jobs get the same reply. */
  readonly #crashes = new Map<string, Promise<string>>();
  closed = false;

  constructor(
    { workers = availableParallelism(), timeout = DEFAULT_TIMEOUT }: PoolOptions = {},
    onBatch?: BatchListener,
  ) {
    this.width = workers;
    this.#heldBack = workers - workersAtFirst(workers);
    this.#slots = new Slots(workersAtFirst(workers));
    this.#newThreads = () => new Threads(workers, timeout, onBatch);
    this.#children = new Children(workers, timeout, onBatch);
  }

  /** For a caller who has other work to do before the first job. */
  startThreads(): this {
    if (!this.closed) this.#startedThreads();
    return this;
  }

  /** Before any job, for a run that is known to be long: no worker is held back. */
  useAllWorkers(): void {
    for (; this.#heldBack > 0; this.#heldBack--) this.#slots.add();
  }

  /** Before any job: stops the threads if none of these scenarios would use them. */
  keepThreadsFor(scenarios: readonly PackedScenario[]): void {
    if (!scenarios.every(namesPlugIn)) return;
    this.#released ??= this.#threads?.close();
    this.#threads = undefined;
  }

  run(job: Job): Promise<string> {
    const scenario = job.key + job.folder;
    if (this.#slots.full)
      for (; this.#heldBack > 0; this.#heldBack--)
        setTimeout(() => this.#slots.add(), LAST_WORKER_DELAY).unref();
    return this.#slots.use(async () => {
      const result = await (this.#crashes.get(scenario) ?? this.#attempt(job));
      if (!(result instanceof Crash)) return result;
      const reply = this.#crashes.get(scenario) ?? this.#explain(job, result);
      this.#crashes.set(scenario, reply);
      return reply;
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([this.#threads?.close(), this.#released, this.#children.close()]);
  }

  #startedThreads(): Threads {
    this.#threads ??= this.#newThreads();
    return this.#threads;
  }

  async #attempt(job: Job, rerun?: Rerun): Promise<string | Crash> {
    if (this.closed) throw new Fault(CLOSED);
    const scenario = inSharedMemory(job.scenario);
    const workers = namesPlugIn(scenario) ? this.#children : this.#startedThreads();
    const result = await workers.run({ ...job, scenario }, rerun);
    if (this.closed && result instanceof Crash) throw new Fault(CLOSED);
    return result;
  }

  async #explain(job: Job, { cause, place }: Crash): Promise<string> {
    const located = typeof place === "number" ? await this.#faultAt(job, place) : place;
    const culprit = namesPlugIn(job.scenario) ? "The code that the scenario names" : "A worker";
    return failureReply(
      new Fault((located ?? `${culprit} failed: ${STOPPED}.`).replace(STOPPED, () => cause)),
    );
  }

  /** Runs the job again as far as the call that never ended, to name its market. */
  async #faultAt(job: Job, stopAt: number): Promise<string | undefined> {
    const result = await this.#attempt(job, { stopAt }).catch(() => undefined);
    const reply: Reply | undefined = typeof result === "string" ? JSON.parse(result) : undefined;
    return reply && "error" in reply && reply.error.message.includes(STOPPED)
      ? reply.error.message
      : undefined;
  }
}

/** For threads, which are then sent each job without a copy of its long data. */
function inSharedMemory(scenario: PackedScenario): PackedScenario {
  return scenario.packed ? { ...scenario, packed: scenario.packed.map(sharedJson) } : scenario;
}
