import type { DrawNumber } from "../../market/formulas/formula-types.ts";
import type { Oddness } from "../../market/joint/joint.ts";
import { jointOf } from "../../market/market.ts";
import { admits, type Distribution, quantile, rangeOf } from "../../numerics/distributions/distribution.ts";
import { mix, pickFrom, type Random, randomStream } from "../../numerics/random.ts";
import type { CoinMethod } from "../../play/coins.ts";
import { postedAmounts } from "../../play/mechanism.ts";
import { tossedWorld, type World } from "../../play/worlds.ts";
import type { PreparedMechanism } from "./prepared-mechanism.ts";

/** Among more agents than this, odd numbers for all would make ties too wide to integrate. So most edge cases have few. */
export const CROWD = 64;
const IN_A_CROWD = { odd: 16, allOddEvery: 8 };

/**
 * A profile that the priors allow but seldom or never draw: rare types, ends of ranges, round numbers, and
 * values tied with each other or with a price. It can refute a claim, but counts towards no average.
 * The `deviators` are always among those who may be odd.
 */
export function edgeWorld(
  { market, posting }: PreparedMechanism,
  seed: number,
  position: number,
  coins: CoinMethod,
  deviators: readonly number[] = [],
): World {
  const own = mix(seed, position);
  const random = randomStream(own);
  const met = postedAmounts(posting);
  const oddness = pickFrom([0.3, 0.6, 1], random);
  const odd: Oddness = {
    // Her components come round in turn, so that none is missed, and each round meets the others' afresh.
    component: (agent, count) =>
      ((mix(mix(seed, -1 - agent), Math.floor(position / count)) % count) + position) % count,
    number: oddNumbers(oddness, met, random),
  };
  const { length } = market.agents;
  const seldom =
    length > CROWD && position % IN_A_CROWD.allOddEvery > 0
      ? oddNumbers((oddness * IN_A_CROWD.odd) / length, met, random)
      : odd.number;
  const profile =
    jointOf(market)?.draw(() => random, undefined, odd) ??
    market.agents.map(({ index, prior }) =>
      prior.typeOf(
        odd.component(index, prior.components.length),
        deviators.includes(index) ? odd.number : seldom,
      ),
    );
  return tossedWorld(profile, 0, mix(own, 1), coins);
}

/** `oddness` is the chance that a number is not simply drawn. Each is added to the amounts `met`. */
export function oddNumbers(oddness: number, met: number[], random: Random): DrawNumber {
  return (law) => {
    const amount = random() < oddness ? oddAmount(law, met, random) : quantile(law, random());
    met.push(amount);
    return amount;
  };
}

function oddAmount(law: Distribution, met: readonly number[], random: Random): number {
  if (typeof law === "number") return law;
  const [low, high] = rangeOf(law);
  const plain = law.kind === "discrete" ? pickFrom(law.values, random) : quantile(law, random());
  const tie = met.length > 0 ? pickFrom(met, random) : plain;
  const top = Number.isFinite(high) ? high : quantile(law, 0.9999);
  const nearTie = tie * (1 + (random() - 0.5) * 10 ** (-1 - 3 * random()));
  const wanted = pickFrom([low, top, tie, tie, nearTie, Number(plain.toPrecision(1)), plain], random);
  return admits(law, wanted) ? wanted : plain;
}
