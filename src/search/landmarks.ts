// Amounts at which her outcome is likely to change.

import { spend } from "../common/effort.ts";
import { scopeWorth } from "../market/market.ts";
import { legalAmount } from "../market/reports.ts";
import type { LegalReports } from "../market/spec.ts";
import type { DecisionProblem } from "./decision-problem.ts";

const MOST_LANDMARKS = 4096;

/** Rivals' values and posted prices: what her report is likely to be compared with. */
export function rivalAmounts(problem: DecisionProblem, prices: readonly number[]): Set<number> {
  const amounts = new Set(prices);
  const { agents } = problem.game.market;
  for (const { profile } of problem.worlds) {
    if (amounts.size > MOST_LANDMARKS) break;
    for (let rival = 0; rival < profile.length; rival++) {
      if (rival === problem.agent) continue;
      const { numbers } = profile[rival];
      for (const amount of numbers) amounts.add(amount);
      if (numbers.length > 1) amounts.add(scopeWorth(agents[rival], profile[rival]));
    }
  }
  return amounts;
}

/** Far enough from an amount to break a tie with it, and no further. */
export function nudge(amount: number, tolerance: number): number {
  return Math.max(1e-7 * amount, 8 * tolerance);
}

/** Each amount with the nearest legal point on either side of it, ascending. */
export function landmarksAround(
  amounts: Iterable<number>,
  tolerance: number,
  reports?: LegalReports,
  ties = true,
): number[] {
  const marks: number[] = [];
  for (const amount of Float64Array.from(amounts).sort()) {
    // Two marks only a nudge apart are not split again, which would hit the tie after all.
    const step = reports?.step ?? nudge(amount, tolerance) / (ties ? 1 : 2);
    for (let side = -1; side <= 1; side += ties ? 1 : 2) {
      const mark = legalAmount(reports, amount + side * step);
      if (mark >= 0 && (marks.length === 0 || mark > marks[marks.length - 1])) marks.push(mark);
    }
  }
  spend(100 * marks.length);
  return marks;
}
