import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { outcomeVerdict } from "../engine/studies/outcome-study.ts";
export const wbb: ClaimDefinition<"wbb"> = {
  name: "wbb",
  label: "WBB",
  gloss: "never a deficit",
  meaning: "Payments sum to at least zero in every outcome.",
  holdsFor: "outcome",
  breaches({ ledger }, negligible, found) {
    if (-ledger.surplus() > negligible) found(-ledger.surplus());
  },
  describe: (_, amount) => `In one outcome the auctioneer pays out ${amount}.`,
  verdict: (analysis) => outcomeVerdict(analysis, wbb, "costs the auctioneer money"),
};
