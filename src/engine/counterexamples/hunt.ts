import { SECOND } from "../../common/effort.ts";
import { mix, randomStream } from "../../numerics/random.ts";
import type { Claim } from "../../play/mechanism.ts";
import type { Witness } from "../../results/witness.ts";
import type { Span } from "../simulation/markets.ts";
import type { ScenarioCode } from "../simulation/prepared-mechanism.ts";
import { generateMarket, type MarketClass } from "./generate.ts";
import { inspect } from "./inspect.ts";
import { smallWitness } from "./present.ts";
import { shrink } from "./shrink.ts";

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
export function huntMarkets(code: ScenarioCode, { claim, family, seed, from, to }: HuntInput): HuntTally {
  const tally: HuntTally = { generated: 0, checked: 0 };
  for (let position = from; position < to && !tally.found; position++) {
    const market = generateMarket(family, randomStream(mix(seed, position)));
    const { found, checked, refusal } = inspect(code, market, {
      claim,
      profiles: 1024,
      effort: SECOND / 10,
    });
    tally.generated++;
    if (checked) tally.checked++;
    tally.refusal ??= refusal;
    if (found) tally.found = smallWitness(code, shrink(code, found, SECOND));
  }
  return tally;
}
