import type { ComponentSpec } from "../../market/spec.ts";
import { Valuation } from "../../market/valuation.ts";
import { admits, type Distribution, quantile, rangeOf } from "../../numerics/distributions/distribution.ts";
import { mix, pickFrom, type Random, randomStream } from "../../numerics/random.ts";
import type { CoinMethod } from "../../play/coins.ts";
import { tossedWorld, type World } from "../../play/worlds.ts";
import type { PreparedMechanism } from "./prepared-mechanism.ts";

/**
 * A profile that the priors allow but seldom or never draw: rare types, ends of ranges, round numbers, and
 * values tied with each other or with a price. It can refute a claim, but counts towards no average.
 */
export function edgeWorld(
  { market, posting }: PreparedMechanism,
  seed: number,
  position: number,
  coins: CoinMethod,
): World {
  const own = mix(seed, position);
  const random = randomStream(own);
  const met = posting.prices?.map(({ price }) => price) ?? [];
  const oddness = pickFrom([0.3, 0.6, 1], random);
  const profile = market.agents.map(({ index, prior: { components } }) => {
    // Her components come round in turn, so that none is missed, and each round meets the others' afresh.
    const offset = mix(mix(seed, -1 - index), Math.floor(position / components.length)) % components.length;
    return edgeType(components[(offset + position) % components.length], oddness, met, random);
  });
  return tossedWorld(profile, 0, mix(own, 1), coins);
}

/** `oddness` is the chance that a number is not simply drawn. Each is added to the amounts `met`. */
export function edgeType(
  { kind, bundles, numbers }: ComponentSpec,
  oddness: number,
  met: number[],
  random: Random,
): Valuation {
  const amounts = numbers.map((law) => {
    const amount = random() < oddness ? oddAmount(law, met, random) : quantile(law, random());
    met.push(amount);
    return amount;
  });
  return new Valuation(kind, bundles, amounts);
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
