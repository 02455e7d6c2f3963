import { type DeviatorGroup, type Pooling, strategicAgents } from "../engine/simulation/deviators.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { profileVerdict } from "../engine/studies/profile-verdict.ts";
import type { MarketSpec } from "../market/spec.ts";
export const collusionProof: ClaimDefinition<"collusion-proof"> = {
  name: "collusion-proof",
  label: "Collusion-proof",
  gloss: "no pair gains",
  meaning: "No two agents gain in total by deviating together, with side payments.",
  heading: "collude",
  scope: () => "This covers each pair of agents, against truthful rivals.",
  untried: (market) => strategicAgents(market).length > 1 && "Collusion",
  leavesOut: "Three or more agents deviating together.",
  holdsFor: "profile",
  deviators: {
    name: "Pairs of agents",
    none: "This market has no two strategic agents to collude.",
    groups: pairs,
  },
  describe: ({ agent, partner, deviation }, amount) =>
    `${agent} and ${partner} together gain ${amount} by ${agent} ${deviation?.description}.`,
  verdict: (analysis) => profileVerdict(analysis, collusionProof),
};

function pairs(market: MarketSpec, pooling: Pooling, most = Infinity): DeviatorGroup[] {
  const { agents } = market;
  const everyone = strategicAgents(market);
  if (everyone.length < 2) return [];
  if (pooling !== "none" || everyone.length ** 2 > 2 * most)
    return [{ name: "any two agents", agents: everyone, partners: everyone }];
  return everyone.flatMap((first, at) =>
    everyone.slice(at + 1).map((second) => ({
      name: `${agents[first].id} + ${agents[second].id}`,
      agents: [first],
      partners: [second],
    })),
  );
}
