import { EVERY_COIN } from "../../play/coins.ts";
import type { World } from "../../play/worlds.ts";
import type { Candidate, Evidence } from "../../results/evidence.ts";
import { walk } from "../../search/decision-problem.ts";
import { budgetBreach, lossOf, type OutcomeClaim } from "../breaches.ts";
import { forEachWorld, plainTypes, type Shard } from "../simulation/markets.ts";
import type { Simulator } from "../simulation/simulator.ts";

export interface OutcomeTally {
  /** The worst breach of each claim. */
  worst: Partial<Record<OutcomeClaim, Candidate>>;
  /** The agents whom some outcome left below their endowment. */
  losers: number[];
}

/** Checks each outcome of truthful play against the claims about single outcomes. */
export function outcomes(simulator: Simulator, input: Shard & { claims: OutcomeClaim[] }): OutcomeTally {
  return checkOutcomes(simulator, (visit) => forEachWorld(simulator, input, visit), input.claims);
}

export function checkOutcomes(
  simulator: Simulator,
  overWorlds: (visit: (world: World) => void) => void,
  claims: readonly OutcomeClaim[],
): OutcomeTally {
  const { game, prepared } = simulator;
  const worst: OutcomeTally["worst"] = {};
  const losers = new Set<number>();

  function note(claim: OutcomeClaim, gain: number | undefined, world: World, agent?: number) {
    if (gain === undefined || gain <= (worst[claim]?.gain ?? -1)) return;
    const tosses = world.coins === EVERY_COIN ? game.branches.path() : world.coins;
    const evidence: Evidence = { claim, types: plainTypes(world.profile), tosses };
    worst[claim] = { gain, evidence: agent === undefined ? evidence : { ...evidence, team: { agent } } };
  }

  overWorlds((world) => {
    const negligible = prepared.negligibleAt(world.profile);
    game.setTypes(world.profile);
    walk(game, world.coins, simulator.limits, () => {
      for (const claim of claims) {
        if (claim !== "ex-post-ir") {
          note(claim, budgetBreach(game, claim, negligible), world);
          continue;
        }
        for (let agent = 0; agent < game.players.length; agent++) {
          const loss = lossOf(game, agent);
          if (loss <= negligible) continue;
          losers.add(agent);
          note(claim, loss, world, agent);
        }
      }
    });
  });
  return { worst, losers: [...losers] };
}

export function mergeOutcomes(first: OutcomeTally, second: OutcomeTally): OutcomeTally {
  const worst = { ...first.worst };
  for (const candidate of Object.values(second.worst)) {
    const claim = candidate.evidence.claim as OutcomeClaim;
    if (candidate.gain > (worst[claim]?.gain ?? -1)) worst[claim] = candidate;
  }
  return { worst, losers: [...new Set([...first.losers, ...second.losers])] };
}
