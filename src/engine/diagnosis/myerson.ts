// With one number: her allocation against her bid, and the payments that would make it truthful.

import { sumSimple } from "simple-statistics";
import { effortSpent, SECOND } from "../../common/effort.ts";
import { firstItems } from "../../market/bundle.ts";
import { largestAmount } from "../../market/tolerance.ts";
import type { Valuation } from "../../market/valuation.ts";
import { sortedDistinct } from "../../numerics/series.ts";
import { withLargest } from "../../play/bid-function.ts";
import { runsAreScarce } from "../../play/run-limit.ts";
import { landmarksAround, rivalAmounts } from "../../search/landmarks.ts";
import type { Deal, ReportTrial } from "./report-trial.ts";

export interface BidPoint {
  at: number;
  /** Her chance or share of what she values. */
  wins: number;
  deal: Deal;
}

const GRID = { usual: 48, scarce: 4 };
const MOST_LANDMARKS = 72;
const ROUNDS = 48;
const MOST_POINTS = 2000;

/** From 0 to `top`, with the given bids, and closing in on wherever her allocation changes. */
export function allocationCurve(
  trial: ReportTrial,
  unit: Valuation,
  bids: number[],
  top: number,
  prices: readonly number[],
): BidPoint[] {
  const { problem } = trial;
  const deadline = effortSpent() + SECOND / 2;
  const scarce = runsAreScarce();
  const pointsAt = (amounts: number[]) =>
    trial
      .dealsFor(amounts.map((amount) => withLargest(unit, amount)))
      .map((deal) => ({ at: largestAmount([deal.report]), wins: trial.worth(unit, deal), deal }));
  const marks = landmarksAround(rivalAmounts(problem, prices), problem.tolerance, undefined, false);
  const grid = scarce ? GRID.scarce : GRID.usual;
  const opening = [
    ...firstItems(grid + 1).map((at) => (top * at) / grid),
    ...(marks.length <= MOST_LANDMARKS ? marks : []),
  ];
  const points = pointsAt(sortedDistinct([...bids, ...opening.filter((at) => at <= top)]));
  for (let round = 0; round < ROUNDS && points.length < MOST_POINTS && effortSpent() < deadline; round++) {
    const doubts = doubtsOf(points);
    const largest = Math.max(...doubts);
    if (!(largest > 1e-12 * top)) break;
    const middles = doubts.flatMap((doubt, at) =>
      doubt >= largest / 2 ? (points[at].at + points[at + 1].at) / 2 : [],
    );
    const added = pointsAt(middles);
    if (added.length === 0) break;
    points.push(...added);
    points.sort((a, b) => a.at - b.at);
  }
  return points;
}

/** For each gap: how far a trapezoid over it can be out, if the allocation is monotone. */
function doubtsOf(points: readonly BidPoint[]): number[] {
  return points
    .slice(1)
    .map(({ at, wins }, i) => (Math.abs(wins - points[i].wins) * (at - points[i].at)) / 2);
}

/** As a share of the highest bid. */
const USABLE = 0.002;

/**
 * For each point. A bid of 0 pays nothing; and a seller, who loses by asking much, is paid nothing at the top.
 * Undefined where the curve is too rough, does not start at 0, or has her sell at any price.
 */
export function myersonPayments(points: readonly BidPoint[], owned: number): number[] | undefined {
  const last = points[points.length - 1];
  if (points[0].at > 0 || sumSimple(doubtsOf(points)) > USABLE * last.at * Math.max(last.wins, owned))
    return undefined;
  let area = 0;
  const payments = points.map(({ at, wins }, i) => {
    if (i > 0) area += ((wins + points[i - 1].wins) * (at - points[i - 1].at)) / 2;
    return at * wins - area;
  });
  if (owned === 0) return payments;
  return Math.abs(last.wins - owned) > 1e-6 * owned
    ? undefined
    : payments.map((paid) => paid - payments[payments.length - 1]);
}
