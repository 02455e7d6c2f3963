// Stops users' code from making a run unrepeatable, ending its thread or leaving a process behind.
// It guards against mistakes, and is no sandbox.
import { AsyncLocalStorage } from "node:async_hooks";
import childProcess from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import { Fault, messageOf } from "../../common/errors.ts";
import { currentMonitor } from "./monitor.ts";

const guards = new AsyncLocalStorage<PlugInGuard>();
let installed = false;
/** Whose code ran last on this thread. */
let latest: PlugInGuard | undefined;

/** Follows one scenario's code, also into the timers and promises that it leaves behind. */
export class PlugInGuard {
  /** While files load, the packages that they import may do as they like. */
  #loading = false;
  #misuse: string | undefined;

  async load<Result>(work: () => Promise<Result>): Promise<Result> {
    install();
    latest = this;
    this.#loading = true;
    currentMonitor().engineIsIdle = true;
    return guards.run(this, work);
  }

  /** A misuse fails the work even if the user's code caught the error. */
  run<Result>(work: () => Result): Result {
    latest = this;
    this.#loading = false;
    const monitor = currentMonitor();
    monitor.engineIsIdle = false;
    try {
      const result = guards.run(this, work);
      if (this.#misuse) throw new Fault(`The code that the scenario names failed: ${this.#misuse}.`);
      return result;
    } finally {
      monitor.engineIsIdle = true;
    }
  }

  exempts(caller: string): boolean {
    return this.#loading && /node_modules|node:/.test(caller);
  }

  record(misuse: string): void {
    this.#misuse ??= misuse;
  }
}

function install(): void {
  if (installed) return;
  installed = true;
  forbid(
    Math,
    "random",
    "it called Math.random. Randomness must come from `coins`, so that runs can be repeated",
  );
  for (const name of ["exit", "abort"]) forbid(process, name, `it called process.${name}`, () => true);
  // Signal 0 only asks whether a process is there.
  forbid(process, "kill", "it called process.kill", ([, signal]) => signal !== 0);
  for (const name of ["spawn", "spawnSync", "exec", "execSync", "execFile", "execFileSync", "fork"]) {
    forbid(childProcess, name, "it started a process. To run a program, use `mechanism: {command: [...]}`");
  }
  syncBuiltinESMExports();
  process.on("uncaughtException", (error) => {
    // A throw in a microtask arrives without its context. Rethrowing would end the thread under the next job.
    const guard = guards.getStore() ?? latest;
    if (!guard) throw error;
    guard.record(`a timer or promise that it left behind threw: ${messageOf(error)}`);
  });
}

/** `isMisuse` picks the calls to forbid. By default that is all but those of packages as they load. */
function forbid(
  owner: object,
  name: string,
  misuse: string,
  isMisuse?: (inputs: unknown[]) => boolean,
): void {
  const replacement = new Proxy(Reflect.get(owner, name), {
    apply(original, self, inputs) {
      const guard = guards.getStore();
      if (guard) {
        const error = new Error(misuse);
        if (isMisuse?.(inputs) ?? !guard.exempts(error.stack?.split("\n")[2] ?? "")) {
          guard.record(misuse);
          throw error;
        }
      }
      return Reflect.apply(original, self, inputs);
    },
  });
  Reflect.set(owner, name, replacement);
}
