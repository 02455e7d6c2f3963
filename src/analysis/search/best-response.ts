import { QUERY_BITS, REPORT_BITS, SELECTION_BITS } from "../../play/query.ts";
import type { Script } from "../evidence.ts";
import { searchAnswers } from "./answers.ts";
import { type Found, type Quest, searchBid, searchValuation } from "./reports.ts";
import type { Situation } from "./situation.ts";

export interface Response extends Found {
  /** Whether nothing at all could do better. It never is once she is asked for a report. */
  complete: boolean;
}

/**
 * Improves on a script with each search that suits the queries put to her. It knows nothing of the mechanism.
 * `player.asked` must already hold the queries that the script meets.
 */
export function bestResponse(situation: Situation, start: Found, quest: Quest): Response {
  const { player } = situation;
  const { tolerance } = situation.table.market;
  let script: Script = start.script;
  let { utility } = start;
  let complete = true;
  // One answer can bring on a query of another kind, so kinds are taken up as they turn up.
  for (let done = 0, open = player.asked; open !== 0; open = player.asked & ~done) {
    let found: Found;
    if (open & QUERY_BITS.bid) {
      found = searchBid(situation, script, quest);
      done |= QUERY_BITS.bid;
    } else if (open & QUERY_BITS.report) {
      found = searchValuation(situation, script, quest);
      done |= QUERY_BITS.report;
    } else {
      const answers = searchAnswers(situation, script, quest.depth);
      found = answers;
      complete = answers.complete;
      done |= SELECTION_BITS;
    }
    if (found.utility > utility + tolerance) ({ script, utility } = found);
  }
  return { script, utility, complete: complete && (player.asked & REPORT_BITS) === 0 };
}
