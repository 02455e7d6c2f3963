// A short pilot run, from which the plan is made. It measures effort, never time.
import { welfareBound } from "../../allocation/optimum.ts";
import { effortSpent, SECOND } from "../../market/effort.ts";
import { seedFor } from "../../market/random.ts";
import type { Role } from "../../market/spec.ts";
import type { Claim } from "../../play/claims.ts";
import { EVERY_COIN } from "../../play/coins.ts";
import type { Posting } from "../../play/mechanism.ts";
import type { Bench } from "../bench.ts";
import type { DepthName } from "../search/depth.ts";
import { walk } from "../search/situation.ts";
import { unitsFor } from "../units.ts";
import { sampledWorld } from "../worlds.ts";
import { profiles } from "./profiles.ts";

/** The effort of searching one profile for one team, by claim and by the deviator's role. */
export type SearchCosts = Partial<Record<Claim, Partial<Record<Role, number>>>>;

export interface Survey {
  mechanism: { name: string; declares: Claim[]; ratio?: number };
  posting: Posting;
  search: boolean;
  strategies: string[];
  scale: number;
  negligible: number;
  /** No welfare is above this, if the priors are bounded. */
  mostWelfare: number;
  bounded: boolean;
  /** How many types each agent has. Absent unless every prior is finite. */
  sizes?: number[];
  /** The most outcomes of the coins seen at one profile. Absent where they were too many to count. */
  leaves?: number;
  /** `run` includes drawing its market. */
  costs: { run: number; optimum: number; search: SearchCosts };
  /** The costs of trying every answer under every coin. Absent where that is out of reach. */
  exactCosts?: SearchCosts;
}

/** Sampled searches integrate the coins when they have at most this many outcomes. */
export const FEW_LEAVES = 64;
export const MOST_PROFILES = 2_000_000;

const PILOT = seedFor("pilot");

export function survey(bench: Bench, input: { claims: Claim[]; tryExact: boolean }): Survey {
  const { setup, market, table } = bench;
  const { parts } = setup;
  for (const { index } of market.agents) setup.baseline(index);
  const sizes = market.agents.map(({ prior }) => prior.size);
  const mayBeExact = input.tryExact && sizes.reduce((product, size) => product * size, 1) <= MOST_PROFILES;
  const pilot = (position: number) => sampledWorld(market, PILOT, position, false);

  const run = meanEffort(SECOND / 20, (position) => {
    const { profile, coins } = pilot(position);
    table.seat(profile);
    table.run(coins);
  });
  const optimum = meanEffort(SECOND / 20, (position) =>
    welfareBound(pilot(position).profile, market.items, market.tolerance),
  );
  const leaves = countLeaves(bench, mayBeExact ? bench.limits.leaves : FEW_LEAVES);
  const exactCosts =
    mayBeExact && leaves !== undefined
      ? bench.within(8 * SECOND, () => searchCosts(bench, input.claims, "complete", true))
      : undefined;
  const everyCoin = leaves !== undefined && leaves <= FEW_LEAVES;
  const search =
    bench.within(Number.POSITIVE_INFINITY, () => searchCosts(bench, input.claims, "quick", everyCoin)) ??
    searchCosts(bench, input.claims, "quick", false);
  const ceilings = market.agents.map(({ prior }) => prior.ceiling).sort((a, b) => b - a);
  return {
    mechanism: { name: parts.mechanism.name, declares: setup.declares, ratio: setup.ratio },
    posting: setup.posting,
    search: parts.search,
    strategies: [...new Set(parts.strategies.map(({ strategy }) => strategy.name))],
    scale: market.scale,
    negligible: setup.negligible,
    mostWelfare: ceilings.slice(0, market.items.length).reduce((sum, ceiling) => sum + ceiling, 0),
    bounded: setup.bounded,
    sizes: sizes.every(Number.isFinite) ? sizes : undefined,
    leaves,
    costs: { run, optimum, search },
    exactCosts,
  };
}

function meanEffort(allowance: number, work: (position: number) => unknown, most = 32): number {
  const start = effortSpent();
  let count = 0;
  do work(count++);
  while (count < most && effortSpent() - start < allowance);
  return Math.ceil((effortSpent() - start) / count);
}

function countLeaves(bench: Bench, most: number): number | undefined {
  let largest = 0;
  return bench.within(2 * SECOND, () => {
    meanEffort(SECOND / 10, (position) => {
      let leaves = 0;
      bench.table.seat(sampledWorld(bench.market, PILOT, position, true).profile);
      walk(bench.table, EVERY_COIN, { ...bench.limits, leaves: most }, () => leaves++);
      largest = Math.max(largest, leaves);
    });
    return largest;
  });
}

function searchCosts(bench: Bench, claims: Claim[], depth: DepthName, everyCoin: boolean): SearchCosts {
  const { spec } = bench.setup;
  const source = { kind: "sampled", seed: PILOT, everyCoin, pilot: depth === "complete" } as const;
  const costs: SearchCosts = {};
  for (const claim of claims) {
    const byRole: Partial<Record<Role, number>> = {};
    for (const unit of unitsFor(spec, claim, "role")) {
      const one = (from: number) =>
        profiles(bench, { claim, units: [unit], depth, source, from, to: from + 1 });
      const cost = meanEffort(SECOND / 8, one, Math.min(24, 4 + 2 * unit.agents.length));
      for (const agent of unit.agents) byRole[spec.agents[agent].role] = cost;
    }
    costs[claim] = byRole;
  }
  return costs;
}
