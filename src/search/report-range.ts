import { largestAmount } from "../market/tolerance.ts";
import { QUERY_BITS, REPORT_BITS } from "../play/query.ts";
import type { DecisionProblem } from "./decision-problem.ts";
import type { SearchSettings } from "./depth.ts";
import { landmarksAround, rivalAmounts } from "./landmarks.ts";
import type { Range } from "./line-search.ts";
import { reportScale } from "./report-space.ts";

/** Where her numbers are to be looked for, given the queries that she has met. */
export function reportRange(problem: DecisionProblem, search: SearchSettings): Range {
  const { tolerance } = problem;
  const { market } = problem.game;
  const { reports } = market;
  const numeric = problem.player.asked & REPORT_BITS;
  const size = numeric === QUERY_BITS.report ? reportScale(market) : market.scale;
  return {
    scale: numeric
      ? Math.min(reports?.max || Infinity, Math.max(size, 2 * (reports?.min ?? 0)))
      : market.scale,
    nearby:
      tolerance < market.tolerance
        ? Math.max(market.leastAmount, problem.meanOver(largestAmount))
        : undefined,
    landmarks: numeric
      ? landmarksAround(rivalAmounts(problem, search.prices), tolerance, reports, !search.depth.avoidsTies)
      : [],
  };
}
