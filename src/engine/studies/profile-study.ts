import { average } from "../../numerics/statistics/moments.ts";
import { areDrawn } from "../simulation/deviators.ts";
import { noProfiles, type ProfileTally } from "../tallies/profile-tally.ts";
import { OutOfRuns } from "../tasks/run-budget.ts";
import type { Analysis, ClaimDefinition, ProfileStudy } from "./analysis.ts";
import { DEFAULT_MARKETS } from "./plan.ts";
import { effortForPrecision, isNonzero, nextSampleSize } from "./precision.ts";
import { ProfileSampler } from "./profile-sampler.ts";
import { profileRange, profileRegret, regretInterval, upperEnd } from "./regrets.ts";
import { marketsToCompare } from "./sparse-search.ts";

/** Times the markets that the budget allows. */
const MOST_FOR_A_BOUND = 6;
/** Of counting one more draw of a profile that recurs. */
const DRAW_COST = 1000;
const MOST_USUAL_MARKETS = 5 * DEFAULT_MARKETS;

/** Searches profile by profile. Unless the user fixed the sample, it then goes on for as long as that helps. */
export function studyProfiles(analysis: Analysis, claim: ClaimDefinition): Promise<ProfileStudy> {
  return analysis.once(claim.name, () => searchProfiles(analysis, claim));
}

async function searchProfiles(analysis: Analysis, claim: ClaimDefinition): Promise<ProfileStudy> {
  const { plan } = analysis;
  const groups = plan.groups(claim);
  const recurring = plan.recurringDepth(claim, groups);
  const study: ProfileStudy = {
    claim,
    groups,
    tallies: groups.map(noProfiles),
    markets: 0,
    depth: recurring ?? plan.depth,
    finePoints: recurring || (plan.exact && !areDrawn(claim, groups)) ? plan.finePoints(groups) : 0,
    recurs: recurring !== undefined,
    history: [],
  };
  try {
    await extend(analysis, study);
  } catch (error) {
    // A sample stands at any size, and an enumeration only whole.
    if (!(error instanceof OutOfRuns) || plan.exact || study.markets === 0) throw error;
  }
  analysis.profileStudies.push(study);
  return study;
}

async function extend(analysis: Analysis, study: ProfileStudy): Promise<void> {
  const { plan } = analysis;
  const { groups } = study;
  if (groups.length === 0) return;
  const sampler = new ProfileSampler(analysis, study);
  if (study.recurs) {
    await sampler.upTo(plan.markets);
    await narrow(analysis, study, sampler, DRAW_COST);
    return;
  }
  const { first, full } = plan.searchedMarkets(sampler.cost);
  const compared = marketsToCompare(plan, study, first);
  await sampler.upTo(compared ?? first, analysis.edgesFor(first));
  if (compared) {
    await sampler.trySparse();
    await sampler.upTo(first);
  }
  if (plan.exact) return;
  const found = () =>
    study.tallies.some(({ regret, candidates }) => isNonzero(regret) && candidates.length > 0);
  if (!found()) await sampler.upTo(full);
  // Where tosses leave noise, more markets may yet bring the bound within epsilon.
  const allowed = plan.epsilon * plan.pilot.scale + plan.tolerance;
  const isLoose = (tally: ProfileTally, i: number) =>
    tally.hits > 0 && upperEnd([profileRegret(analysis, groups[i], tally)]) > allowed;
  const hasHope = ({ hindsight }: ProfileTally) => average(hindsight) < 0.8 * allowed;
  const limit = Math.min(plan.markets, MOST_FOR_A_BOUND * full);
  while (
    !found() &&
    study.markets < limit &&
    study.tallies.some(isLoose) &&
    study.tallies.every(hasHope) &&
    analysis.largest.plain <= 2 * plan.pilot.scale
  )
    await sampler.upTo(Math.min(limit, Math.ceil(1.5 * study.markets)));
  await narrow(analysis, study, sampler);
}

/** Goes on sampling until the mean regrets are known well enough. */
async function narrow(
  analysis: Analysis,
  study: ProfileStudy,
  sampler: ProfileSampler,
  cost = sampler.cost,
): Promise<void> {
  const { plan } = analysis;
  const { claim, groups } = study;
  // A mean over the rivals' plays that happened to be drawn is not worth narrowing.
  if (plan.fixed || claim.dominance) return;
  const estimates = () =>
    study.tallies.map(({ regret }, i) => ({
      gains: regret,
      interval: regretInterval(plan, regret, profileRange(analysis, groups[i])),
    }));
  const most = Math.min(
    plan.scenario.precision ? Infinity : MOST_USUAL_MARKETS,
    effortForPrecision(plan) / cost,
  );
  for (;;) {
    const wanted = nextSampleSize(plan, study.markets, estimates(), most);
    if (wanted === study.markets) return;
    await sampler.upTo(wanted);
  }
}
