import type { DeviatorGroup, Pooling } from "../engine/simulation/deviators.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { profileVerdict } from "../engine/studies/profile-verdict.ts";
import { firstItems } from "../market/bundle.ts";
import type { MarketSpec } from "../market/spec.ts";
export const collusionProof: ClaimDefinition<"collusion-proof"> = {
  name: "collusion-proof",
  label: "Collusion-proof",
  gloss: "no pair gains",
  meaning: "No two agents gain in total by deviating together, with side payments.",
  heading: "collude",
  scope: () => "This covers each pair of agents, against truthful rivals.",
  untried: ({ agents }) => agents.length > 1 && "Collusion",
  leavesOut: "Three or more agents deviating together.",
  holdsFor: "profile",
  deviators: { name: "Pairs of agents", groups: pairs },
  describe: ({ agent, partner, deviation }, amount) =>
    `${agent} and ${partner} together gain ${amount} by ${agent} ${deviation?.description}.`,
  verdict: async (analysis) =>
    analysis.plan.scenario.market.agents.length < 2
      ? { verdict: "inconclusive", summary: "This market has no two agents to collude." }
      : profileVerdict(analysis, collusionProof),
};

function pairs({ agents }: MarketSpec, pooling: Pooling, most = Infinity): DeviatorGroup[] {
  const everyone = firstItems(agents.length);
  if (agents.length < 2) return [];
  if (pooling !== "none" || agents.length ** 2 > 2 * most)
    return [{ name: "any two agents", agents: everyone, partners: everyone }];
  return everyone.flatMap((first) =>
    everyone.slice(first + 1).map((second) => ({
      name: `${agents[first].id} + ${agents[second].id}`,
      agents: [first],
      partners: [second],
    })),
  );
}
