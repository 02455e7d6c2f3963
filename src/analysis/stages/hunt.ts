import { SECOND } from "../../market/effort.ts";
import { mix, randomStream } from "../../market/random.ts";
import type { Claim } from "../../play/claims.ts";
import { inspect } from "../hunt/breach.ts";
import { generateMarket, type MarketClass } from "../hunt/generate.ts";
import { shrink } from "../hunt/shrink.ts";
import type { Witness } from "../results.ts";
import type { Parts } from "../setup.ts";
import type { Span } from "../source.ts";
import { smallWitness } from "./present.ts";

export interface HuntInput extends Span {
  claim: Claim;
  family: MarketClass;
  seed: number;
}

export interface HuntTally {
  generated: number;
  /** Markets that the mechanism accepted and that were small enough to check whole. */
  checked: number;
  refusal?: string;
  found?: Witness["small"];
}

/** Generates markets until the claim breaks in one, and shrinks it. */
export function huntMarkets(parts: Parts, { claim, family, seed, from, to }: HuntInput): HuntTally {
  const tally: HuntTally = { generated: 0, checked: 0 };
  for (let position = from; position < to && !tally.found; position++) {
    const market = generateMarket(family, randomStream(mix(seed, position)));
    const { found, checked, refusal } = inspect(parts, market, {
      claim,
      profiles: 1024,
      effort: SECOND / 10,
    });
    tally.generated++;
    if (checked) tally.checked++;
    tally.refusal ??= refusal;
    if (found) tally.found = smallWitness(parts, shrink(parts, found, SECOND));
  }
  return tally;
}
