import { SECOND } from "../../common/effort.ts";
import { mix, randomStream } from "../../numerics/random.ts";
import type { Claim } from "../../play/mechanism.ts";
import type { Witness } from "../../results/witness.ts";
import type { Span } from "../simulation/markets.ts";
import type { ScenarioCode } from "../simulation/prepared-mechanism.ts";
import { generateMarket, type MarketClass } from "./generate.ts";
import { inspect, type Skip } from "./inspect.ts";
import { smallWitness } from "./present.ts";
import { shrink } from "./shrink.ts";

export interface HuntInput extends Span {
  claim: Claim;
  family: MarketClass;
  seed: number;
}

export interface HuntTally {
  generated: number;
  /** Markets that were checked whole, and those of them whose coins had to be sampled. */
  checked: number;
  sampled: number;
  /** Those in which only some plays of the rivals were tried. */
  searched: number;
  skipped: Skip[];
  found?: Witness["small"];
}

/** Generates markets until the claim breaks in one, and shrinks it. */
export function huntMarkets(code: ScenarioCode, { claim, family, seed, from, to }: HuntInput): HuntTally {
  const tally: HuntTally = { generated: 0, checked: 0, sampled: 0, searched: 0, skipped: [] };
  for (let position = from; position < to && !tally.found; position++) {
    const own = mix(seed, position);
    const market = generateMarket(family, randomStream(own), code.reports);
    const { found, skipped, sampled, searched } = inspect(code, market, {
      claim,
      profiles: 1024,
      effort: SECOND / 10,
      seed: own,
    });
    tally.generated++;
    if (skipped) tally.skipped.push(skipped);
    else tally.checked++;
    if (sampled) tally.sampled++;
    if (searched) tally.searched++;
    if (found)
      tally.found = smallWitness(code, shrink(code, found, sampled ? 3 * SECOND : SECOND, mix(own, 1)));
  }
  return tally;
}
