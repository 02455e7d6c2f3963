import { doubles, Scratch } from "../common/scratch.ts";
import { firstItems } from "../market/bundle.ts";
import type { Random } from "../numerics/random.ts";
import { Ascents, type Bounds, type Located, legalIn } from "./ascent.ts";
import type { Pending, Steps } from "./steps.ts";

export interface Objective extends Bounds {
  /** Scores `count` points, whose numbers lie end to end and are read at once. It may return something to wait for. */
  ask(points: readonly number[], count: number): Pending | undefined;
  /** Those of the points last asked for. */
  utilities(): number[];
  /** The utility that gains are counted from. */
  origin: number;
}

const POINTS = new Scratch();

const MOST_ROUNDS = 4;
const MOST_STEPS = 40;
/** After every so many steps, the worse half of the ascents are given up. */
const TRIAL = 3;
/** The chance that a number is changed beside one that surely is. */
const CHANGED = 0.25;
/** Levels of each number in a scan. */
const LEVELS = 6;
/** A round must add this share to the gain for another to follow. */
const PAYS = 0.01;

export function* ascendFrom(
  objective: Objective,
  start: Located,
  count: number,
  random: Random,
): Steps<Located> {
  const ascents = new Ascents(objective, start.numbers.length, 1 + count);
  let best = start;
  ascents.start(start.numbers, 0, start.utility);
  for (let round = 0; round < (count > 1 ? MOST_ROUNDS : 1); round++) {
    const before = best.utility;
    if (count > 1) {
      const { points, sorts } = trialsAround(objective, best, count, round === 0, random);
      const pending = objective.ask(points, sorts[sorts.length - 1].end);
      if (pending) yield pending;
      startFromBest(ascents, points, sorts, objective.utilities());
    }
    let top = before;
    for (let step = 1; step <= MOST_STEPS && ascents.underWay > 0; step++) {
      const slopes = objective.ask(ascents.points, ascents.proposeGradients());
      if (slopes) yield slopes;
      ascents.learnGradients(objective.utilities());
      const lines = objective.ask(ascents.points, ascents.proposeLines());
      if (lines) yield lines;
      ascents.learnLines(objective.utilities());
      top = ascents.prune(top, objective.origin);
      if (step % TRIAL === 0 && ascents.underWay > 2) ascents.halve();
    }
    best = ascents.finish(best);
    if (round > 0 && best.utility - before <= PAYS * (best.utility - objective.origin)) break;
  }
  return best;
}

/** Trial points up to `end`, of which the best few are `kept` as starts. */
interface Sort {
  end: number;
  kept: number;
}

/** Trial points of three sorts: anywhere, with a few numbers changed, and with one changed. */
function trialsAround(bounds: Bounds, { numbers }: Located, count: number, far: boolean, random: Random) {
  const { low, usual } = bounds;
  const width = numbers.length;
  const points = doubles((4 * count + LEVELS * width) * width);
  let added = 0;
  /** Returns where it starts. */
  const add = () => {
    for (let at = 0; at < width; at++) points[added * width + at] = numbers[at];
    return added++ * width;
  };
  const anywhere = () => legalIn(bounds, low + (usual - low) * (1.2 * random() - 0.1));
  const sorts: Sort[] = [];

  for (let left = far ? 2 * count : count / 2; left > 0; left--)
    for (let at = 0, start = add(); at < width; at++) points[start + at] = anywhere();
  sorts.push({ end: added, kept: far ? count / 2 : count / 4 });
  for (let left = 2 * count; left > 0; left--) {
    const sure = Math.floor(random() * width);
    for (let at = 0, start = add(); at < width; at++)
      if (at === sure || random() < CHANGED) points[start + at] = anywhere();
  }
  sorts.push({ end: added, kept: count / 4 });
  const offset = random() - 0.5;
  for (let position = 0; position < width; position++) {
    for (let level = 0; level < LEVELS; level++) {
      const amount = legalIn(bounds, low + ((usual - low) * (level + offset)) / (LEVELS - 1));
      // Nearer levels lead back to where she is.
      if (Math.abs(amount - numbers[position]) > (usual - low) / LEVELS) points[add() + position] = amount;
    }
  }
  sorts.push({ end: added, kept: far ? count / 4 : Math.min(width, count / 2) });
  return { points, sorts };
}

function startFromBest(
  ascents: Ascents,
  points: number[],
  sorts: readonly Sort[],
  utilities: number[],
): void {
  let first = 0;
  for (const { end, kept } of sorts) {
    for (let left = kept; left > 0; left--) {
      let best = first;
      for (let at = first + 1; at < end; at++) if (utilities[at] > utilities[best]) best = at;
      if (best >= end || utilities[best] === -Infinity) break;
      ascents.start(points, best, utilities[best]);
      utilities[best] = -Infinity;
    }
    first = end;
  }
}

/** Levels of each number in a look for jumps. */
const FINE_LEVELS = 24;
/** A change this many times those beside it is a jump. */
const JUMP = 2.5;

/** The positions of the numbers along which, from this point, utility jumps or rises. `noise` is neither. */
export function* irregularNumbers(
  objective: Objective,
  { numbers, utility }: Located,
  noise: number,
  random: Random,
) {
  const { low, high, usual } = objective;
  const offset = random() - 0.5;
  const levels = firstItems(FINE_LEVELS - 1).map((level) =>
    legalIn(objective, low + ((usual - low) * (level + offset)) / (FINE_LEVELS - 3)),
  );
  levels.push(legalIn(objective, high));
  const count = numbers.length * FINE_LEVELS;
  const points = POINTS.doubles(count * numbers.length);
  for (let position = 0, to = 0; position < numbers.length; position++)
    for (const level of levels)
      for (let at = 0; at < numbers.length; at++) points[to++] = at === position ? level : numbers[at];
  const pending = objective.ask(points, count);
  if (pending) yield pending;
  const utilities = objective.utilities();
  return firstItems(numbers.length).filter((position) => {
    const first = position * FINE_LEVELS;
    const change = (level: number) => Math.abs(utilities[first + level] - utilities[first + level - 1]);
    for (let level = 0; level < FINE_LEVELS; level++) {
      if (utilities[first + level] > utility + noise) return true;
      const inside = level >= 2 && level < FINE_LEVELS - 2;
      if (inside && !(change(level) <= noise + JUMP * Math.max(change(level - 1), change(level + 1))))
        return true;
    }
    return false;
  });
}
