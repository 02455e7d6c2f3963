import { EACH_AGENT } from "../engine/simulation/deviators.ts";
import type { Analysis, ClaimDefinition } from "../engine/studies/analysis.ts";
import { boundedVerdict } from "../engine/studies/bounded-verdict.ts";
import { describeOwnType, examineTypes, PICKED } from "../engine/studies/own-type-verdict.ts";
import { studyProfiles } from "../engine/studies/profile-study.ts";
import { exactPass, uncertaintyOf, untriedVerdict } from "../engine/studies/profile-verdict.ts";
import { byAgent, profileRegret } from "../engine/studies/regrets.ts";
import type { ClaimResult } from "../results/format.ts";
import { dsic } from "./dsic.ts";
export const bic: ClaimDefinition<"bic"> = {
  name: "bic",
  label: "BIC",
  gloss: "truthful on average",
  meaning:
    "No type of any agent gains by deviating, on average over the types of her rivals, who are truthful.",
  scope: () => "This covers each agent alone, on average against truthful rivals.",
  holdsFor: "own type",
  deviators: EACH_AGENT,
  screenedBy: dsic,
  describe: (witness, amount, market) => describeOwnType(witness, `gains ${amount} on average`, market),
  verdict,
};

/** A deviation that gains on average must gain at some profile, so only agents who did are looked at again. */
async function verdict(analysis: Analysis): Promise<ClaimResult> {
  const { plan } = analysis;
  const profiles = await studyProfiles(analysis, dsic);
  const { groups, tallies } = profiles;
  const open = [...groups.keys()].filter((i) => tallies[i].hits > 0);
  const subjects = open.map((i) => ({ group: groups[i], leads: tallies[i].candidates }));
  const found = await examineTypes(analysis, bic, subjects);
  const regrets = tallies.map(
    (tally, i) => found.regrets[open.indexOf(i)] ?? profileRegret(analysis, groups[i], tally),
  );
  const agents = byAgent(plan, groups, regrets);
  if (found.violation) return found.noted({ ...found.violation, agents });
  const untried = untriedVerdict(analysis, profiles);
  if (untried) return { ...untried, agents };
  const searches = tallies.map((tally, i) => found.tallies[open.indexOf(i)] ?? tally);
  if (plan.exact) return { ...exactPass(plan, searches), agents };
  const uncertainty = uncertaintyOf(plan, profiles, found.regrets, PICKED);
  return found.noted(boundedVerdict(analysis, { ...uncertainty, suspicious: found.suspicious }, agents));
}
