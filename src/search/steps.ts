// A search is a generator that stops whenever it needs utilities that are yet to come. Many can then be advanced in
// step, and their runs made together. Where utilities come at once, it never stops.
import { spend } from "../common/effort.ts";

export interface Pending {
  /** Makes the runs that have been asked for. */
  flush(): void;
}

export type Steps<Result> = Generator<Pending, Result, void>;

/** Of one exchange with another process. */
const ROUND_TRIP = 150_000;

/** `waitCost` is 0 where the waits are shared by so many searches that they do not count. */
export function finish<Result>(steps: Steps<Result>, waitCost = ROUND_TRIP): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    spend(waitCost);
    step.value.flush();
  }
}

/** They must all wait on the same batch. */
export function* inStep<Result>(all: readonly Steps<Result>[]): Steps<Result[]> {
  const results: Result[] = [];
  for (let open = [...all.keys()]; open.length > 0; ) {
    let pending: Pending | undefined;
    open = open.filter((at) => {
      const step = all[at].next();
      if (step.done) results[at] = step.value;
      else pending = step.value;
      return !step.done;
    });
    if (pending) yield pending;
  }
  return results;
}
