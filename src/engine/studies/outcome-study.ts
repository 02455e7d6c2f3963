import { countOf } from "../../common/wording.ts";
import type { ClaimResult } from "../../results/format.ts";
import type { OutcomeTally } from "../tallies/outcomes.ts";
import type { Analysis, ClaimDefinition } from "./analysis.ts";
import { boundedVerdict } from "./bounded-verdict.ts";
import { truthfulStudy } from "./truthful-study.ts";

export async function studyOutcomes(
  analysis: Analysis,
): Promise<{ breaches: OutcomeTally; markets: number }> {
  const study = truthfulStudy(analysis);
  const { breaches } = await study.whole();
  return { breaches, markets: study.markets.outcomes };
}

/** `breach` completes "truthful play never…". */
export async function outcomeVerdict(
  analysis: Analysis,
  claim: ClaimDefinition,
  breach: string,
): Promise<ClaimResult> {
  const { markets, breaches } = await studyOutcomes(analysis);
  const worst = breaches[claim.name]?.worst;
  if (worst) return analysis.violated(claim, worst);
  if (analysis.plan.exact) {
    const summary = `Truthful play never ${breach}, over ${countOf(markets, "profile")} and every coin.`;
    return { verdict: "proved", summary };
  }
  return boundedVerdict(analysis, {
    unseen: { markets, finding: `no outcome of truthful play ${breach}`, event: "that happens" },
  });
}
