import { type Deviators, EACH_AGENT, strategicAgents } from "../engine/simulation/deviators.ts";
import type { ClaimDefinition } from "../engine/studies/analysis.ts";
import { wholeGameVerdict } from "../engine/studies/dominance-verdict.ts";
import { anything, profileVerdict } from "../engine/studies/profile-verdict.ts";
import { dsic } from "./dsic.ts";

export const AGAINST_LIARS: Deviators = {
  name: "Each agent, against rivals who lie at random,",
  groups: EACH_AGENT.groups,
};

export const dominant: ClaimDefinition<"dominant"> = {
  name: "dominant",
  label: "Dominant",
  gloss: "truthful whatever rivals do",
  meaning:
    "No type of any agent gains by deviating, whatever legal answers her rivals give to what they are asked. Gains are averaged over the mechanism's coins.",
  heading: "dom",
  scope: () => "This covers each agent alone, against rivals who need not be truthful.",
  untried: (market) => strategicAgents(market).length > 1 && "Untruthful rivals",
  holdsFor: "profile",
  deviators: AGAINST_LIARS,
  dominance: "expected",
  implies: "dsic",
  restsOn: dsic,
  describe({ agent, deviation, truthful }, amount) {
    const rivals = truthful?.rivals?.map((rival) => `${rival.agent} ${rival.description}`) ?? [];
    const setting = rivals.length > 0 ? rivals.join("; and ") : "truthful rivals";
    return `With ${setting}, ${agent} gains ${amount} by ${deviation?.description}.`;
  },
  verdict: async (analysis) =>
    (await wholeGameVerdict(analysis, dominant, `no deviation gains ${anything(analysis.plan)}`)) ??
    profileVerdict(analysis, dominant),
};
