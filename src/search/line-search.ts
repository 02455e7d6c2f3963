import { spend } from "../common/effort.ts";
import { Scratch } from "../common/scratch.ts";
import { legalAmount } from "../market/reports.ts";
import type { LegalReports } from "../market/spec.ts";
import type { Random } from "../numerics/random.ts";
import { firstAtLeast } from "../numerics/series.ts";
import { sortInto } from "../numerics/sort.ts";
import { isTilting } from "../play/coins.ts";
import type { DecisionProblem, Score } from "./decision-problem.ts";
import type { Depth } from "./depth.ts";
import { nudge } from "./landmarks.ts";
import type { Pending, Steps } from "./steps.ts";

interface Point extends Score {
  at: number;
  /** Whether the gap up to the next point is known to hold nothing new. */
  settled: boolean;
}

export interface Range {
  /** The largest value in the market. */
  scale: number;
  /** The size of the amounts at hand, if they are far below `scale`. The lowest point then wins a tie. */
  nearby: number | undefined;
  /** Ascending: where the outcome is likely to change, such as rivals' reports and prices. */
  landmarks: readonly number[];
}

export interface Line extends Range {
  /** Scores a point: at once, or else when `pending` is flushed. */
  probe(at: number, into: Score): void;
  pending: Pending | undefined;
  start: number;
  /** The largest overbid to try. */
  reach: number;
  tolerance: number;
  reports?: LegalReports;
  /** Points among 0 and twice `scale` that are easier to explain, and so win a tie for the best. */
  plainest?: readonly number[];
  endsIfSmooth: boolean;
}

/** Along one of her numbers, with nothing to wait for. */
export function lineIn(
  { game, tolerance, worlds }: DecisionProblem,
  { scale, nearby, landmarks }: Range,
  level: number,
  probe: Line["probe"],
): Line {
  const { reports } = game.market;
  return {
    probe,
    pending: undefined,
    start: legalAmount(reports, level),
    scale,
    tolerance,
    reports,
    nearby,
    landmarks,
    // Behind a rare coin the noise grows with the bid, and would always favour the wildest.
    reach: isTilting(worlds[0].tossing) ? 2 * scale : reachOf(scale, reports),
    endsIfSmooth: false,
    plainest: undefined,
  };
}

/** Along a margin, which no limit on reports binds. */
export function marginLine({ game, tolerance }: DecisionProblem, start: number, probe: Line["probe"]): Line {
  const { scale } = game.market;
  return {
    probe,
    pending: undefined,
    start,
    scale,
    tolerance,
    reports: undefined,
    nearby: undefined,
    landmarks: [],
    reach: 2 * scale,
    endsIfSmooth: false,
    plainest: [0, 2 * scale],
  };
}

/** For the only line that there is. */
export function wholeBudget({ grid, line: most }: Depth): LineBudget {
  return { grid, most, patience: most };
}

export interface LineBudget {
  grid: number;
  most: number;
  /** It stops early after this many probes in a row, past the opening ones, that add next to nothing. */
  patience: number;
}

export interface LineResult {
  at: number;
  utility: number;
  /** Whether what she wins changes by degrees along it. */
  smooth: boolean;
}

const [LEGAL, SORTED] = [new Scratch(), new Scratch()];
/** Times the largest value. */
export const GRID_SPAN = 1.2;
const SMOOTH = { fewest: 7, share: 0.6 };
/** A gain is worth pursuing while each step adds this share to it. */
export const WORTHWHILE = 0.01;

/**
 * The best report along one line. Utility is made of pieces, with the best point at the edge of one, so it
 * probes a spread of points and then splits every gap whose ends differ in outcome: at a landmark where
 * there is one, or else in half. It keeps `start` unless another point is really better.
 */
export function* searchLine(
  line: Line,
  { grid, most, patience }: LineBudget,
  random: Random,
): Steps<LineResult> {
  const { tolerance, reports, pending } = line;
  const points = pointsAt(line, openingPoints(line, grid, patience >= most, random));
  if (pending) yield pending;
  let start = points[0];
  for (let i = 1; i < points.length; i++) if (points[i].at === line.start) start = points[i];
  let best = start;
  for (let i = 0; i < points.length; i++) if (points[i].utility > best.utility + tolerance) best = points[i];

  for (let idle = 0; points.length < most && idle++ < patience; ) {
    if (line.endsIfSmooth && isSmooth(points)) break;
    const gap = nextGap(points, points.length % 2 === 0 ? best : undefined, line);
    if (gap < 0) break;
    const low = points[gap];
    const high = points[gap + 1];
    const split = legalAmount(reports, splitOf(low.at, high.at, line.landmarks));
    const inside = split > low.at && split < high.at;
    const middle = pointAt(line, inside ? split : legalAmount(reports, (low.at + high.at) / 2));
    if (pending) yield pending;
    low.settled = middle.settled = isStraight(low, middle, high, tolerance);
    for (let i = points.length; i > gap + 1; i--) points[i] = points[i - 1];
    points[gap + 1] = middle;
    if (middle.utility <= best.utility + tolerance) continue;
    if (middle.utility - best.utility > WORTHWHILE * (best.utility - start.utility)) idle = 0;
    best = middle;
  }
  spend(points.length * (150 + 3 * points.length));
  const { at, utility } = best === start ? best : plainestLike(best, points, line);
  return { at, utility, smooth: isSmooth(points) };
}

function plainestLike(best: Point, points: readonly Point[], { nearby, plainest, tolerance }: Line): Point {
  for (const point of points)
    if ((nearby !== undefined || plainest?.includes(point.at)) && point.utility >= best.utility - tolerance)
      return point;
  return best;
}

/** Where the outcome only jumps, splitting the gaps soon leaves most neighbours alike. */
function isSmooth(points: readonly Point[]): boolean {
  let changes = 0;
  for (let at = 1; at < points.length; at++) if (points[at].worth !== points[at - 1].worth) changes++;
  return changes >= Math.max(SMOOTH.fewest, SMOOTH.share * points.length);
}

function pointAt(line: Line, at: number): Point {
  const point = { at, utility: -Infinity, worth: 0, departed: false, settled: false };
  line.probe(at, point);
  return point;
}

/** One for each distinct legal amount, ascending. */
function pointsAt(line: Line, amounts: readonly number[]): Point[] {
  const count = amounts.length;
  const legal = LEGAL.floats(count);
  const sorted = SORTED.floats(count);
  for (let i = 0; i < count; i++) legal[i] = legalAmount(line.reports, amounts[i]);
  sortInto(sorted, legal, count);
  const points = [pointAt(line, sorted[0])];
  for (let i = 1; i < count; i++)
    if (sorted[i] > sorted[i - 1]) points[points.length] = pointAt(line, sorted[i]);
  return points;
}

/** The largest overbid to try. */
export function reachOf(scale: number, reports: LegalReports | undefined): number {
  return reports?.max ?? 100 * scale;
}

function openingPoints(
  { start, scale, reach, landmarks, nearby }: Line,
  grid: number,
  thorough: boolean,
  random: Random,
): number[] {
  const points = [0, start, 2 * scale];
  // The grid is offset afresh each time, so that over many markets no narrow window stays hidden.
  const offset = random();
  const top = GRID_SPAN * scale;
  for (let i = 0; i < grid; i++) points.push((top * (i + offset)) / grid);
  for (let i = 0; nearby && i < grid; i++)
    points.push((GRID_SPAN * nearby * (i + offset)) / grid, nearby * 2 ** (i + 1));
  if (grid > 2) points.push(reach, start * random(), start * (1 + random()));
  if (grid > 2 && reach > top) points.push(top * (reach / top) ** offset);
  if (!thorough) {
    // A search that may stop early needs to see any slope at once.
    const step = (start || scale) * 0.02 * (0.5 + offset);
    points.push(start + step, Math.max(0, start - step));
  }
  if (landmarks.length <= 2 * grid) for (let i = 0; i < landmarks.length; i++) points.push(landmarks[i]);
  else for (let i = 0; i < grid; i++) points.push(landmarks[Math.floor(random() * landmarks.length)]);
  return points;
}

/** The widest open gap; beside `favourite` if one is open there. */
function nextGap(
  points: readonly Point[],
  favourite: Point | undefined,
  { tolerance, reports }: Line,
): number {
  let widest = -1;
  let width = 0;
  let beside = false;
  for (let i = 0; i + 1 < points.length; i++) {
    const low = points[i];
    const high = points[i + 1];
    if (low.settled) continue;
    const same =
      low.utility === -Infinity
        ? high.utility === -Infinity
        : Math.abs(low.utility - high.utility) <= tolerance && Math.abs(low.worth - high.worth) <= tolerance;
    if (same || high.at - low.at <= 1.5 * Math.max(reports?.step ?? 0, nudge(high.at, tolerance))) {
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
function isStraight(low: Point, middle: Point, high: Point, tolerance: number): boolean {
  if (Math.abs(low.worth - middle.worth) > tolerance || Math.abs(high.worth - middle.worth) > tolerance)
    return false;
  const share = (middle.at - low.at) / (high.at - low.at);
  if (share < 0.01 || share > 0.99) return false;
  return Math.abs(low.utility + share * (high.utility - low.utility) - middle.utility) <= tolerance;
}
