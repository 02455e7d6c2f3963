import { Valuation } from "../../market/valuation.ts";
import { admits, type Distribution, quantile, rangeOf } from "../../numerics/distributions/distribution.ts";
import { mix, pickFrom, type Random, randomStream } from "../../numerics/random.ts";
import { EVERY_COIN } from "../../play/coins.ts";
import type { World } from "../../play/worlds.ts";
import type { PreparedMechanism } from "./prepared-mechanism.ts";

/**
 * A profile that the priors allow but seldom or never draw: rare types, ends of ranges, round numbers, and
 * values tied with each other or with a price. It can refute a claim, but counts towards no average.
 */
export function edgeWorld(
  { market, posting }: PreparedMechanism,
  seed: number,
  position: number,
  everyCoin: boolean,
): World {
  const own = mix(seed, position);
  const random = randomStream(own);
  const met = posting.prices?.map(({ price }) => price) ?? [];
  const oddness = pickFrom([0.3, 0.6, 1], random);
  const profile = market.agents.map(({ prior }) => {
    const { kind, bundles, numbers } = pickFrom(prior.components, random);
    const amounts = numbers.map((law) => {
      const amount = random() < oddness ? oddAmount(law, met, random) : quantile(law, random());
      met.push(amount);
      return amount;
    });
    return new Valuation(kind, bundles, amounts);
  });
  return { profile, weight: 0, coins: everyCoin ? EVERY_COIN : mix(own, 1) };
}

function oddAmount(law: Distribution, met: readonly number[], random: Random): number {
  if (typeof law === "number") return law;
  const [low, high] = rangeOf(law);
  const plain = law.kind === "discrete" ? pickFrom(law.values, random) : quantile(law, random());
  const tie = met.length > 0 ? pickFrom(met, random) : plain;
  const top = Number.isFinite(high) ? high : quantile(law, 0.9999);
  const wanted = pickFrom([low, top, tie, tie, Number(plain.toPrecision(1)), plain], random);
  return admits(law, wanted) ? wanted : plain;
}
