import { type Candidate, strongest } from "../regret/candidate.ts";
import type { DeviatorGroup } from "../simulation/deviators.ts";
import type { Shard } from "../simulation/markets.ts";
import { mergeProfiles, noProfiles, type ProfileTally } from "../tallies/profile-tally.ts";
import type { Analysis, ClaimDefinition } from "./analysis.ts";
import { DEFAULT_MARKETS } from "./plan.ts";
import { effortForPrecision, isNonzero, nextSampleSize } from "./precision.ts";
import { profileRange, regretInterval } from "./regrets.ts";

export interface ProfileStudy {
  claim: ClaimDefinition;
  groups: DeviatorGroup[];
  /** One for each group. */
  tallies: ProfileTally[];
  markets: number;
  /** The best candidate outside the edge cases. It makes a more persuasive witness than a freak profile. */
  typical?: Candidate;
  /** Each group's regret after each shard. */
  history: { markets: number; regrets: Pick<ProfileTally, "regret" | "hindsight">[] }[];
}

const MOST_USUAL_MARKETS = 5 * DEFAULT_MARKETS;

/** Searches profile by profile. Unless the user fixed the sample, it then goes on for as long as that helps. */
export function studyProfiles(analysis: Analysis, claim: ClaimDefinition): Promise<ProfileStudy> {
  return analysis.once(claim.name, () => searchProfiles(analysis, claim));
}

async function searchProfiles(analysis: Analysis, claim: ClaimDefinition): Promise<ProfileStudy> {
  const { plan } = analysis;
  const groups = plan.groups(claim);
  const cost = plan.searchCost(claim, groups);
  const study: ProfileStudy = { claim, groups, tallies: groups.map(noProfiles), markets: 0, history: [] };

  const absorb = async (shards: Shard[]) => {
    const inputs = shards.map((shard) => ({
      ...shard,
      claim: claim.name,
      groups,
      depth: plan.depth,
      coins: plan.pilot.coins,
    }));
    for (const [i, tallies] of (await analysis.run("profiles", inputs)).entries()) {
      study.tallies = study.tallies.map((tally, group) => mergeProfiles(tally, tallies[group]));
      if (shards[i].source.kind === "edges") continue;
      study.markets = shards[i].to;
      const found = tallies.flatMap(({ candidates }) => candidates);
      [study.typical] = strongest(study.typical ? [study.typical, ...found] : found, 1);
      const regrets = study.tallies.map(({ regret, hindsight }) => ({ regret, hindsight }));
      study.history.push({ markets: study.markets, regrets });
    }
  };
  const upTo = (to: number) => analysis.shards({ from: study.markets, to }, cost, plan.searchCoins, true);

  if (groups.length === 0) return study;
  const { first, full } = plan.searchedMarkets(cost);
  await absorb([...upTo(first), ...analysis.edgeShards(first, cost, plan.searchCoins)]);
  if (plan.fixed || plan.exact) return study;
  const estimates = () =>
    study.tallies.map(({ regret }, i) => ({
      gains: regret,
      interval: regretInterval(plan, regret, profileRange(analysis, groups[i])),
    }));
  if (!study.tallies.some(({ regret }) => isNonzero(regret))) await absorb(upTo(full));
  const most = Math.min(
    plan.scenario.precision ? Infinity : MOST_USUAL_MARKETS,
    effortForPrecision(plan) / cost,
  );
  for (;;) {
    const wanted = nextSampleSize(plan, study.markets, estimates(), most);
    if (wanted === study.markets) return study;
    await absorb(upTo(wanted));
  }
}
