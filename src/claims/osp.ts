import { formatNumber } from "../common/wording.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { contrastVerdict, wholeGameVerdict } from "../engine/studies/dominance-verdict.ts";
import { netOfEndowment } from "../results/net.ts";
import { AGAINST_LIARS, dominant } from "./dominant.ts";

export const osp: ClaimDefinition<"osp"> = {
  name: "osp",
  label: "OSP",
  gloss: "obviously truthful",
  meaning:
    "At the first answer where a deviation parts from the truth, the worst that the truth can bring is at least the best that the deviation can, over all coins and rivals' answers that fit what she has seen (Li, 2017).",
  scope: dominant.scope,
  untried: (_, checked) => checked.includes("dominant") && "Whether the truth is obviously dominant",
  holdsFor: "profile",
  deviators: AGAINST_LIARS,
  dominance: "obvious",
  implies: "dominant",
  restsOn: dominant,
  describe(witness, amount, market) {
    const { agent, deviation, truthful, deviating } = netOfEndowment(witness, market);
    const [worst, best] = [truthful, deviating].map((play) => formatNumber(play?.utility ?? 0));
    return `For all that ${agent} has seen, the truth may leave her ${worst}, and ${deviation?.description} may leave her ${best}, which is ${amount} more.`;
  },
  async verdict(analysis) {
    const short = analysis.plan.tolerance > 0 ? " by more than the tolerance" : "";
    const finding = `the best that a deviation can bring never passes the worst that the truth can${short}`;
    return (await wholeGameVerdict(analysis, osp, finding)) ?? contrastVerdict(analysis, osp);
  },
};
