import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { outcomeVerdict } from "../engine/studies/outcome-study.ts";
export const wbb: ClaimDefinition<"wbb"> = {
  name: "wbb",
  label: "WBB",
  gloss: "never a deficit",
  meaning: "Payments sum to at least zero in every outcome of truthful play.",
  holdsFor: "outcome",
  breaches({ ledger }, found) {
    const surplus = ledger.surplus();
    if (surplus < 0) found(-surplus);
  },
  describe: (_, amount) => `In one outcome the auctioneer pays out ${amount}.`,
  verdict: (analysis) => outcomeVerdict(analysis, wbb, "costs the auctioneer money"),
};
