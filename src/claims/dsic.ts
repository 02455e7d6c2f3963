import { EACH_AGENT } from "../engine/simulation/deviators.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { profileVerdict } from "../engine/studies/profile-verdict.ts";
export const dsic: ClaimDefinition<"dsic"> = {
  name: "dsic",
  label: "DSIC",
  gloss: "truthful if rivals are",
  meaning:
    "While her rivals are truthful, no agent gains by deviating at any profile of types, even with a deviation chosen to suit the profile. Gains are averaged over the mechanism's coins.",
  scope: () => "This covers each agent alone, against truthful rivals.",
  holdsFor: "profile",
  deviators: EACH_AGENT,
  implies: "bic",
  diagnosed: true,
  describe: ({ agent, deviation }, amount, { agents }) =>
    `At one profile of types, ${agents.length > 1 ? "with truthful rivals, " : ""}${agent} gains ${amount} by ${deviation?.description}.`,
  verdict: (analysis) => profileVerdict(analysis, dsic),
};
