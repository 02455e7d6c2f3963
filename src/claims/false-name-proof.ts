import { EACH_AGENT } from "../engine/simulation/deviators.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { profileVerdict } from "../engine/studies/profile-verdict.ts";
export const falseNameProof: ClaimDefinition<"false-name-proof"> = {
  name: "false-name-proof",
  label: "False-name-proof",
  gloss: "no gain from two names",
  meaning: "No agent gains by bidding under a second name as well.",
  heading: "names",
  untried: "Bids under a second name",
  holdsFor: "profile",
  deviators: {
    name: "Each buyer with a second name",
    groups: (market, pooling) =>
      EACH_AGENT.groups(market, pooling)
        .filter(({ agents }) => market.agents[agents[0]].role !== "seller")
        .map((group) => ({ ...group, partners: "alias" })),
  },
  describe: ({ agent, deviation }, amount) =>
    `With a second name, ${agent} gains ${amount} by ${deviation?.description}.`,
  verdict: (analysis) => profileVerdict(analysis, falseNameProof),
};
