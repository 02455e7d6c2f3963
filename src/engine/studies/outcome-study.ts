import { countOf } from "../../common/wording.ts";
import type { ClaimResult } from "../../results/format.ts";
import { mergeOutcomes, type OutcomeTally } from "../tallies/outcomes.ts";
import type { Analysis, ClaimDefinition } from "./analysis.ts";
import { boundedVerdict } from "./bounded-verdict.ts";

/** One pass of truthful play serves every claim about outcomes. */
export function studyOutcomes(analysis: Analysis): Promise<{ breaches: OutcomeTally; markets: number }> {
  return analysis.once("outcomes", () => playTruthfully(analysis));
}

async function playTruthfully(analysis: Analysis) {
  const { plan } = analysis;
  const watched = analysis.claims
    .map((claim) => claim.screenedBy ?? claim)
    .filter(({ holdsFor }) => holdsFor === "outcome");
  const claims = [...new Set(watched.map(({ name }) => name))];
  const cost = 2 * plan.playCost;
  const markets = plan.truthfulMarkets(cost);
  const shards = [
    ...analysis.truthfulShards(markets, cost),
    ...analysis.edgeShards(plan.recurs ? 0 : analysis.edgesFor(markets), cost, plan.truthfulCoins),
  ];
  const tallies = await analysis.run(
    "outcomes",
    shards.map((shard) => ({ ...shard, claims })),
  );
  return { breaches: tallies.reduce(mergeOutcomes), markets };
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
