import { spend } from "../common/effort.ts";
import type { Random } from "../numerics/random.ts";
import { firstAtLeast } from "../numerics/series.ts";

export interface Probe {
  at: number;
  utility: number;
  /** The part of the utility that comes from items. */
  worth: number;
}

interface Point extends Probe {
  /** Whether the gap up to the next point is known to hold nothing new. */
  settled: boolean;
}

export interface Line {
  probe(at: number): Probe;
  start: number;
  /** The largest value in the market. Overbids go well past it. */
  scale: number;
  /** Ascending: where the outcome is likely to change, such as rivals' reports and prices. */
  landmarks: readonly number[];
  tolerance: number;
}

/** Far enough from an amount to break a tie with it, and no further. */
export function nudge(amount: number, tolerance: number): number {
  return Math.max(1e-7 * amount, 8 * tolerance);
}

/** Each amount with a point on either side of it, ascending. */
export function landmarksAround(amounts: Iterable<number>, tolerance: number): number[] {
  const marks: number[] = [];
  for (const amount of Float64Array.from(amounts).sort()) {
    const step = nudge(amount, tolerance);
    for (let side = -1; side <= 1; side++) {
      const mark = amount + side * step;
      if (mark >= 0 && (marks.length === 0 || mark > marks[marks.length - 1])) marks.push(mark);
    }
  }
  spend(100 * marks.length);
  return marks;
}

/**
 * The best report along one line. Utility is made of pieces, with the best point at the edge of one, so it
 * probes a spread of points and then splits every gap whose ends differ in outcome: at a landmark where
 * there is one, or else in half. It keeps `start` unless another point is really better.
 */
export function searchLine(line: Line, grid: number, budget: number, random: Random): Probe {
  const { tolerance } = line;
  const points = openingPoints(line, grid, random).map((at) => pointAt(line, at));
  let best = points.find((point) => point.at === line.start) ?? points[0];
  for (const point of points) if (point.utility > best.utility + tolerance) best = point;

  while (points.length < budget) {
    const gap = nextGap(points, points.length % 2 === 0 ? best : undefined, tolerance);
    if (gap < 0) break;
    const low = points[gap];
    const high = points[gap + 1];
    const middle = pointAt(line, splitOf(low.at, high.at, line.landmarks));
    low.settled = middle.settled = isStraight(low, middle, high, tolerance);
    points.splice(gap + 1, 0, middle);
    if (middle.utility > best.utility + tolerance) best = middle;
  }
  spend(points.length * (150 + 3 * points.length));
  return best;
}

function pointAt(line: Line, at: number): Point {
  const { utility, worth } = line.probe(at);
  return { at, utility, worth, settled: false };
}

function openingPoints({ start, scale, landmarks }: Line, grid: number, random: Random): number[] {
  const points = [0, start, 2 * scale];
  // The grid is offset afresh each time, so that over many markets no narrow window stays hidden.
  const offset = random();
  for (let i = 0; i < grid; i++) points.push((1.2 * scale * (i + offset)) / grid);
  if (grid > 2) points.push(100 * scale, start * random(), start * (1 + random()));
  if (landmarks.length <= 2 * grid) points.push(...landmarks);
  else for (let i = 0; i < grid; i++) points.push(landmarks[Math.floor(random() * landmarks.length)]);
  return points.sort((a, b) => a - b).filter((at, i) => i === 0 || at > points[i - 1]);
}

/** The widest open gap; beside `favourite` if one is open there. */
function nextGap(points: readonly Point[], favourite: Point | undefined, tolerance: number): number {
  let widest = -1;
  let width = 0;
  let beside = false;
  for (let i = 0; i + 1 < points.length; i++) {
    const low = points[i];
    const high = points[i + 1];
    if (low.settled) continue;
    const same =
      Math.abs(low.utility - high.utility) <= tolerance && Math.abs(low.worth - high.worth) <= tolerance;
    if (same || high.at - low.at <= 1.5 * nudge(high.at, tolerance)) {
      low.settled = true;
      continue;
    }
    const near = low === favourite || high === favourite;
    if (near === beside ? high.at - low.at > width : near) {
      widest = i;
      width = high.at - low.at;
      beside = near;
    }
  }
  return widest;
}

function splitOf(low: number, high: number, landmarks: readonly number[]): number {
  const next = firstAtLeast(landmarks, low);
  const [first, end] = [landmarks[next] === low ? next + 1 : next, firstAtLeast(landmarks, high)];
  if (first < end) return landmarks[(first + end) >> 1];
  // Across very unequal scales, halving the ratio gets there sooner than halving the distance.
  return low > 0 && high > 16 * low ? Math.sqrt(low * high) : (low + high) / 2;
}

/** The same items throughout and a price that moves evenly: nothing inside can beat both ends. */
function isStraight(low: Probe, middle: Probe, high: Probe, tolerance: number): boolean {
  if (Math.abs(low.worth - middle.worth) > tolerance || Math.abs(high.worth - middle.worth) > tolerance)
    return false;
  const share = (middle.at - low.at) / (high.at - low.at);
  if (share < 0.01 || share > 0.99) return false;
  return Math.abs(low.utility + share * (high.utility - low.utility) - middle.utility) <= tolerance;
}
