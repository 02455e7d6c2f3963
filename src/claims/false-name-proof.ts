import { EACH_AGENT } from "../engine/simulation/deviators.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { profileVerdict } from "../engine/studies/profile-verdict.ts";
export const falseNameProof: ClaimDefinition<"false-name-proof"> = {
  name: "false-name-proof",
  label: "False-name-proof",
  gloss: "no gain from two names",
  meaning: "No buyer or trader gains by bidding under a second name as well.",
  heading: "names",
  scope: ({ kind }) =>
    `This covers each ${kind === "exchange" ? "trader" : "buyer"} with one more name, against truthful rivals${kind === "two-sided" ? ", and no seller" : ""}.`,
  untried: () => "Bids under a second name",
  leavesOut: "Three or more names, or a second name that does not join last.",
  holdsFor: "profile",
  deviators: {
    name: "Each buyer or trader with a second name",
    groups: (market, pooling) =>
      EACH_AGENT.groups(market, pooling)
        .filter(({ agents }) => market.agents[agents[0]].role !== "seller")
        .map((group) => ({ ...group, partners: "alias" })),
  },
  describe: ({ agent, deviation }, amount) =>
    `With a second name, ${agent} gains ${amount} by ${deviation?.description}.`,
  verdict: (analysis) => profileVerdict(analysis, falseNameProof),
};
