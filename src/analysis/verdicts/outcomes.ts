import { countOf } from "../../market/notation.ts";
import type { OutcomeClaim } from "../breaches.ts";
import { runAll } from "../executor.ts";
import type { Inquiry } from "../inquiry.ts";
import type { ClaimResult } from "../results.ts";
import { mergeOutcomes, type OutcomeTally } from "../stages/outcomes.ts";
import { boundedVerdict } from "./bounded.ts";

export interface OutcomeStudy extends OutcomeTally {
  markets: number;
}

const BREACH: Record<OutcomeClaim, string> = {
  "ex-post-ir": "leaves an agent below her endowment",
  wbb: "costs the auctioneer money",
  sbb: "leaves the budget out of balance",
  dsbb: "moves items or money other than by bilateral trades",
};

export async function studyOutcomes(inquiry: Inquiry, claims: OutcomeClaim[]): Promise<OutcomeStudy> {
  const { plan } = inquiry;
  const everyCoin = plan.everyCoinInAverages;
  const cost = 2 * plan.playCost(everyCoin);
  const markets = plan.truthfulMarkets(cost);
  const shards = [
    ...inquiry.shards({ from: 0, to: markets }, cost, everyCoin),
    ...inquiry.edgeShards(markets, cost, everyCoin),
  ];
  const tallies = await runAll(
    inquiry.executor,
    "outcomes",
    shards.map((shard) => ({ ...shard, claims })),
  );
  return { ...tallies.reduce(mergeOutcomes), markets };
}

export async function outcomeVerdict(
  inquiry: Inquiry,
  claim: OutcomeClaim,
  study: OutcomeStudy,
): Promise<ClaimResult> {
  const { markets } = study;
  const breach = study.worst[claim];
  if (breach) return inquiry.violated(breach);
  if (inquiry.plan.exact) {
    const summary = `Truthful play never ${BREACH[claim]}, over ${countOf(markets, "profile")} and every coin.`;
    return { verdict: "proved", summary };
  }
  return boundedVerdict(inquiry, {
    unseen: { markets, finding: `no outcome ${BREACH[claim]}`, event: "that happens" },
  });
}
