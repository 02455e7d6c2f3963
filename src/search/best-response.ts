import { QUERY_BITS, REPORT_BITS, SELECTION_BITS } from "../play/query.ts";
import { type Answers, searchAnswers } from "./answers.ts";
import type { DecisionProblem } from "./decision-problem.ts";
import { type Found, type SearchSettings, searchBid, searchValuation } from "./reports.ts";
import type { Script } from "./script.ts";

/**
 * Improves on a script with each search that suits the queries put to her. It knows nothing of the mechanism.
 * `player.asked` must already hold the queries that the script meets.
 */
export function bestResponse(problem: DecisionProblem, start: Found, search: SearchSettings): Answers {
  const { player } = problem;
  const { tolerance } = problem.game.market;
  let script: Script = start.script;
  let { utility } = start;
  let answers: Answers | undefined;
  // One answer can bring on a query of another kind, so kinds are taken up as they turn up.
  for (let done = 0, open = player.asked; open !== 0; open = player.asked & ~done) {
    let found: Found;
    if (open & QUERY_BITS.bid) {
      found = searchBid(problem, script, search);
      done |= QUERY_BITS.bid;
    } else if (open & QUERY_BITS.report) {
      found = searchValuation(problem, script, search);
      done |= QUERY_BITS.report;
    } else {
      answers = searchAnswers(problem, script, search.depth);
      found = answers;
      done |= SELECTION_BITS;
    }
    if (found.utility > utility + tolerance) ({ script, utility } = found);
  }
  // Reports range over a continuum, so once she is asked for one, no search is complete and no tree is whole.
  if (player.asked & REPORT_BITS) return { script, utility, complete: false };
  return { script, utility, complete: answers?.complete ?? true, tree: answers?.tree };
}
