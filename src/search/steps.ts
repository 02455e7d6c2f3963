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
export function* inStep<Result>(all: Iterable<Steps<Result>>, width = Infinity): Steps<Result[]> {
  const results: Result[] = [];
  const unstarted = all[Symbol.iterator]();
  let open: { cursor: Cursor<Result>; position: number }[] = [];
  let pending: Pending | undefined;
  const waits = ({ cursor, position }: (typeof open)[number]) => {
    const awaited = cursor.advance();
    pending ??= awaited;
    results[position] = cursor.result;
    return awaited !== undefined;
  };
  do {
    pending = undefined;
    open = open.filter(waits);
    while (open.length < width) {
      const { done, value } = unstarted.next();
      if (done) break;
      const search = { cursor: new Cursor(value), position: results.length };
      if (waits(search)) open.push(search);
    }
    if (pending) yield pending;
  } while (open.length > 0);
  return results;
}
