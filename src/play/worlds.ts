// The profiles of types that a stage runs over: enumerated, or drawn from seeds.

import { spend } from "../common/effort.ts";
import { keepShapeOf } from "../common/shapes.ts";
import { BidLog } from "../market/joint/bid-log.ts";
import { type Part, profileAt } from "../market/joint/joint.ts";
import { jointOf, type Market } from "../market/market.ts";
import type { Valuation } from "../market/valuation.ts";
import {
  mix,
  pickByChance,
  type Random,
  randomStream,
  stratifiedStream,
  stratumAt,
} from "../numerics/random.ts";
import { runningTotals } from "../numerics/series.ts";
import { type CoinMethod, type CoinSampling, EVERY_COIN, type Tossing } from "./coins.ts";
import type { Profile } from "./game.ts";

export interface World extends CoinSampling {
  readonly profile: Profile;
  /** Its chance when enumerated, and 1 when sampled. */
  readonly weight: number;
  /** A coin seed, or `EVERY_COIN`. */
  readonly coins: number;
}

export function worldOf(
  profile: Profile,
  weight: number,
  coins: number,
  tossing: Tossing = "plain",
  stratum?: number,
): World {
  return { profile, weight, coins, tossing, stratum };
}

keepShapeOf(worldOf([], 0.5, 0.5), worldOf([], 0.5, 0.5, "plain", 0));

/** Not by a spread, which would give it a hidden class of its own. */
export function withProfile({ weight, coins, tossing, stratum }: World, profile: Profile): World {
  return worldOf(profile, weight, coins, tossing, stratum);
}

export function tossedWorld(
  profile: Profile,
  weight: number,
  seed: number,
  coins: CoinMethod,
  stratum?: number,
): World {
  return coins === "every"
    ? worldOf(profile, weight, EVERY_COIN, "plain", stratum)
    : worldOf(profile, weight, seed, coins, stratum);
}

/** Infinity unless every prior is finite. `except` leaves one agent's types out of the count. */
export function countProfiles(market: Market, except = -1): number {
  // Given her type, a correlated market has no more than this.
  const joint = jointOf(market);
  if (joint) return joint.size;
  return market.agents.reduce(
    (count, { index, prior }) => (index === except ? count : count * prior.size),
    1,
  );
}

export function enumeratedWorld(market: Market, position: number): World {
  const { profile, weight } =
    jointOf(market)?.at(position) ??
    profileAt(
      market.agents.map(({ prior }) => prior.types()),
      position,
    );
  return worldOf(profile, weight, EVERY_COIN);
}

/** How often each enumerated profile comes up in some markets of a seed. */
export function drawsOfEach(
  market: Market,
  seed: number,
  { from, to }: { from: number; to: number },
): Float64Array {
  const draws = new Float64Array(countProfiles(market));
  const totals = runningTotals(draws.map((_, position) => enumeratedWorld(market, position).weight));
  let position = from;
  const random = () => mix(seed, position) / 2 ** 53;
  for (; position < to; position++) draws[pickByChance(totals, random)]++;
  return draws;
}

/** Every profile in which she has this type, weighted in proportion to its chance. */
export function worldsGiven(market: Market, agent: number, type: Valuation): World[] {
  const independent = () => {
    const lists = market.agents.map(({ index, prior }) =>
      index === agent ? [{ chance: 1, type }] : prior.types(),
    );
    return Array.from({ length: countProfiles(market, agent) }, (_, at) => profileAt(lists, at));
  };
  return (jointOf(market)?.given(agent, type) ?? independent()).map(({ profile, weight }) =>
    worldOf(profile, weight, EVERY_COIN),
  );
}

/** The nth market of a seed. It is the same in whichever shard it is drawn. */
export function sampledWorld(
  market: Market,
  seed: number,
  position: number,
  coins: CoinMethod = "plain",
  part?: Part,
): World {
  const own = mix(seed, position);
  const random = randomStream(own);
  return tossedWorld(
    drawProfile(market, () => random, part),
    1,
    mix(own, 1),
    coins,
  );
}

/** The nth of some markets that are spread evenly over the priors and coins: for choosing, never for testing. */
export function stratifiedWorld(
  market: Market,
  seed: number,
  position: number,
  coins: CoinMethod,
  part: Part = "fit",
): World {
  const stratum = stratumAt(position);
  const profile = drawProfile(
    market,
    (agent) => stratifiedStream(mix(seed, agent < 0 ? -2 : agent + 2), stratum),
    part,
  );
  return tossedWorld(profile, 1, mix(seed, 1), coins, stratum);
}

/** One profile under several tosses of the coins, spread likewise. */
export function coinWorlds(profile: Profile, seed: number, count: number, tossing: Tossing): World[] {
  return Array.from({ length: count }, (_, position) =>
    worldOf(profile, 1, seed, tossing, stratumAt(position)),
  );
}

function drawProfile(market: Market, streamOf: (agent: number) => Random, part?: Part): Profile {
  const { agents } = market;
  const profile = jointOf(market)?.draw(streamOf, part) ?? new Array<Valuation>(agents.length);
  let numbers = 0;
  for (let i = 0; i < agents.length; i++) {
    profile[i] ??= agents[i].prior.draw(streamOf(i));
    numbers += profile[i].numbers.length;
  }
  spend(700 + 40 * agents.length + 25 * numbers);
  return profile;
}

/** The same, but that the auctions of a log come round in turn, so that its averages are all but exact. */
export function worldInTurn(market: Market, seed: number, position: number, coins: CoinMethod): World {
  const log = jointOf(market);
  if (!(log instanceof BidLog)) return sampledWorld(market, seed, position, coins);
  const [auctions, own] = [log.auctionsFor(), mix(seed, position)];
  const values = auctions[(mix(seed, -1) + position) % auctions.length];
  return tossedWorld(log.seated(values, randomStream(own)), 1, mix(own, 1), coins);
}
