// Most agents are asked for one bid. For a cheap mechanism, scripts and directions then cost more than the runs.
import type { Random } from "../numerics/random.ts";
import { BID } from "../play/query.ts";
import { type BestResponse, bestResponse, responseOf } from "./best-response.ts";
import type { DecisionProblem, Score } from "./decision-problem.ts";
import type { SearchSettings } from "./depth.ts";
import { everyAnswer } from "./legal-answers.ts";
import { lineIn, searchLine, wholeBudget } from "./line-search.ts";
import type { PosedBids } from "./posed-bids.ts";
import { reportRange } from "./report-range.ts";
import { TRUTH, withBid } from "./script.ts";
import { finish, type Steps } from "./steps.ts";

/** The same as `bestResponse` from the truth, where `PosedBids` may score her lies and truthful play tosses no coin. */
export function* bestBid(
  problem: DecisionProblem,
  posed: PosedBids,
  truthful: number,
  search: SearchSettings,
): Steps<BestResponse> {
  const { game, player } = problem;
  const { depth, prices, finePoints } = search;
  const { asked } = player;
  const drawn: number[] = [];
  if (posed.askedOnce && finePoints === 0 && !everyAnswer(game.market, player.agent, BID, depth)) {
    const noting = () => drawn[drawn.push(search.random()) - 1];
    const response = alongLine(problem, posed, truthful, search, noting);
    if (posed.askedOnce) return response;
    player.clearAsked(asked);
  }
  // With the same draws it tries the same bids, and so meets again whichever has brought on another query.
  const random = drawn.length > 0 ? () => drawn.shift() ?? search.random() : search.random;
  return yield* bestResponse(
    problem,
    { script: TRUTH, utility: truthful },
    { depth, random, prices, finePoints },
  );
}

function alongLine(
  problem: DecisionProblem,
  posed: PosedBids,
  truthful: number,
  search: SearchSettings,
  random: Random,
): BestResponse {
  try {
    const probe = (at: number, into: Score) => posed.probe(problem, at, into);
    const line = lineIn(problem, reportRange(problem, search), posed.open(problem), probe);
    const { at, utility } = finish(searchLine(line, wholeBudget(search.depth), random));
    const gains = utility > truthful + problem.tolerance;
    const script = gains ? withBid(TRUTH, at) : TRUTH;
    return responseOf({ script, utility: gains ? utility : truthful }, script, false);
  } finally {
    posed.close(problem.agent);
  }
}
