// How to toss coins that are too many to integrate, decided from a few trial markets.

import { SECOND } from "../../common/effort.ts";
import type { Role } from "../../market/spec.ts";
import { mix } from "../../numerics/random.ts";
import {
  average,
  looksPositive,
  noMoments,
  record,
  standardError,
} from "../../numerics/statistics/moments.ts";
import type { Tossing } from "../../play/coins.ts";
import { needsTilting } from "../../play/largest-amounts.ts";
import { sampledWorld, worldOf } from "../../play/worlds.ts";
import { walk } from "../../search/decision-problem.ts";
import type { Simulator } from "../simulation/simulator.ts";
import type { ProfileTally } from "./profile-tally.ts";
import type { CoinPlan } from "./profiles.ts";
import { followRareCoins } from "./rare-payments.ts";

/** The effort of searching one profile for one group, by kind of deviator and by her role. */
export type SearchCosts = Record<string, Partial<Record<Role, number>>>;

export interface SearchTrial {
  costs: SearchCosts;
  /** Roughly, of one whole market. */
  costEach: number;
  tally: ProfileTally;
}

export const USUAL_COINS: CoinPlan = { tossing: "plain", tosses: 16 };
/** A deviation has fitted noise when it gains this share more on its own tosses than on fresh ones. */
const OVERFIT = 0.1;
/** As a share of the largest value. */
const SMALL_NOISE = 0.01;
const MOST_TOSSES = 1024;
/** More tosses must leave room for a thousand markets. */
const MOST_COST = (8 * SECOND) / 1000;

/** `integrated` holds the costs of a search where that does not toss the coins at all. */
export function planCoins(
  simulator: Simulator,
  seed: number,
  integrated: SearchCosts | undefined,
  tryOut: (plan: CoinPlan) => SearchTrial,
): CoinPlan & { costs: SearchCosts } {
  followRareCoins(simulator, seed);
  let plan: CoinPlan = { ...USUAL_COINS, ...(needsTilting(simulator.largest) && { tossing: "tilted" }) };
  if (integrated) return { ...plan, costs: integrated };
  let trial = tryOut(plan);
  if (
    gapOf(trial) > simulator.prepared.allowance.least &&
    isOverfitted(trial) &&
    conditioningHelps(simulator, seed)
  ) {
    plan = { tossing: "conditioned", tosses: 1 };
    trial = tryOut(plan);
  }
  while (
    needsMore(trial, simulator.market.scale) &&
    2 * trial.costEach <= MOST_COST &&
    plan.tosses < MOST_TOSSES
  ) {
    plan.tosses *= 2;
    trial = tryOut(plan);
  }
  return { ...plan, costs: trial.costs };
}

function gapOf({ tally: { regret, hindsight } }: SearchTrial): number {
  return average(hindsight) - average(regret);
}

function isOverfitted(trial: SearchTrial): boolean {
  return gapOf(trial) > OVERFIT * average(trial.tally.hindsight);
}

/** Where nothing really gains, noise is all there is to fit, and need only be small. */
function needsMore(trial: SearchTrial, scale: number): boolean {
  return looksPositive(trial.tally.regret, 2) ? isOverfitted(trial) : gapOf(trial) > SMALL_NOISE * scale;
}

const COMPARED = { profiles: 4, tosses: 8, leaves: 256 };

/** Whether a conditioned toss is far steadier than the plain ones that it costs. */
function conditioningHelps(simulator: Simulator, seed: number): boolean {
  const { game, market } = simulator;
  const noise = (tossing: Tossing) => {
    const runs = game.runs;
    let total = 0;
    for (let position = 0; position < COMPARED.profiles; position++) {
      const { profile } = sampledWorld(market, seed, position);
      const utilities = market.agents.map(noMoments);
      game.setTypes(profile);
      for (let toss = 0; toss < COMPARED.tosses; toss++) {
        const sums = market.agents.map(() => 0);
        walk(
          game,
          worldOf(profile, 1, mix(seed, toss), tossing),
          { leaves: COMPARED.leaves, deadline: simulator.limits.deadline },
          (chance) => {
            for (const { index } of market.agents) sums[index] += chance * game.utility(index);
          },
        );
        for (const [agent, utility] of sums.entries()) record(utilities[agent], utility);
      }
      for (const moments of utilities) total += standardError(moments) ** 2;
    }
    return { variance: total, runs: (game.runs - runs) / (COMPARED.profiles * COMPARED.tosses) };
  };
  const conditioned = simulator.within(SECOND / 2, () => noise("conditioned"));
  return conditioned !== undefined && 4 * conditioned.runs * conditioned.variance < noise("plain").variance;
}
