import { countOf } from "../../common/wording.ts";
import type { ClaimResult } from "../../results/format.ts";
import type { OutcomeClaim } from "../breaches.ts";
import { mergeOutcomes, type OutcomeTally } from "../tallies/outcomes.ts";
import { runAll } from "../tasks/executor.ts";
import type { Analysis } from "./analysis.ts";
import { boundedVerdict } from "./bounded-verdict.ts";

export interface OutcomeStudy extends OutcomeTally {
  markets: number;
}

const BREACH: Record<OutcomeClaim, string> = {
  "ex-post-ir": "leaves an agent below her endowment",
  wbb: "costs the auctioneer money",
  sbb: "leaves the budget out of balance",
  dsbb: "moves items or money other than by bilateral trades",
};

export async function studyOutcomes(analysis: Analysis, claims: OutcomeClaim[]): Promise<OutcomeStudy> {
  const { plan } = analysis;
  const everyCoin = plan.everyCoinInAverages;
  const cost = 2 * plan.playCost(everyCoin);
  const markets = plan.truthfulMarkets(cost);
  const shards = [
    ...analysis.shards({ from: 0, to: markets }, cost, everyCoin),
    ...analysis.edgeShards(markets, cost, everyCoin),
  ];
  const tallies = await runAll(
    analysis.executor,
    "outcomes",
    shards.map((shard) => ({ ...shard, claims })),
  );
  return { ...tallies.reduce(mergeOutcomes), markets };
}

export async function outcomeVerdict(
  analysis: Analysis,
  claim: OutcomeClaim,
  study: OutcomeStudy,
): Promise<ClaimResult> {
  const { markets } = study;
  const breach = study.worst[claim];
  if (breach) return analysis.violated(breach);
  if (analysis.plan.exact) {
    const summary = `Truthful play never ${BREACH[claim]}, over ${countOf(markets, "profile")} and every coin.`;
    return { verdict: "proved", summary };
  }
  return boundedVerdict(analysis, {
    unseen: { markets, finding: `no outcome ${BREACH[claim]}`, event: "that happens" },
  });
}
