// HiGHS takes a fifth of a second to load and loads asynchronously, while a mechanism must not wait.
import type { Highs } from "highs";
import { Fault } from "../../common/errors.ts";

/** A plug-in may hold its own copy of this module, and must find the solver that the engine loaded. */
const SOLVER = Symbol.for("deviations.solver");
const WANTED = Symbol.for("deviations.solver wanted");
const shared: typeof globalThis & { [SOLVER]?: Highs; [WANTED]?: boolean } = globalThis;

/** Does some repeatable work. If it turns out to need the solver, that is loaded and the work is done again. */
export async function withSolver<Result>(work: () => Result): Promise<Result> {
  shared[WANTED] = false;
  try {
    const result = work();
    // The work may have caught the error and gone on, to a result that the solver would change.
    if (!shared[WANTED]) return result;
  } catch (error) {
    if (!shared[WANTED]) throw error;
  }
  await loadSolver();
  return work();
}

export async function loadSolver(): Promise<void> {
  if (shared[SOLVER]) return;
  // Its typings describe the CommonJS build, in which the default export is nested.
  const { default: load } = (await import("highs")) as unknown as { default: () => Promise<Highs> };
  const highs = await load();
  shared[SOLVER] ??= highs;
}

export function loadedSolver(): Highs {
  const highs = shared[SOLVER];
  if (highs) return highs;
  shared[WANTED] = true;
  throw new Fault("an allocation this large needs the HiGHS solver, which is loaded only within an analysis");
}
