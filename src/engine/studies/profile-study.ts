import { average, standardError } from "../../numerics/statistics/moments.ts";
import { type Candidate, strongest } from "../regret/candidate.ts";
import type { DeviatorGroup } from "../simulation/deviators.ts";
import type { Shard } from "../simulation/markets.ts";
import { mergeProfiles, noProfiles, type ProfileTally } from "../tallies/profile-tally.ts";
import { runAll } from "../tasks/executor.ts";
import type { Analysis, ClaimDefinition } from "./analysis.ts";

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

/** The standard error aimed at, as a share of a mean regret. */
const PRECISION = 0.012;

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
    const inputs = shards.map((shard) => ({ ...shard, claim: claim.name, groups, depth: plan.depth }));
    for (const [i, tallies] of (await runAll(analysis.executor, "profiles", inputs)).entries()) {
      analysis.noteGains(
        tallies.flatMap(({ regret, variants }) => [regret, ...variants.map(({ gain }) => gain)]),
      );
      study.tallies = study.tallies.map((tally, group) => mergeProfiles(tally, tallies[group]));
      if (shards[i].source.kind === "edges") continue;
      study.markets = shards[i].to;
      const found = tallies.flatMap(({ candidates }) => candidates);
      [study.typical] = strongest(study.typical ? [study.typical, ...found] : found, 1);
      const regrets = study.tallies.map(({ regret, hindsight }) => ({ regret, hindsight }));
      study.history.push({ markets: study.markets, regrets });
    }
  };
  const upTo = (to: number) => analysis.shards({ from: study.markets, to }, cost, plan.everyCoin, true);

  if (groups.length === 0) return study;
  const { first, full } = plan.searchedMarkets(cost);
  await absorb([...upTo(first), ...analysis.edgeShards(first, cost, plan.everyCoin)]);
  if (plan.fixed || plan.exact) return study;
  const found = plan.everyCoin && study.tallies.some(({ regret }) => regret.sum > 0);
  const affordable = plan.marketsForAccuracy(cost);
  const needed = found ? marketsNeeded(study) : 0;
  // A regret so rare that precision is far out of reach is not worth the attempt.
  await absorb(upTo(!found ? full : needed > 10 * affordable ? first : Math.min(needed, affordable)));
  return study;
}

/** For every regret that is not dwarfed by another to reach `PRECISION`. */
function marketsNeeded({ tallies, markets }: ProfileStudy): number {
  const regrets = tallies.map(({ regret }) => regret);
  const largest = Math.max(...regrets.map(average));
  const errors = regrets
    .filter((regret) => average(regret) >= largest / 20)
    .map((regret) => standardError(regret) / average(regret));
  return Math.ceil(markets * (Math.max(...errors) / PRECISION) ** 2);
}
