import { formatNumber } from "../common/wording.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { outcomeVerdict } from "../engine/studies/outcome-study.ts";
export const sbb: ClaimDefinition<"sbb"> = {
  name: "sbb",
  label: "SBB",
  gloss: "payments cancel",
  meaning: "Payments sum to exactly zero in every outcome of truthful play.",
  holdsFor: "outcome",
  implies: "wbb",
  breaches({ ledger }, found) {
    const surplus = ledger.surplus();
    if (surplus !== 0) found(Math.abs(surplus));
  },
  describe({ truthful }) {
    const surplus = truthful?.surplus ?? 0;
    return `In one outcome the auctioneer ${surplus > 0 ? "keeps" : "pays out"} ${formatNumber(Math.abs(surplus))}.`;
  },
  verdict: (analysis) => outcomeVerdict(analysis, sbb, "leaves the budget out of balance"),
};
