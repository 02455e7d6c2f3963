import { EACH_AGENT } from "../engine/simulation/deviators.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { profileVerdict } from "../engine/studies/profile-verdict.ts";
export const dsic: ClaimDefinition<"dsic"> = {
  name: "dsic",
  label: "DSIC",
  gloss: "truthful at every profile",
  meaning:
    "No agent gains by deviating at any profile of types, even with a deviation chosen to suit the profile. Gains are averaged over the mechanism's coins.",
  holdsFor: "profile",
  deviators: EACH_AGENT,
  implies: "bic",
  describe: ({ agent, deviation }, amount) =>
    `At one profile of types, ${agent} gains ${amount} by ${deviation?.description}.`,
  verdict: (analysis) => profileVerdict(analysis, dsic),
};
