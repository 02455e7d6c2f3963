import { Scratch } from "../common/scratch.ts";
import { firstItems } from "../market/bundle.ts";
import type { Random } from "../numerics/random.ts";
import { Ascent, type Bounds, doubles, type Located, legalIn, mostProposed, type Phase } from "./ascent.ts";
import { apart, type Steps } from "./steps.ts";

export interface Objective extends Bounds {
  /** Scores `count` points, whose numbers lie end to end. They are read at once, and may then be written over. */
  evaluate(points: Float64Array, count: number, into: number[]): Steps<void>;
  /** The utility that gains are counted from. */
  origin: number;
}

const POINTS = new Scratch();

const PHASES: readonly Phase[] = ["gradient", "line"];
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
  let best = start;
  for (let round = 0; round < (count > 1 ? MOST_ROUNDS : 1); round++) {
    const before = best.utility;
    const starts = count > 1 ? yield* startsAround(objective, best, count, round === 0, random) : [];
    const ascents = (round === 0 ? [best, ...starts] : starts).map((from) => new Ascent(objective, from));
    for (const found of yield* apart(race(objective, ascents, best.utility)))
      if (found.utility > best.utility) best = found;
    if (round > 0 && best.utility - before <= PAYS * (best.utility - objective.origin)) break;
  }
  return best;
}

/** The best of many trial points of each sort: anywhere, with a few numbers changed, and with one changed. */
function* startsAround(
  objective: Objective,
  { numbers }: Located,
  count: number,
  far: boolean,
  random: Random,
) {
  const { low, usual } = objective;
  const width = numbers.length;
  const points = new Float64Array((4 * count + LEVELS * width) * width);
  let added = 0;
  /** Returns where it starts. */
  const add = () => {
    for (let at = 0; at < width; at++) points[added * width + at] = numbers[at];
    return added++ * width;
  };
  const anywhere = () => legalIn(objective, low + (usual - low) * (1.2 * random() - 0.1));
  const sorts: { end: number; kept: number }[] = [];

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
      const amount = legalIn(objective, low + ((usual - low) * (level + offset)) / (LEVELS - 1));
      // Nearer levels lead back to where she is.
      if (Math.abs(amount - numbers[position]) > (usual - low) / LEVELS) points[add() + position] = amount;
    }
  }
  sorts.push({ end: added, kept: far ? count / 4 : Math.min(width, count / 2) });

  const utilities = doubles(added);
  yield* objective.evaluate(points, added, utilities);
  const starts: Located[] = [];
  let first = 0;
  for (const { end, kept } of sorts) {
    for (let left = kept; left > 0; left--) {
      let best = first;
      for (let at = first + 1; at < end; at++) if (utilities[at] > utilities[best]) best = at;
      if (best >= end || utilities[best] === -Infinity) break;
      starts.push({ numbers: numbers.map((_, at) => points[best * width + at]), utility: utilities[best] });
      utilities[best] = -Infinity;
    }
    first = end;
  }
  return starts;
}

function* race(objective: Objective, ascents: Ascent[], known: number): Steps<Located[]> {
  let open = ascents;
  let top = known;
  const width = ascents[0]?.numbers.length ?? 0;
  const utilities = doubles(ascents.length * mostProposed(width));
  for (let step = 1; step <= MOST_STEPS && open.length > 0; step++) {
    for (const phase of PHASES) {
      const points = POINTS.floats(utilities.length * width);
      let count = 0;
      for (const ascent of open) count = ascent.propose(phase, points, count);
      if (count > 0) yield* objective.evaluate(points, count, utilities);
      let at = 0;
      for (const ascent of open) at = ascent.learn(phase, utilities, at);
    }
    for (const { utility } of open) top = Math.max(top, utility);
    open = open.filter((ascent) => ascent.goesOn(top, top - objective.origin));
    if (step % TRIAL === 0 && open.length > 2)
      open = open.sort((a, b) => b.prospect - a.prospect).slice(0, Math.ceil(open.length / 2));
  }
  return ascents;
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
  const utilities = doubles(numbers.length * FINE_LEVELS);
  const points = POINTS.floats(utilities.length * numbers.length);
  for (let position = 0, to = 0; position < numbers.length; position++)
    for (const level of levels)
      for (let at = 0; at < numbers.length; at++) points[to++] = at === position ? level : numbers[at];
  yield* objective.evaluate(points, utilities.length, utilities);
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
