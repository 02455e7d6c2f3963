// Looks for large payments behind rare coins, so that the rest of the run can follow them.

import { effortSpent, SECOND } from "../../common/effort.ts";
import { firstItems } from "../../market/bundle.ts";
import { stratumAt } from "../../numerics/random.ts";
import type { CoinSampling } from "../../play/coins.ts";
import { largestOfBoth } from "../../play/largest-amounts.ts";
import type { RarePath, Toss } from "../../play/rare-paths.ts";
import { sampledWorld } from "../../play/worlds.ts";
import { Simulator } from "../simulation/simulator.ts";

/** Coins with more outcomes than this may hide a payment from the usual samples. */
export const ALL_SEEN = 4096;
const TILTED_PROBES = 512;
/** Evenly spread, these reach every option of a pick among a million. */
export const MOST_TOSSES = 2 ** 20;
export const TOSSES_A_PROFILE = 256;
/** A payment stands out at this many times the largest value, even after tilting. */
const LARGE = 32;
const MOST_PATHS = 4;
const MOST_ATTEMPTS = 8;
const TRIES = 64;
const LONGEST_PATH = 64;

/** Plays truthfully under tilted coins, so that the simulator meets any large payment behind a rare one. */
export function followRareCoins({ game, market }: Simulator, seed: number): void {
  const deadline = effortSpent() + SECOND / 20;
  for (let position = 0; position < TILTED_PROBES && effortSpent() < deadline; position++) {
    const world = sampledWorld(market, seed, position, "unweighted");
    game.setTypes(world.profile);
    game.run(world.coins, world);
    for (const { index } of market.agents) game.paidBy(index);
  }
}

/** Tosses the coins of truthful play very many times, and keeps the paths to payments that tilting does not tame. */
export function findRarePaths(simulator: Simulator, seed: number, effort: number): RarePath[] {
  const { prepared, market } = simulator;
  // A game of its own, since a payment's weight is not known until its path is.
  const { game } = new Simulator(prepared);
  const { coinSource, ledger } = game;
  const largest = () => ledger.largestPayment();
  const deadline = effortSpent() + effort;
  const paths: RarePath[] = [];

  function note(): void {
    const plain = largest();
    if (plain <= market.scale) return;
    const met = { plain, tilted: plain * coinSource.tiltedWeight };
    Object.assign(simulator.largest, largestOfBoth(simulator.largest, met));
  }

  /** In how many of some tilted runs this path brings on the payment. */
  function successes(path: RarePath): number {
    coinSource.follow([path]);
    return firstItems(TRIES).filter((position) => {
      game.run(seed, { tossing: "unweighted", stratum: stratumAt(position) });
      return largest() > LARGE * market.scale;
    }).length;
  }

  for (let position = 0, attempts = 0; position < MOST_TOSSES && effortSpent() < deadline; position++) {
    if (position % TOSSES_A_PROFILE === 0) game.setTypes(sampledWorld(market, seed, position).profile);
    const sampling: CoinSampling = { tossing: "plain", stratum: stratumAt(position) };
    game.run(seed, sampling);
    if (largest() * Math.min(1, coinSource.tiltedWeight) <= LARGE * market.scale) {
      note();
      continue;
    }

    const tosses: Toss[] = [];
    coinSource.tosses = tosses;
    game.run(seed, sampling);
    coinSource.tosses = undefined;
    // A toss that the payment does not need would narrow the path to a sliver of where it is.
    let path = tosses.length <= LONGEST_PATH ? tosses : [];
    const whole = successes(path);
    for (const toss of path) {
      const shorter = path.filter((other) => other !== toss);
      if (successes(shorter) >= 0.9 * whole) path = shorter;
    }
    if (whole > 0 && path.length > 0) paths.push(path);
    coinSource.follow(paths);
    game.run(seed, sampling);
    note();
    if (paths.length === MOST_PATHS || ++attempts === MOST_ATTEMPTS) break;
  }
  return paths;
}
