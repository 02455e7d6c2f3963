import { EVERY_COIN } from "../../play/coins.ts";
import type { Profile } from "../../play/game.ts";
import type { ByClaim, Claim } from "../../play/mechanism.ts";
import { type World, worldOf } from "../../play/worlds.ts";
import type { Candidate } from "../regret/candidate.ts";
import type { Property } from "../simulation/property.ts";
import type { Simulator } from "../simulation/simulator.ts";
import type { Watcher } from "../simulation/watcher.ts";

/** For each claim that some outcome broke: the worst breach, and the agents who suffered one. */
export type OutcomeTally = ByClaim<{ worst: Candidate; losers: number[] }>;

/** Checks each outcome of truthful play against the claims about single outcomes. */
export class OutcomeWatcher implements Watcher {
  private readonly simulator: Simulator;
  private readonly checks: Check[];
  private world = worldOf([], 0.5, 0.5);

  constructor(simulator: Simulator, claims: readonly Claim[]) {
    this.simulator = simulator;
    this.checks = claims.map((claim) => {
      const check: Check = {
        claim,
        property: simulator.property(claim),
        found: (gain, agent) => this.note(check, gain, agent),
        worst: undefined,
        losers: new Set(),
      };
      return check;
    });
  }

  begin(world: World): void {
    this.world = world;
  }

  afterRun(): void {
    const { checks } = this;
    for (let i = 0; i < checks.length; i++)
      checks[i].property.breaches?.(this.simulator.game, checks[i].found);
  }

  end(): void {}

  total(): OutcomeTally {
    return Object.fromEntries(
      this.checks.flatMap(({ claim, worst, losers }) =>
        worst ? [[claim, { worst, losers: [...losers] }]] : [],
      ),
    );
  }

  private note(check: Check, gain: number, agent: number | undefined): void {
    const { simulator, world } = this;
    const { claim } = check;
    if (!breachCounts(simulator, claim, gain, world.profile)) return;
    if (agent !== undefined) check.losers.add(agent);
    if (gain <= (check.worst?.gain ?? -1)) return;
    const tosses = world.coins === EVERY_COIN ? simulator.game.branches.path() : world.coins;
    const tilted = world.tossing === "unweighted" || undefined;
    const team = agent === undefined ? undefined : { agent };
    const rarePaths = tilted && simulator.rarePaths;
    check.worst = { gain, evidence: { claim, types: [...world.profile], tosses, team, tilted, rarePaths } };
  }
}

interface Check {
  claim: Claim;
  property: Property;
  found(gain: number, agent?: number): void;
  worst: Candidate | undefined;
  losers: Set<number>;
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
