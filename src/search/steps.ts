// A search is a generator that stops whenever it needs utilities that are yet to come. Many can then be advanced in
// step, and their runs made together. Where utilities come at once, it never stops.
import { spend } from "../common/effort.ts";

export interface Pending {
  /** Makes the runs that have been asked for. */
  flush(): void;
}

/** It yields what it waits for; or a part of itself, to be resumed with that part's result. */
export type Steps<Result> = Generator<Pending | Steps<unknown>, Result, unknown>;

/** Like `yield*`, but that the callers are not woken at each of its steps. */
export function* apart<Result>(part: Steps<Result>): Steps<Result> {
  return (yield part) as Result;
}

/** A search, and the parts that it is within. */
class Cursor<Result> {
  private readonly parts: Steps<unknown>[];
  result = undefined as Result;

  constructor(steps: Steps<Result>) {
    this.parts = [steps];
  }

  /** Goes on to its next wait. Undefined once it is over. */
  advance(): Pending | undefined {
    const { parts } = this;
    let given: unknown;
    while (parts.length > 0) {
      const { done, value } = parts[parts.length - 1].next(given);
      given = done ? value : undefined;
      if (done) parts.pop();
      else if ("flush" in value) return value;
      else parts.push(value);
    }
    this.result = given as Result;
    return undefined;
  }
}

/** Of one exchange with another process. */
const ROUND_TRIP = 150_000;

/** `waitCost` is 0 where the waits are shared by so many searches that they do not count. */
export function finish<Result>(steps: Steps<Result>, waitCost = ROUND_TRIP): Result {
  const cursor = new Cursor(steps);
  for (let pending = cursor.advance(); pending; pending = cursor.advance()) {
    spend(waitCost);
    pending.flush();
  }
  return cursor.result;
}

/** Advances up to `width` at a time, starting another as each ends. They must all wait on the same batch. */
export function* inStep<Result>(all: readonly Steps<Result>[], width = Infinity): Steps<Result[]> {
  const cursors = all.map((steps) => new Cursor(steps));
  let open: Cursor<Result>[] = [];
  let pending: Pending | undefined;
  const waits = (cursor: Cursor<Result>) => {
    const awaited = cursor.advance();
    pending ??= awaited;
    return awaited !== undefined;
  };
  let started = 0;
  do {
    pending = undefined;
    open = open.filter(waits);
    while (open.length < width && started < cursors.length) {
      const cursor = cursors[started++];
      if (waits(cursor)) open.push(cursor);
    }
    if (pending) yield pending;
  } while (open.length > 0);
  return cursors.map(({ result }) => result);
}
