// The profiles of types that a stage runs over: enumerated, or drawn from seeds.
import { spend } from "../common/effort.ts";
import type { Market } from "../market/market.ts";
import type { Valuation } from "../market/valuation.ts";
import { mix, randomStream } from "../numerics/random.ts";
import { EVERY_COIN } from "./coins.ts";
import type { Profile } from "./game.ts";

export interface World {
  readonly profile: Profile;
  /** Its chance when enumerated, and 1 when sampled. */
  readonly weight: number;
  /** A coin seed, or `EVERY_COIN`. */
  readonly coins: number;
}

/** Infinity unless every prior is finite. `except` leaves one agent's types out of the count. */
export function countProfiles(market: Market, except = -1): number {
  return market.agents.reduce(
    (count, { index, prior }) => (index === except ? count : count * prior.size),
    1,
  );
}

/** The nth profile, the first agent's type changing fastest. `except` gets a stand-in, to be replaced. */
export function enumeratedWorld(market: Market, position: number, except = -1): World {
  let rest = position;
  let weight = 1;
  const profile = market.agents.map(({ index, prior }) => {
    if (index === except) return prior.draw(() => 0);
    const types = prior.types();
    const { type, chance } = types[rest % types.length];
    rest = Math.floor(rest / types.length);
    weight *= chance;
    return type;
  });
  return { profile, weight, coins: EVERY_COIN };
}

export function othersWorlds(market: Market, agent: number): World[] {
  return Array.from({ length: countProfiles(market, agent) }, (_, at) => enumeratedWorld(market, at, agent));
}

/** The nth market of a seed. It is the same in whichever shard it is drawn. */
export function sampledWorld(market: Market, seed: number, position: number, everyCoin: boolean): World {
  const own = mix(seed, position);
  const random = randomStream(own);
  const { agents } = market;
  const profile = new Array<Valuation>(agents.length);
  let numbers = 0;
  for (let i = 0; i < agents.length; i++) {
    profile[i] = agents[i].prior.draw(random);
    numbers += profile[i].numbers.length;
  }
  spend(700 + 40 * agents.length + 25 * numbers);
  return { profile, weight: 1, coins: everyCoin ? EVERY_COIN : mix(own, 1) };
}

export function sampledWorlds(market: Market, seed: number, count: number, everyCoin = false): World[] {
  return Array.from({ length: count }, (_, position) => sampledWorld(market, seed, position, everyCoin));
}

/** One profile under several tosses of the coins. */
export function coinWorlds(profile: Profile, seed: number, count: number): World[] {
  return Array.from({ length: count }, (_, position) => ({ profile, weight: 1, coins: mix(seed, position) }));
}
