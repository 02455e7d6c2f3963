// Against one rival, the markets are her bids in order, and most of them change nothing for any bid that is measured.
import { spend } from "../../common/effort.ts";
import type { Market } from "../../market/market.ts";
import { apart, inStep, type Steps } from "../../search/steps.ts";
import { addLines, type Lines, noLines } from "../../search/trace.ts";

/** The markets that are always traced cut the rest into this many gaps. */
const GAPS = 256;

interface Traced {
  position: number;
  lines: Lines;
}

/** Adds the mean of `count` markets to `total`. A gap between two with the same lines is taken to have those too. */
export function* addAgainstOneRival(
  total: Lines,
  count: number,
  add: (position: number, into: Lines) => Steps<void>,
  { scale, tolerance }: Market,
): Steps<void> {
  const { length } = total.slopes;
  const spare: Lines[] = [];

  function* traced(position: number): Steps<Traced> {
    const lines = spare.pop() ?? noLines(length);
    lines.slopes.fill(0);
    lines.intercepts.fill(0);
    yield* add(position, lines);
    addLines(total, lines, 1 / count);
    spend(4 * length);
    return { position, lines };
  }

  function differ(first: Lines, second: Lines): boolean {
    for (let at = 0; at < length; at++) {
      const rise = Math.abs(first.slopes[at] - second.slopes[at]) * scale;
      if (rise + Math.abs(first.intercepts[at] - second.intercepts[at]) > tolerance) return true;
    }
    return false;
  }

  function* between(from: Traced, to: Traced): Steps<void> {
    const inside = to.position - from.position - 1;
    if (inside === 0) return;
    if (!differ(from.lines, to.lines)) return addLines(total, from.lines, inside / count);
    const middle = yield* traced((from.position + to.position) >> 1);
    yield* apart(between(from, middle));
    yield* apart(between(middle, to));
    spare.push(middle.lines);
  }

  const gaps = Math.min(GAPS, count - 1);
  const ends = yield* inStep(
    Array.from({ length: gaps + 1 }, (_, at) => traced(Math.round((at * (count - 1)) / Math.max(1, gaps)))),
  );
  yield* inStep(ends.slice(1).map((to, at) => between(ends[at], to)));
}
