// Where the solver puts a curve's points, and the bids that it measures.

import { mean } from "simple-statistics";
import { firstItems } from "../../market/bundle.ts";
import { legalAmount } from "../../market/reports.ts";
import type { LegalReports } from "../../market/spec.ts";
import { runningTotals, sortedDistinct } from "../../numerics/series.ts";
import { type BidFunction, bidAt } from "../../play/bid-function.ts";
import type { ValueClass } from "./classes.ts";

const INSIDE = 96;
/** Bids past either end of a curve, as shares of its range and of the way to the furthest. */
const OUTSIDE = { near: [1e-5, 1 / 256, 1 / 128, 1 / 64, 1 / 32, 1 / 16], far: [0.125, 0.25, 0.5, 0.75, 1] };
/** As shares of the largest value. */
const HAIR = 1e-6;
const FURTHEST = 0.5;

/**
 * The bids that a class chooses among. They lie close where its points do, and where `wins` changed fast in the last
 * round, which closes in on a reserve or any other jump.
 */
export function bidsAround(
  points: BidFunction,
  wins: BidFunction,
  scale: number,
  reports: LegalReports | undefined,
): number[] {
  const { min = 0, max = Infinity } = reports ?? {};
  const own = points.map(([, bid]) => bid);
  const [low, high] = [own[0], own[own.length - 1]];
  const top = Math.min(max, Math.max(scale, high) + FURTHEST * scale);
  const hair = HAIR * scale;
  const range = Math.max(high - low, scale / 16);
  const places = own.map((bid, at) => [bid, at / own.length] as const);
  const marks = sortedDistinct([
    low - hair,
    high + hair,
    ...own,
    ...wins.map(([bid]) => bid).filter((bid) => bid > low && bid < high),
  ]);
  const rises = runningTotals(
    marks.map((bid, at) => Math.abs(bidAt(wins, bid) - bidAt(wins, marks[at - 1] ?? bid))),
  );
  const levels = marks.map(
    (bid, at) =>
      [
        (bid - low) / range + bidAt(places, bid) + rises[at] / (2 * rises[rises.length - 1] || 1),
        bid,
      ] as const,
  );
  const all = [
    ...firstItems(INSIDE - 1).map((at) => bidAt(levels, (levels[levels.length - 1][0] * (at + 1)) / INSIDE)),
    ...[0, ...OUTSIDE.near].flatMap((share) => [low - share * range, high + share * range]),
    ...OUTSIDE.far.flatMap((share) => [low + share * (min - low), high + share * (top - high)]),
    min + hair,
  ];
  const bids = sortedDistinct(all.map((bid) => legalAmount(reports, Math.min(top, Math.max(0, bid)))));
  return bids.filter((bid, at) => at === 0 || bid - bids[at - 1] > hair / 2);
}

/** The ends of some cells, spread half by value and half by chance. */
export function evenValues({ shares, atoms }: ValueClass, cells: number): number[] {
  const [[low], [high]] = [shares[0], shares[shares.length - 1]];
  const levels = shares.map(([value, share]) => [(share + (value - low) / (high - low)) / 2, value] as const);
  const inner = firstItems(atoms ? 0 : cells - 1).map((at) =>
    Number(bidAt(levels, (at + 1) / cells).toPrecision(4)),
  );
  return atoms ?? sortedDistinct([low, ...inner.filter((value) => value > low && value < high), high]);
}

/** The same curve, with its points at these ascending values. */
export function through(points: BidFunction, values: readonly number[]): BidFunction {
  return values.map((value) => [value, bidAt(points, value)]);
}

/** Its points are at the values of the last curve's. */
export function meanCurve(curves: readonly BidFunction[]): BidFunction {
  return curves[curves.length - 1].map(([value]) => [
    value,
    mean(curves.map((points) => bidAt(points, value))),
  ]);
}

/** A curve found from shares ends at the first bid that nobody passes. This ends it where it was heading. */
export function withEndContinued(points: BidFunction): BidFunction {
  if (points.length < 4) return points;
  const [[x0, y0], , [x1, y1], [value, edge]] = points.slice(-4);
  return points.with(-1, [value, Math.min(edge, y1 + ((y1 - y0) / (x1 - x0)) * (value - x1))]);
}
