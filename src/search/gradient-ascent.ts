// The best numbers where utility is smooth: quasi-Newton ascent from several starts, on finite differences.
// A step is taken only if it gains, so a jump can slow an ascent and never mislead it.
import { firstItems } from "../market/bundle.ts";
import type { Random } from "../numerics/random.ts";
import { Ascent, type Bounds, type Located } from "./ascent.ts";
import type { Steps } from "./steps.ts";

export interface Objective extends Bounds {
  /** The utilities of some points, whose numbers lie end to end. */
  evaluate(points: number[]): Steps<number[]>;
  /** The utility that gains are counted from. */
  origin: number;
}

const MOST_ROUNDS = 4;
const MOST_STEPS = 40;
/** After every so many steps, the worse half of the ascents are given up. */
const TRIAL = 3;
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
    for (const found of yield* race(objective, ascents, best.utility))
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
  const { low, usual, legal } = objective;
  const width = numbers.length;
  const anywhere = () => legal(low + (usual - low) * (1.2 * random() - 0.1));
  const trials = (size: number, numberAt: (own: number) => number) =>
    firstItems(size).map(() => numbers.map(numberAt));
  const offset = random();
  const scans = numbers.map((own, position) =>
    firstItems(LEVELS)
      .map((level) => legal(low + ((usual - low) * (level + offset - 0.5)) / (LEVELS - 1)))
      // Nearer levels lead back to where she is.
      .filter((level) => Math.abs(level - own) > (usual - low) / LEVELS)
      .map((level) => numbers.with(position, level)),
  );
  const sorts = [
    { points: trials(far ? 2 * count : count / 2, anywhere), kept: far ? count / 2 : count / 4 },
    { points: trials(2 * count, (own) => (random() < 0.35 ? anywhere() : own)), kept: count / 4 },
    { points: scans.flat(), kept: far ? count / 4 : Math.min(width, count / 2) },
  ];
  const utilities = yield* objective.evaluate(sorts.flatMap(({ points }) => points.flat()));
  let at = 0;
  return sorts.flatMap(({ points, kept }) =>
    points
      .map((point): Located => ({ numbers: point, utility: utilities[at++] }))
      .filter(
        ({ utility, numbers: point }) =>
          utility > -Infinity && point.some((amount, i) => amount !== numbers[i]),
      )
      .sort((a, b) => b.utility - a.utility)
      .slice(0, kept),
  );
}

function* race(objective: Objective, ascents: Ascent[], known: number): Steps<Located[]> {
  let open = ascents;
  let top = known;
  for (let step = 1; step <= MOST_STEPS && open.length > 0; step++) {
    for (const phase of ["gradient", "line"] as const) {
      const points: number[] = [];
      for (const ascent of open) ascent.propose(phase, points);
      const utilities = points.length > 0 ? yield* objective.evaluate(points) : [];
      let at = 0;
      for (const ascent of open) at = ascent.learn(phase, points, utilities, at);
    }
    for (const { utility } of open) top = Math.max(top, utility);
    open = open.filter((ascent) => ascent.goesOn(top, top - objective.origin));
    if (step % TRIAL === 0 && open.length > 2)
      open = open.sort((a, b) => b.prospect - a.prospect).slice(0, Math.ceil(open.length / 2));
  }
  return ascents;
}
