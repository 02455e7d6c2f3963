import { Fault } from "../../common/errors.ts";
import type { BatchListener } from "../command/programs.ts";
import type { Job } from "../job.ts";
import { Child, TRACE } from "./child.ts";
import { Crash } from "./crash.ts";
import type { Rerun } from "./threads.ts";

const IDLE_FOR_EACH_WORKER = 2;

interface Entry {
  child: Child;
  /** The one scenario that it is kept for, if it is not shared. */
  owner: string | undefined;
  /** Those whose code it has run. */
  scenarios: Set<string>;
}

/**
 * Runs jobs in child processes, which start when they are needed. Scenarios share them, since a start is slow. So a
 * crash may come of what another scenario left behind, and counts only in a process that has run no other.
 */
export class Children {
  readonly #start: () => Child;
  readonly #mostIdle: number;
  readonly #running = new Set<Child>();
  #idle: Entry[] = [];
  /** The scenarios that have met a crash, and no longer share. */
  readonly #suspects = new Set<string>();
  #closed = false;

  constructor(workers: number, timeout: number, onBatch?: BatchListener) {
    this.#start = () => new Child(timeout, onBatch);
    this.#mostIdle = IDLE_FOR_EACH_WORKER * workers;
  }

  /** Rejects only if a process cannot be started. */
  async run(job: Job, rerun: Rerun = {}): Promise<string | Crash> {
    const scenario = job.key + job.folder;
    const entry = this.#borrow(this.#suspects.has(scenario) ? scenario : undefined);
    entry.scenarios.add(scenario);
    const result = await entry.child.run(job, rerun);
    if (!(result instanceof Crash)) {
      if (this.#idle.push(entry) > this.#mostIdle) this.#idle.shift()?.child.stop();
      return result;
    }
    if (result.hung && result.place !== undefined) return result;
    this.#suspects.add(scenario);
    const alone = entry.scenarios.size === 1;
    if (alone && (result.place !== undefined || rerun.trace || result.hung)) return result;
    // Tracing costs a system call at each step, so it waits for a crash.
    const again = await this.run(job, { ...rerun, trace: TRACE });
    if (!alone) return again;
    return again instanceof Crash ? new Crash(result.cause, again.place) : result;
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const child of this.#running) child.stop();
    await Promise.all([...this.#running].map(({ ended }) => ended));
  }

  #borrow(owner: string | undefined): Entry {
    if (this.#closed) throw new Fault("The workers were stopped.");
    this.#idle = this.#idle.filter(({ child }) => child.alive);
    const position = this.#idle.findLastIndex((idle) => idle.owner === owner);
    if (position >= 0) return this.#idle.splice(position, 1)[0];
    const child = this.#start();
    this.#running.add(child);
    child.ended.then(() => this.#running.delete(child));
    return { child, owner, scenarios: new Set() };
  }
}
