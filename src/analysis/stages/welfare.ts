import { welfareBound } from "../../allocation/optimum.ts";
import { Fault } from "../../market/errors.ts";
import { UNREPEATABLE } from "../../play/branches.ts";
import type { Bench } from "../bench.ts";
import { walk } from "../search/situation.ts";
import { forEachWorld, type Shard } from "../source.ts";
import { type Moments, mergeMoments, noMoments, record } from "../statistics/moments.ts";
import type { World } from "../worlds.ts";

export interface WelfareTally {
  mechanism: Moments;
  optimal: Moments;
  gainFromTrade: Moments;
  surplus: Moments;
  /** The optimum less the declared ratio times the mechanism's welfare. The claim is that its mean is ≤ 0. */
  shortfall: Moments;
  /** False when some optimum is only an upper bound. */
  exact: boolean;
}

const ALWAYS_REPEATED = 512;
const REPEAT_EVERY = 16;

export function welfare(bench: Bench, input: Shard): WelfareTally {
  const { market, setup } = bench;
  const tally: WelfareTally = {
    mechanism: noMoments(),
    optimal: noMoments(),
    gainFromTrade: noMoments(),
    surplus: noMoments(),
    shortfall: noMoments(),
    exact: true,
  };
  let position = input.from;
  forEachWorld(bench, input, (world) => {
    const { profile, weight } = world;
    const played = play(bench, world);
    const repeat = position < ALWAYS_REPEATED || position % REPEAT_EVERY === 0;
    if (repeat && play(bench, world).signature !== played.signature)
      throw bench.table.blame(new Fault(UNREPEATABLE));
    position++;

    const optimum = welfareBound(profile, market.items, market.tolerance);
    let endowed = 0;
    for (const { index, items } of market.agents) endowed += profile[index].value(items);
    record(tally.mechanism, played.welfare, weight);
    record(tally.optimal, optimum.welfare, weight);
    record(tally.gainFromTrade, played.welfare - endowed, weight);
    record(tally.surplus, played.surplus, weight);
    const shortfall = optimum.welfare - (setup.ratio ?? 1) * played.welfare;
    record(tally.shortfall, Math.abs(shortfall) > setup.negligibleAt(profile) ? shortfall : 0, weight);
    tally.exact &&= optimum.exact;
  });
  return tally;
}

/** Truthful play, averaged over the coins. `signature` differs when any outcome does. */
function play({ table, limits }: Bench, world: World) {
  const { holders, payments } = table.ledger;
  const played = { welfare: 0, surplus: 0, signature: 0 };
  table.seat(world.profile);
  walk(table, world.coins, limits, (chance) => {
    played.welfare += chance * table.welfare();
    played.surplus += chance * table.ledger.surplus();
    let signature = 0;
    for (let item = 0; item < holders.length; item++) signature = 0.999 * signature + holders[item];
    for (let i = 0; i < payments.length; i++)
      signature = 0.999 * signature + payments[i] / table.market.scale;
    played.signature += chance * signature;
  });
  return played;
}

export function mergeWelfare(first: WelfareTally, second: WelfareTally): WelfareTally {
  return {
    mechanism: mergeMoments(first.mechanism, second.mechanism),
    optimal: mergeMoments(first.optimal, second.optimal),
    gainFromTrade: mergeMoments(first.gainFromTrade, second.gainFromTrade),
    surplus: mergeMoments(first.surplus, second.surplus),
    shortfall: mergeMoments(first.shortfall, second.shortfall),
    exact: first.exact && second.exact,
  };
}
