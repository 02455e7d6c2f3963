// Each item's expected contribution to the buyers' welfare, by the most exact route in reach.

import { GREEDY_FACTOR, greedyAllocation } from "../../../allocation/welfare/greedy.ts";
import { optimalAllocation, optimumInReach } from "../../../allocation/welfare/optimum.ts";
import { effortSpent, SECOND } from "../../../common/effort.ts";
import { OutOfReach } from "../../../common/errors.ts";
import { countOf, formatNumber } from "../../../common/wording.ts";
import type { Market } from "../../../market/market.ts";
import type { Prior } from "../../../market/prior.ts";
import { effortOfMaximum, expectedMaximum } from "../../../numerics/distributions/expected-maximum.ts";
import { keyWithLaws } from "../../../numerics/distributions/long-laws.ts";
import { randomStream, seedFor } from "../../../numerics/random.ts";
import { refuse } from "../../../play/mechanism.ts";
import { isAdditive } from "./additivity.ts";
import { type Allocator, ContributionTally } from "./contribution-tally.ts";
import type { PostedOptions } from "./posted-options.ts";

interface Contributions {
  /** Indexed by item. */
  means: number[];
  /** Standard errors, where the means are estimates. */
  errors?: number[];
  /** The paper's α: the optimum is at most this many times the allocation's welfare. */
  factor: number;
  notes: string[];
}

/** Prices are public, so they must not move with the seed of a run. */
const SEED = seedFor("prices");
const USUAL_EFFORT = 0.5 * SECOND;
/** Spent only to be exact, or to reach `SAMPLES.wanted`. */
const MOST_EFFORT = 3 * SECOND;
/** `auto` gives up the optimum rather than average fewer than `usable` of them. */
const SAMPLES = { fewest: 30, usable: 300, wanted: 5000, most: 200_000 };

export function expectedContributions(
  market: Market,
  allocation: PostedOptions["allocation"],
): Contributions {
  if (allocation === "greedy") return greedily(market, "Prices come from");
  const exact = ofAdditiveBuyers(market) ?? optimally(market, allocation === "auto");
  if (typeof exact !== "string") return exact;
  if (allocation === "exact") refuse(`${exact} Set allocation to auto or greedy.`, "allocation");
  return greedily(market, `${exact} So prices come from`);
}

/** Each item goes to whoever values it most, so it contributes the largest of the buyers' values. */
function ofAdditiveBuyers(market: Market): Contributions | undefined {
  const { buyers, itemNames } = market;
  if (!buyers.every((buyer) => !buyer.prior.estimated && isAdditive(buyer, market))) return undefined;
  const groups = new Map<string, { prior: Prior; copies: number }>();
  const texts = new Map<Prior["components"], string>();
  for (const { prior } of buyers) {
    const text = texts.get(prior.components) ?? keyWithLaws(prior.components);
    texts.set(prior.components, text);
    groups.set(text, { prior, copies: 1 + (groups.get(text)?.copies ?? 0) });
  }
  const rivals = itemNames.map((_, item) =>
    [...groups.values()].map(({ prior, copies }) => ({ mixture: prior.lawOf(item), copies })),
  );
  if (rivals.reduce((effort, laws) => effort + effortOfMaximum(laws), 0) > MOST_EFFORT) return undefined;
  const how = buyers.every(({ prior }) => prior.size < Infinity)
    ? "exactly"
    : "by quadrature, to about 12 digits";
  const note = `Buyers are additive, so an item contributes the highest value for it. Its mean is found ${how}.`;
  return { means: rivals.map(expectedMaximum), factor: 1, notes: [note] };
}

/** The contributions under an optimal allocation, or a sentence on why they are out of reach. */
function optimally(market: Market, auto: boolean): Contributions | string {
  if (!optimumInReach(market.buyers, market.items))
    return "The optimal allocation to the buyers is out of reach.";
  try {
    const effort = effortOfProfile(market, optimalAllocation);
    if (auto && !enumerable(market, effort) && effort * SAMPLES.usable > MOST_EFFORT) {
      return "The optimal allocation to the buyers is too slow to average.";
    }
    return { ...averaged(market, optimalAllocation, effort, "an optimal allocation"), factor: 1 };
  } catch (error) {
    if (auto && error instanceof OutOfReach)
      return "The solver could not find the optimal allocation to the buyers.";
    throw error;
  }
}

function greedily(market: Market, lead: string): Contributions {
  const found = averaged(
    market,
    greedyAllocation,
    effortOfProfile(market, greedyAllocation),
    "that allocation",
  );
  const note = `${lead} a greedy allocation, whose welfare is within a factor α = ${GREEDY_FACTOR} of the optimum.`;
  return { ...found, factor: GREEDY_FACTOR, notes: [note, ...found.notes] };
}

function countProfiles({ buyers }: Market): number {
  return buyers.reduce((count, { prior }) => count * prior.size, 1);
}

function enumerable(market: Market, effort: number): boolean {
  return countProfiles(market) * effort <= MOST_EFFORT;
}

/** The mean over a few trials. Where profiles are too few for their cost to matter, 0. */
function effortOfProfile(market: Market, allocate: Allocator): number {
  if (countProfiles(market) <= SAMPLES.fewest) return 0;
  const tally = new ContributionTally(market, allocate);
  const random = randomStream(SEED);
  const start = effortSpent();
  while (tally.count < 8 && effortSpent() - start < USUAL_EFFORT / 10) {
    tally.sample(market.buyers.map(({ prior }) => prior.draw(random)));
  }
  return (effortSpent() - start) / tally.count;
}

function averaged(
  market: Market,
  allocate: Allocator,
  effort: number,
  what: string,
): Omit<Contributions, "factor"> {
  const tally = new ContributionTally(market, allocate);
  const profiles = countProfiles(market);
  if (enumerable(market, effort)) {
    weighAll(market, tally);
    const note = `Prices are exact: contributions to ${what}, over ${countOf(profiles, "profile")} of the buyers.`;
    return { means: tally.means, notes: [note] };
  }
  sampleWithinBudget(market, tally);
  const errors = tally.standardErrors();
  const largest = errors.reduce((most, error) => Math.max(most, error / 2), 0);
  const finite =
    profiles < Infinity ? `The buyers' ${countOf(profiles, "profile")} are too many to enumerate. ` : "";
  const note =
    `${finite}Prices are estimated from contributions to ${what} in ${countOf(tally.count, "sampled profile")}, ` +
    `with standard errors of at most ${formatNumber(largest, 2)}. That can move the welfare bound, but not ` +
    "incentives: q is worked out for the prices as posted.";
  return { means: tally.means, errors, notes: [note] };
}

function weighAll({ buyers }: Market, tally: ContributionTally): void {
  const types = buyers.map(({ prior }) => prior.types());
  const positions = types.map(() => 0);
  for (let turning = 0; turning >= 0; ) {
    const chance = positions.reduce((product, at, buyer) => product * types[buyer][at].chance, 1);
    tally.weigh(
      positions.map((at, buyer) => types[buyer][at].type),
      chance,
    );
    turning = types.length - 1;
    while (turning >= 0 && ++positions[turning] === types[turning].length) positions[turning--] = 0;
  }
}

function sampleWithinBudget({ buyers }: Market, tally: ContributionTally): void {
  const random = randomStream(SEED);
  const start = effortSpent();
  while (tally.count < SAMPLES.most) {
    const budget = tally.count < SAMPLES.wanted ? MOST_EFFORT : USUAL_EFFORT;
    if (tally.count >= SAMPLES.fewest && effortSpent() - start >= budget) return;
    tally.sample(buyers.map(({ prior }) => prior.draw(random)));
  }
}
