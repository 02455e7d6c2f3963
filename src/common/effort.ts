/**
 * A clock that counts work in place of time, so that budgets give the same results on every machine.
 * One unit is very roughly a nanosecond. Only differences between readings mean anything.
 */
const clock = new Float64Array(1);

export const SECOND = 1e9;

export function spend(units: number): void {
  clock[0] += Math.ceil(units);
}

export function effortSpent(): number {
  return clock[0];
}

/** For work that is cached between tasks: counting it would make budgets depend on the worker. */
export function offTheClock<Result>(work: () => Result): Result {
  const before = clock[0];
  try {
    return work();
  } finally {
    clock[0] = before;
  }
}
