// A short pilot run, from which the plan is made. It measures effort, never time.

import { sumSimple } from "simple-statistics";
import { optimumAt } from "../../allocation/welfare/market-optimum.ts";
import { effortSpent, SECOND } from "../../common/effort.ts";
import type { Estimates } from "../../market/estimates.ts";
import type { Market } from "../../market/market.ts";
import type { Role } from "../../market/spec.ts";
import { seedFor } from "../../numerics/random.ts";
import type { LargestAmounts } from "../../play/largest-amounts.ts";
import type { Claim, Posting } from "../../play/mechanism.ts";
import type { RarePath } from "../../play/rare-paths.ts";
import { chargedFor } from "../../play/run-limit.ts";
import { countProfiles, sampledWorld } from "../../play/worlds.ts";
import { walk } from "../../search/decision-problem.ts";
import type { DepthName } from "../../search/depth.ts";
import { EACH_AGENT } from "../simulation/deviators.ts";
import type { Source } from "../simulation/markets.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { planCoins, type SearchCosts, type SearchTrial, USUAL_COINS } from "./coin-plan.ts";
import { mergeProfiles, noProfiles } from "./profile-tally.ts";
import { type CoinPlan, type ProfileInput, profiles } from "./profiles.ts";
import { ALL_SEEN, findRarePaths } from "./rare-payments.ts";

export interface Pilot {
  mechanism: { name: string; description?: string; declares: Claim[]; ratio?: number };
  posting: Posting;
  estimates: Estimates;
  search: boolean;
  strategies: string[];
  scale: number;
  /** The rounding among the least amounts of the market. */
  rounding: number;
  leastAmount: number;
  /** No welfare is above this, if the priors are bounded. */
  mostWelfare: number;
  bounded: boolean;
  /** How many types each agent has. Absent unless every prior is finite. */
  sizes?: number[];
  /** How many profiles there are to list, where that can be done. */
  profiles?: number;
  correlated: boolean;
  /** The most outcomes of the coins seen at one profile. Absent where they were too many to count. */
  leaves?: number;
  /** Where the coins are not integrated: how they are tossed. */
  coins: CoinPlan;
  rarePaths: RarePath[];
  /** The most numbers in any type, and components in any prior. */
  mostNumbers: number;
  mostComponents: number;
  largest: LargestAmounts;
  /** Whether its runs go in batches, whether as arrays, and whether a search has followed a gradient. */
  batches: boolean;
  clearsArrays: boolean;
  smooth: boolean;
  /** `run` includes drawing its market. `leastRun` is the cheapest that a search makes one for. */
  costs: { run: number; leastRun: number; optimum: number; search: SearchCosts };
  /** The costs of trying every answer under every coin. Absent where that is out of reach. */
  exactCosts?: SearchCosts;
}

/** Sampled searches integrate the coins when they have at most this many outcomes. */
export const FEW_LEAVES = 64;
export const MOST_PROFILES = 2_000_000;

/** The scan for rare payments has its full length from this many markets. */
const FULL_SCAN = 20_000;
const RARE_EFFORT = 1.5 * SECOND;

/** For every pair of agents at every profile. It is well under what `auto` enumerates. */
const SURELY_ENUMERATED = 10 * SECOND;

const PILOT = seedFor("pilot");

export function pilot(
  simulator: Simulator,
  input: { claims: Claim[]; tryExact: boolean; markets?: number; depth: DepthName },
): Pilot {
  const { prepared, market, game } = simulator;
  const { code } = prepared;
  for (const { index } of market.agents) prepared.baseline(index);
  const sizes = market.agents.map(({ prior }) => prior.size);
  const mayBeExact = input.tryExact && countProfiles(market) <= MOST_PROFILES;
  const drawn = (position: number) => sampledWorld(market, PILOT, position);

  const run = meanEffort(SECOND / 20, (position) => {
    const { profile, coins } = drawn(position);
    game.setTypes(profile);
    game.run(coins);
  });
  const optimum = meanEffort(SECOND / 20, (position) => optimumAt(market, drawn(position).profile));
  const leaves = countLeaves(simulator, mayBeExact ? simulator.limits.leaves : FEW_LEAVES);
  const scanned =
    (leaves ?? Infinity) > ALL_SEEN ? RARE_EFFORT * Math.min(1, (input.markets ?? Infinity) / FULL_SCAN) : 0;
  const rarePaths = findRarePaths(simulator, PILOT, scanned);
  simulator.follow(rarePaths);
  const tryOut = (depth: DepthName, coins?: CoinPlan) => {
    const source: Source = {
      kind: "sampled",
      seed: PILOT,
      coins: coins?.tossing ?? "every",
      pilot: depth === "complete",
    };
    return trySearches(simulator, input.claims, { depth, coins: coins ?? USUAL_COINS, source });
  };
  const exactCosts =
    mayBeExact && leaves !== undefined
      ? simulator.within(8 * SECOND, () => tryOut("complete").costs)
      : undefined;
  const integrated =
    leaves !== undefined && leaves <= FEW_LEAVES
      ? (ifSurelyEnumerated(market, exactCosts) ??
        simulator.within(Infinity, () => tryOut(input.depth).costs))
      : undefined;
  const { costs: search, ...coins } = planCoins(simulator, PILOT, integrated, (plan) =>
    tryOut(input.depth, plan),
  );
  const components = market.agents.map(({ prior }) => prior.components);
  const ceilings = market.agents.map(({ prior }) => prior.ceiling).sort((a, b) => b - a);
  return {
    mechanism: {
      name: code.mechanism.name,
      description: code.mechanism.description,
      declares: prepared.declares,
      ratio: prepared.ratio,
    },
    posting: prepared.posting,
    estimates: prepared.estimates,
    search: code.search,
    strategies: [...new Set(code.strategies.map(({ strategy }) => strategy.name))],
    scale: market.scale,
    rounding: prepared.allowance.least,
    leastAmount: market.leastAmount,
    mostWelfare: ceilings
      .slice(0, market.supply ? Infinity : market.items.length)
      .reduce((sum, ceiling) => sum + ceiling, 0),
    bounded: prepared.allowance.bounded,
    sizes: sizes.every(Number.isFinite) ? sizes : undefined,
    profiles: Number.isFinite(countProfiles(market)) ? countProfiles(market) : undefined,
    correlated: market.correlated,
    leaves,
    coins,
    rarePaths,
    mostNumbers: components.flat().reduce((most, { numbers }) => Math.max(most, numbers.length), 1),
    mostComponents: components.reduce((most, { length }) => Math.max(most, length), 1),
    largest: simulator.largest,
    batches: game.batching !== undefined,
    clearsArrays: game.batching?.arrays !== undefined,
    smooth: game.wasSmooth,
    costs: {
      run,
      leastRun: chargedFor(game.batching?.arrays?.cost ?? prepared.cost),
      optimum,
      search,
    },
    exactCosts,
  };
}

/** Such a market is sampled only if it turns out to have too many branches, and these costs will do for that. */
function ifSurelyEnumerated(market: Market, costs: SearchCosts | undefined): SearchCosts | undefined {
  const each = sumSimple(Object.values(costs ?? {}).flatMap((byRole) => Object.values(byRole)));
  return countProfiles(market) * market.agents.length ** 2 * each <= SURELY_ENUMERATED ? costs : undefined;
}

function meanEffort(allowance: number, work: (position: number) => unknown, most = 32): number {
  const start = effortSpent();
  let count = 0;
  do work(count++);
  while (count < most && effortSpent() - start < allowance);
  return Math.ceil((effortSpent() - start) / count);
}

function countLeaves(simulator: Simulator, most: number): number | undefined {
  let largest = 0;
  return simulator.within(2 * SECOND, () => {
    meanEffort(SECOND / 10, (position) => {
      let leaves = 0;
      const world = sampledWorld(simulator.market, PILOT, position, "every");
      simulator.game.setTypes(world.profile);
      walk(simulator.game, world, { leaves: most, deadline: simulator.limits.deadline }, () => leaves++);
      largest = Math.max(largest, leaves);
    });
    return largest;
  });
}

function trySearches(
  simulator: Simulator,
  claims: Claim[],
  how: Pick<ProfileInput, "depth" | "coins" | "source">,
): SearchTrial {
  const { spec } = simulator.prepared;
  const trial: SearchTrial = { costs: {}, costEach: 0, tally: noProfiles() };
  for (const claim of claims) {
    const { deviators = EACH_AGENT } = simulator.property(claim);
    const byRole: Partial<Record<Role, number>> = {};
    for (const group of deviators.groups(spec, "role")) {
      const one = (from: number) => {
        trial.tally = mergeProfiles(
          trial.tally,
          profiles(simulator, { ...how, claim, groups: [group], from, to: from + 1 })[0],
        );
      };
      const tossed = how.source.coins !== "every";
      const cost = meanEffort(SECOND / 8, one, tossed ? 24 : Math.min(24, 4 + 2 * group.agents.length));
      for (const agent of group.agents) byRole[spec.agents[agent].role] = cost;
      trial.costEach += cost * Math.min(group.agents.length, 8);
    }
    trial.costs[deviators.name] = byRole;
  }
  return trial;
}
