// The cap that `--runs` puts on one task.
import { TooManyBranches } from "./branches.ts";

export interface RunLimit {
  left: number;
  /** The least effort that a run is charged, so that every budget shrinks with the runs allowed. */
  cost: number;
}

let current: (RunLimit & { exhausted: boolean }) | undefined;

/** Whether each run counts against a cap, so that none is to be spent on a guess or a second opinion. */
export function runsAreScarce(): boolean {
  return current !== undefined;
}

/** The effort that a run is charged, where it usually costs this. */
export function chargedFor(cost: number): number {
  return Math.max(cost, current?.cost ?? 0);
}

/** Call it before the runs are made. Work that may be given up takes its error as it takes any other limit. */
export function countRuns(count: number): void {
  if (!current) return;
  current.exhausted ||= count > current.left;
  if (current.exhausted) throw new TooManyBranches("the runs allowed are used up");
  current.left -= count;
}

export interface Limited<Output> {
  used: number;
  exhausted: boolean;
  /** Absent if the work was given up, for the reason in `gaveUp`. */
  output?: Output;
  gaveUp?: string;
}

export function withinRuns<Output>(limit: RunLimit, work: () => Output): Limited<Output> {
  const state = { ...limit, exhausted: false };
  const spent = () => ({ used: limit.left - state.left, exhausted: state.exhausted });
  current = state;
  try {
    return { output: work(), ...spent() };
  } catch (error) {
    if (error instanceof TooManyBranches) return { gaveUp: error.message, ...spent() };
    throw error;
  } finally {
    current = undefined;
  }
}
