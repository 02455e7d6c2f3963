// Amounts at which her outcome is likely to change.

import { spend } from "../common/effort.ts";
import { Scratch } from "../common/scratch.ts";
import { scopeWorth } from "../market/market.ts";
import { legalAmount } from "../market/reports.ts";
import type { LegalReports } from "../market/spec.ts";
import { sortInto } from "../numerics/sort.ts";
import type { DecisionProblem } from "./decision-problem.ts";

const MOST_LANDMARKS = 4096;
const [GIVEN, SORTED] = [new Scratch(), new Scratch()];

/** Rivals' values and posted prices: what her report is likely to be compared with. Some may be there twice. */
export function rivalAmounts(problem: DecisionProblem, prices: readonly number[]): number[] {
  const amounts = prices.slice();
  const { agents } = problem.game.market;
  // Over many worlds the same amounts may recur, and only new ones count towards the limit.
  const seen = problem.worlds.length > 1 ? new Set(prices) : undefined;
  const add = (amount: number) => {
    if (seen?.has(amount)) return;
    seen?.add(amount);
    amounts.push(amount);
  };
  for (const { profile } of problem.worlds) {
    if (seen && seen.size > MOST_LANDMARKS) break;
    for (let rival = 0; rival < profile.length; rival++) {
      if (rival === problem.agent) continue;
      const { numbers } = profile[rival];
      for (let at = 0; at < numbers.length; at++) add(numbers[at]);
      if (numbers.length > 1) add(scopeWorth(agents[rival], profile[rival]));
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
  amounts: readonly number[],
  tolerance: number,
  reports?: LegalReports,
  ties = true,
): number[] {
  const marks: number[] = [];
  const given = GIVEN.floats(amounts.length);
  const sorted = SORTED.floats(amounts.length);
  for (let at = 0; at < amounts.length; at++) given[at] = amounts[at];
  sortInto(sorted, given, amounts.length);
  for (let at = 0; at < amounts.length; at++) {
    const amount = sorted[at];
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
