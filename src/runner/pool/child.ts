import { type ChildProcess, spawn } from "node:child_process";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { Fault, messageOf } from "../../common/errors.ts";
import { HAS_GROUPS } from "../command/process-groups.ts";
import type { BatchListener } from "../command/programs.ts";
import type { Load } from "../command/thread-channel.ts";
import type { Job } from "../job.ts";
import { moduleUrl } from "../module-url.ts";
import { lastPlaceIn } from "../plug-ins/monitor.ts";
import { Crash } from "./crash.ts";
import { causeOfDeath, reportStart } from "./fatal-error.ts";
import { HEAP_FLAGS, LOADER_FLAGS } from "./node-flags.ts";
import type { Rerun } from "./threads.ts";

/** A scenario is left out if it is the last job's. */
export interface Request {
  job: Omit<Job, "scenario"> & Partial<Job>;
  rerun: Rerun;
}

export type Answer = { reply: string } | { crash: Crash } | { load: Load; seconds: number };

/** The descriptor that a child can trace to. */
export const TRACE = 4;
/** Milliseconds for which its pipes are read after it has ended. A daemon of its own could hold them open. */
const LINGER = 1000;

interface Pending {
  job: Job;
  resolve(result: string | Crash): void;
  reject(error: Fault): void;
}

/** A process that does one job at a time, until it crashes or is stopped. */
export class Child {
  readonly ended: Promise<void>;
  alive = true;
  readonly #process: ChildProcess;
  #pending: Pending | undefined;
  #lastKey: string | undefined;
  /** Its stderr, from where that looks like the report of a fatal error. */
  readonly #withheld: Buffer[] = [];
  #traced = "";

  constructor(timeout: number, onBatch?: BatchListener) {
    const main = fileURLToPath(moduleUrl("runner/pool/child-main.ts"));
    const child = spawn(process.execPath, [...HEAP_FLAGS, ...LOADER_FLAGS, main, String(timeout)], {
      stdio: ["ignore", "pipe", "pipe", "ipc", "pipe"],
      serialization: "advanced",
      // In a group of its own, so that Ctrl-C is not taken for its crash.
      detached: HAS_GROUPS,
      windowsHide: true,
    });
    this.#process = child;
    child.on("error", (error) => this.#take()?.reject(new Fault(`A worker failed: ${messageOf(error)}`)));
    child.on("exit", () => {
      this.stop();
      setTimeout(() => {
        for (const pipe of child.stdio) pipe?.destroy();
      }, LINGER).unref();
    });
    this.ended = new Promise((done) =>
      child.on("close", (status, signal) => {
        this.alive = false;
        const cause = causeOfDeath(status, signal, Buffer.concat(this.#withheld).toString());
        this.#take()?.resolve(new Crash(cause, lastPlaceIn(this.#traced)));
        done();
      }),
    );
    child.on("message", (answer: Answer) => {
      if ("load" in answer) {
        if (this.#pending) onBatch?.(this.#pending.job, answer.load, answer.seconds);
      } else if ("reply" in answer) {
        for (const text of this.#withheld.splice(0)) process.stderr.write(text);
        this.#take()?.resolve(answer.reply);
      } else {
        this.stop();
        this.#take()?.resolve(new Crash(answer.crash.cause, answer.crash.place, answer.crash.hung));
      }
    });
    // Not inherited, since `run --json` and test runners replace these two `write`s.
    child.stdout?.on("data", (text) => process.stdout.write(text));
    child.stderr?.on("data", (text) => this.#passOnErrors(text));
    (child.stdio?.[TRACE] as Readable | undefined)?.setEncoding("utf8").on("data", (text) => {
      const lines = this.#traced + text;
      this.#traced = lines.slice(lines.lastIndexOf("\n", lines.lastIndexOf("\n") - 1) + 1);
    });
  }

  /** Rejects only if the process could not be started. */
  run(job: Job, rerun: Rerun): Promise<string | Crash> {
    const scenario = job.key === this.#lastKey ? undefined : job.scenario;
    this.#lastKey = job.key;
    this.#traced = "";
    return new Promise((resolve, reject) => {
      this.#pending = { job, resolve, reject };
      // If it cannot be sent, the process has ended, and the job is settled by that.
      this.#process.send?.({ job: { ...job, scenario }, rerun } satisfies Request, () => {});
    });
  }

  /** With its group, which has the compiler that loads `.ts` files. */
  stop(): void {
    const { pid } = this.#process;
    if (!this.alive) return;
    this.alive = false;
    try {
      if (pid !== undefined) process.kill(HAS_GROUPS ? -pid : pid, "SIGKILL");
    } catch {
      // They have all ended already.
    }
  }

  #take(): Pending | undefined {
    const pending = this.#pending;
    this.#pending = undefined;
    return pending;
  }

  #passOnErrors(text: Buffer): void {
    const start = this.#withheld.length > 0 ? 0 : reportStart(text);
    if (start >= 0) this.#withheld.push(text.subarray(start));
    if (start !== 0) process.stderr.write(start < 0 ? text : text.subarray(0, start));
  }
}
