import { EVERY_COIN } from "../../play/coins.ts";
import type { Bench } from "../bench.ts";
import { budgetBreach, lossOf, type OutcomeClaim } from "../breaches.ts";
import type { Evidence, Suspect } from "../evidence.ts";
import { walk } from "../search/situation.ts";
import { forEachWorld, plainTypes, type Shard } from "../source.ts";
import type { World } from "../worlds.ts";

export interface OutcomeTally {
  /** The worst breach of each claim. */
  worst: Partial<Record<OutcomeClaim, Suspect>>;
  /** The agents whom some outcome left below their endowment. */
  losers: number[];
}

/** Checks each outcome of truthful play against the claims about single outcomes. */
export function outcomes(bench: Bench, input: Shard & { claims: OutcomeClaim[] }): OutcomeTally {
  return checkOutcomes(bench, (visit) => forEachWorld(bench, input, visit), input.claims);
}

export function checkOutcomes(
  bench: Bench,
  overWorlds: (visit: (world: World) => void) => void,
  claims: readonly OutcomeClaim[],
): OutcomeTally {
  const { table, setup } = bench;
  const worst: OutcomeTally["worst"] = {};
  const losers = new Set<number>();

  function note(claim: OutcomeClaim, gain: number | undefined, world: World, agent?: number) {
    if (gain === undefined || gain <= (worst[claim]?.gain ?? -1)) return;
    const tosses = world.coins === EVERY_COIN ? table.branches.path() : world.coins;
    const evidence: Evidence = { claim, types: plainTypes(world.profile), tosses };
    worst[claim] = { gain, evidence: agent === undefined ? evidence : { ...evidence, team: { agent } } };
  }

  overWorlds((world) => {
    const negligible = setup.negligibleAt(world.profile);
    table.seat(world.profile);
    walk(table, world.coins, bench.limits, () => {
      for (const claim of claims) {
        if (claim !== "ex-post-ir") {
          note(claim, budgetBreach(table, claim, negligible), world);
          continue;
        }
        for (let agent = 0; agent < table.players.length; agent++) {
          const loss = lossOf(table, agent);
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
  for (const suspect of Object.values(second.worst)) {
    const claim = suspect.evidence.claim as OutcomeClaim;
    if (suspect.gain > (worst[claim]?.gain ?? -1)) worst[claim] = suspect;
  }
  return { worst, losers: [...new Set([...first.losers, ...second.losers])] };
}
