import { isFault } from "../common/errors.ts";

/**
 * Counts a task's runs in memory that the main thread can read. When the count stops, a run has hung or taken
 * its thread down. Tasks are deterministic, so running it again up to that count finds the market.
 */
export const RUNS = 0;
export const STOP_AT = 1;

let current: Float64Array = new Float64Array(2);

export function newRunCounter(stopAt = 0): Float64Array {
  const counter = new Float64Array(new SharedArrayBuffer(16));
  counter[STOP_AT] = stopAt;
  return counter;
}

export function useRunCounter(counter: Float64Array): void {
  current = counter;
}

export function currentRunCounter(): Float64Array {
  return current;
}

/** Stands where the cause belongs, in the fault raised at `STOP_AT`. */
export const STOPPED = "\u0000";

/** Whoever passes over other faults must raise this one, since it is raised only once. */
export function wasStopped(error: unknown): boolean {
  return isFault(error) && error.message.includes(STOPPED);
}
