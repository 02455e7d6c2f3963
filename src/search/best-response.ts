import { BID, QUERY_BITS, type Query, REPORT, REPORT_BITS, SELECTION_BITS } from "../play/query.ts";
import { type Answers, searchAnswers } from "./answers.ts";
import { searchCoordinates } from "./coordinate-search.ts";
import type { DecisionProblem } from "./decision-problem.ts";
import type { SearchSettings } from "./depth.ts";
import { everyAnswer } from "./legal-answers.ts";
import type { Found, Script } from "./script.ts";
import type { Steps } from "./steps.ts";
export interface BestResponse extends Answers {
  /** The best script without answers to particular prices, which may only have fitted a sample. */
  general: Script;
}

/**
 * Improves on a script with each search that suits the queries put to her. It knows nothing of the mechanism.
 * `player.asked` must already hold the queries that the script meets.
 */
export function* bestResponse(
  problem: DecisionProblem,
  start: Found,
  search: SearchSettings,
): Steps<BestResponse> {
  const { player, game, tolerance } = problem;
  const better = (first: Found, second: Found) =>
    second.utility > first.utility + tolerance ? second : first;
  const isEndless = (query: Query) =>
    player.asked & QUERY_BITS[query.kind] && !everyAnswer(game.market, player.agent, query, search.depth);
  const tuning = ({ script }: Found) => searchCoordinates(problem, script, search);

  // Where every world is at hand and her answers are few, the tree alone gives her true best response.
  const searched = problem.sampled ? player.asked !== 0 : isEndless(BID) || isEndless(REPORT);
  let general = searched ? better(start, yield* tuning(start)) : start;
  if (player.asked === 0 || (searched && !(player.asked & SELECTION_BITS)))
    return responseOf(general, general.script, player.asked === 0);
  const answers = searchAnswers(problem, general.script, search.depth);
  let best = better(general, answers);
  if (answers.complete || !(player.asked & REPORT_BITS))
    return responseOf(best, general.script, answers.complete, answers.tree);
  // Other answers may have brought on a query for numbers, or changed which numbers are best.
  const answered = best;
  if (!searched) {
    general = better(general, yield* tuning(general));
    best = better(best, general);
  }
  if (!searched || answered !== general) best = better(best, better(answered, yield* tuning(answered)));
  return responseOf(best, general.script, false);
}

export function responseOf(
  { script, utility }: Found,
  general: Script,
  complete: boolean,
  tree?: Answers["tree"],
): BestResponse {
  return { script, utility, general, complete, tree };
}
