import { EVERY_COIN } from "../../play/coins.ts";
import type { Profile } from "../../play/game.ts";
import type { ByClaim, Claim } from "../../play/mechanism.ts";
import type { World } from "../../play/worlds.ts";
import { walk } from "../../search/decision-problem.ts";
import type { Candidate } from "../regret/candidate.ts";
import { forEachWorld, type Shard } from "../simulation/markets.ts";
import type { Simulator } from "../simulation/simulator.ts";

/** For each claim that some outcome broke: the worst breach, and the agents who suffered one. */
export type OutcomeTally = ByClaim<{ worst: Candidate; losers: number[] }>;

/** Checks each outcome of truthful play against the claims about single outcomes. */
export function outcomes(simulator: Simulator, input: Shard & { claims: Claim[] }): OutcomeTally {
  return checkOutcomes(simulator, (visit) => forEachWorld(simulator, input, visit), input.claims);
}

export function checkOutcomes(
  simulator: Simulator,
  overWorlds: (visit: (world: World) => void) => void,
  claims: readonly Claim[],
): OutcomeTally {
  const { game } = simulator;
  const found = claims.map(() => ({ worst: undefined as Candidate | undefined, losers: new Set<number>() }));
  overWorlds((world) => {
    const checks = claims.map((claim, i) => (gain: number, agent?: number) => {
      if (!breachCounts(simulator, claim, gain, world.profile)) return;
      if (agent !== undefined) found[i].losers.add(agent);
      if (gain <= (found[i].worst?.gain ?? -1)) return;
      const tosses = world.coins === EVERY_COIN ? game.branches.path() : world.coins;
      const tilted = world.tossing === "unweighted" || undefined;
      const team = agent === undefined ? undefined : { agent };
      found[i].worst = {
        gain,
        evidence: {
          claim,
          types: [...world.profile],
          tosses,
          team,
          tilted,
          rarePaths: tilted && simulator.rarePaths,
        },
      };
    });
    game.setTypes(world.profile);
    walk(game, world, simulator.limits, () => {
      for (let i = 0; i < claims.length; i++) simulator.property(claims[i]).breaches?.(game, checks[i]);
    });
  });
  return Object.fromEntries(
    found.flatMap(({ worst, losers }, i) => (worst ? [[claims[i], { worst, losers: [...losers] }]] : [])),
  );
}

/** For a breach in the last run. One that does not count is noted as forgiven. */
export function breachCounts(simulator: Simulator, claim: Claim, size: number, profile: Profile): boolean {
  const { allowance } = simulator.prepared;
  const paid = simulator.game.ledger.largestPayment();
  const rounding = Math.max(allowance.roundingAt(profile), allowance.roundingBeside(paid));
  if (size === 0 || size > allowance.given + rounding) return true;
  if (size > allowance.noise(rounding)) simulator.forgive(claim, size);
  return false;
}

export function mergeOutcomes(first: OutcomeTally, second: OutcomeTally): OutcomeTally {
  const merged = { ...first };
  for (const { worst, losers } of Object.values(second)) {
    const earlier = first[worst.evidence.claim] ?? { worst, losers };
    merged[worst.evidence.claim] = {
      worst: worst.gain > earlier.worst.gain ? worst : earlier.worst,
      losers: [...new Set([...earlier.losers, ...losers])],
    };
  }
  return merged;
}
