import { countOf } from "../common/wording.ts";
import type { Analysis, ClaimDefinition } from "../engine/studies/analysis.ts";
import { boundedVerdict } from "../engine/studies/bounded-verdict.ts";
import { studyOutcomes } from "../engine/studies/outcome-study.ts";
import { examineTypes } from "../engine/studies/own-type-verdict.ts";
import { upperEnd } from "../engine/studies/regrets.ts";
import type { ClaimResult } from "../results/format.ts";
import { exPostIr } from "./ex-post-ir.ts";
export const interimIr: ClaimDefinition<"interim-ir"> = {
  name: "interim-ir",
  label: "Interim IR",
  gloss: "no loss on average",
  meaning: "When all are truthful, no type of any agent expects to end below the value of her endowment.",
  heading: "interim",
  holdsFor: "own type",
  screenedBy: exPostIr,
  describe: ({ agent, evidence }, amount) =>
    evidence?.policy
      ? `Over all her types, ${agent} gains ${amount} on average by staying out at some of them.`
      : `At one of her types, truthful play leaves ${agent} worse off by ${amount} on average.`,
  verdict,
};

/** Only an agent who loses in some outcome can lose on average. */
async function verdict(analysis: Analysis): Promise<ClaimResult> {
  const { plan } = analysis;
  const { markets, breaches } = await studyOutcomes(analysis);
  const { worst, losers = [] } = breaches[exPostIr.name] ?? {};
  const groups = plan.groups(interimIr);
  const leadsIn = (agents: number[]) =>
    worst && agents.includes(worst.evidence.team?.agent ?? -1) ? [worst] : [];
  const losing = groups.filter(({ agents }) => agents.some((agent) => losers.includes(agent)));
  const subjects = losing.map((group) => ({ group, leads: leadsIn(group.agents) }));
  const found = await examineTypes(analysis, interimIr, subjects);
  if (found.violation) return { ...found.violation, byType: undefined };
  if (plan.exact) {
    const summary = `No type of any agent loses on average when all are truthful, over ${countOf(markets, "profile")} and every coin.`;
    return { verdict: "proved", summary };
  }
  const gain = {
    most: upperEnd(found.regrets),
    of: "the loss of the types that seemed to lose by truthful play",
  };
  const unseen = {
    markets,
    finding: "no outcome of truthful play leaves an agent below her endowment",
    event: "that happens",
  };
  return boundedVerdict(analysis, {
    gain: subjects.length > 0 ? gain : undefined,
    unseen: subjects.length < groups.length ? unseen : undefined,
    suspicious: found.suspicious,
  });
}
