// Most agents are asked for one bid. For a cheap mechanism, scripts and directions then cost more than the runs.
import { BID } from "../play/query.ts";
import type { BestResponse } from "./best-response.ts";
import type { DecisionProblem } from "./decision-problem.ts";
import type { SearchSettings } from "./depth.ts";
import { everyAnswer } from "./legal-answers.ts";
import { lineIn, searchLine, wholeBudget } from "./line-search.ts";
import type { PosedBids } from "./posed-bids.ts";
import { reportRange } from "./report-range.ts";
import { TRUTH, withBid } from "./script.ts";
import { finish } from "./steps.ts";

/**
 * What `bestResponse` would find from the truth, where `PosedBids` may score her lies and truthful play tosses no coin.
 * Undefined if that would do more than search one line, as when some bid brings on another query.
 */
export function searchBid(
  problem: DecisionProblem,
  posed: PosedBids,
  truthful: number,
  search: SearchSettings,
): BestResponse | undefined {
  const { game, player, tolerance } = problem;
  if (search.finePoints > 0 || everyAnswer(game.market, player.agent, BID, search.depth)) return undefined;
  try {
    const start = posed.open(problem);
    if (!posed.askedOnce) return undefined;
    const line = lineIn(problem, reportRange(problem, search), start, (at, into) =>
      posed.probe(problem, at, into),
    );
    const { at, utility } = finish(searchLine(line, wholeBudget(search.depth), search.random));
    if (!posed.askedOnce) return undefined;
    const gains = utility > truthful + tolerance;
    const script = gains ? withBid(TRUTH, at) : TRUTH;
    return { script, utility: gains ? utility : truthful, general: script, complete: false, tree: undefined };
  } finally {
    posed.close(problem.agent);
  }
}
