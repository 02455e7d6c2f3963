import { average } from "../../numerics/statistics/moments.ts";
import { strongest } from "../regret/candidate.ts";
import type { Shard } from "../simulation/markets.ts";
import { mergeProfiles, noProfiles, type ProfileTally } from "../tallies/profile-tally.ts";
import { OutOfRuns } from "../tasks/run-budget.ts";
import type { Analysis, ClaimDefinition, ProfileStudy } from "./analysis.ts";
import { DEFAULT_MARKETS } from "./plan.ts";
import { effortForPrecision, isNonzero, nextSampleSize } from "./precision.ts";
import { profileRange, profileRegret, regretInterval, upperEnd } from "./regrets.ts";
import { shardsToCompare, sparseSearchFor } from "./sparse-search.ts";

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
  const cost = plan.searchCost(claim, groups);
  const recurring = plan.recurringDepth(claim, groups);
  const study: ProfileStudy = {
    claim,
    groups,
    tallies: groups.map(noProfiles),
    markets: 0,
    depth: recurring ?? plan.depth,
    recurs: recurring !== undefined,
    history: [],
  };
  try {
    await extend(analysis, study, cost);
  } catch (error) {
    // A sample stands at any size, and an enumeration only whole.
    if (!(error instanceof OutOfRuns) || plan.exact || study.markets === 0) throw error;
  }
  analysis.profileStudies.push(study);
  return study;
}

async function extend(analysis: Analysis, study: ProfileStudy, cost: number): Promise<void> {
  const { plan } = analysis;
  const { claim, groups } = study;
  const rounds = claim.dominance && plan.exact ? plan.rounds(cost) : undefined;

  const search = (shards: Shard[], sparse = study.sparse) =>
    analysis.run(
      "profiles",
      shards.map((shard) => ({
        ...shard,
        claim: claim.name,
        groups,
        depth: rounds ? "quick" : sparse ? "sparse" : study.depth,
        outdone: sparse?.outdone,
        finePoints: study.recurs ? plan.finePoints(groups) : undefined,
        rounds,
        coins: plan.pilot.coins,
      })),
    );
  const absorb = async (shards: Shard[]): Promise<void> => {
    // One by one, so that all is not lost with the shard in which the runs end.
    if (plan.options.runs && shards.length > 1) {
      for (const shard of shards) await absorb([shard]);
      return;
    }
    for (const [i, tallies] of (await search(shards)).entries()) {
      study.tallies = study.tallies.map((tally, group) => mergeProfiles(tally, tallies[group]));
      const { source, to } = shards[i];
      if (source.kind === "edges") continue;
      const found = tallies.flatMap(({ candidates }) => candidates);
      [study.typical] = strongest(study.typical ? [study.typical, ...found] : found, 1);
      // Its markets are not all counted until its last profile is.
      if (source.drawn && to < (plan.pilot.profiles ?? 0)) continue;
      study.markets = source.drawn?.to ?? to;
      const regrets = study.tallies.map(({ regret, hindsight }) => ({ regret, hindsight }));
      study.history.push({ markets: study.markets, regrets });
    }
  };
  const upTo = (to: number) =>
    study.recurs
      ? analysis.recurringShards({ from: study.markets, to }, cost * (study.depth === "quick" ? 1 : 4))
      : analysis.shards({ from: study.markets, to }, cost * (rounds ?? 1), plan.searchCoins, true);

  if (groups.length === 0) return;
  if (study.recurs) {
    await absorb(upTo(plan.markets));
    await narrow(analysis, study, DRAW_COST, (to) => absorb(upTo(to)));
    return;
  }
  const { first, full } = plan.searchedMarkets(cost);
  const shards = upTo(first);
  const edges = analysis.edgeShards(analysis.edgesFor(first), cost, plan.searchCoins);
  const compared = shardsToCompare(plan, study, shards);
  if (compared.length > 0) {
    await absorb([...compared, ...edges]);
    study.sparse = await sparseSearchFor(plan, study, (sparse) => search(compared, sparse));
    await absorb(shards.slice(compared.length));
  } else await absorb([...shards, ...edges]);
  if (plan.exact) return;
  const found = () =>
    study.tallies.some(({ regret, candidates }) => isNonzero(regret) && candidates.length > 0);
  if (!found()) await absorb(upTo(full));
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
    await absorb(upTo(Math.min(limit, Math.ceil(1.5 * study.markets))));
  await narrow(analysis, study, cost, (to) => absorb(upTo(to)));
}

/** Goes on sampling until the mean regrets are known well enough. */
async function narrow(
  analysis: Analysis,
  study: ProfileStudy,
  cost: number,
  sampleUpTo: (markets: number) => Promise<void>,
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
    await sampleUpTo(wanted);
  }
}
