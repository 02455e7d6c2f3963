// Once everyone plainly gains, further markets only narrow the means, and a sparse search may do for them.
import { sumSimple } from "simple-statistics";
import { average, standardError } from "../../numerics/statistics/moments.ts";
import { areDrawn } from "../simulation/deviators.ts";
import { keyOfVariant, type ProfileTally, type VariantTally } from "../tallies/profile-tally.ts";
import type { ProfileStudy, SparseSearch } from "./analysis.ts";
import type { Plan } from "./plan.ts";
import { errorWanted } from "./precision.ts";

const COMPARED_MARKETS = 4000;
/** Of the gain that the usual search found in those. */
const LEAST_SHARE = 0.999;
/** What did not happen in n markets happens in under this many of n, with 95% confidence. */
const UNSEEN = 3;
/** Standard errors, of each, that part two variants. */
const ERRORS = 3;

/** On how many of the `planned` the two searches may be compared. Undefined unless that is exact, and could pay. */
export function marketsToCompare(
  plan: Plan,
  { claim, groups }: ProfileStudy,
  planned: number,
): number | undefined {
  const free = !plan.exact && !plan.fixed && !plan.options.runs && plan.pilot.search;
  const comparable = plan.everyCoin && !areDrawn(claim, groups);
  return free && comparable && planned > 2 * COMPARED_MARKETS ? COMPARED_MARKETS : undefined;
}

/** The searches may differ in markets too rare to be among those `compared`, and that must not matter to any mean. */
export function gainsArePlain(plan: Plan, tallies: readonly ProfileTally[], compared: number): boolean {
  const largest = Math.max(plan.pilot.scale, ...tallies.map(({ regret }) => regret.most));
  const mostHidden = (UNSEEN * largest) / compared;
  return tallies.every(
    ({ regret, candidates }) => candidates.length > 0 && mostHidden <= errorWanted(plan) * average(regret),
  );
}

/** Undefined unless it would do. `searchAgain` goes over the study's markets with it. */
export async function sparseSearchFor(
  plan: Plan,
  { tallies, markets }: ProfileStudy,
  searchAgain: (sparse: SparseSearch) => Promise<ProfileTally[][]>,
): Promise<SparseSearch | undefined> {
  if (!gainsArePlain(plan, tallies, markets)) return undefined;
  const sparse = { from: markets, outdone: tallies.map(({ variants }) => outdoneAmong(variants)) };
  const shards = await searchAgain(sparse);
  const keepsUp = ({ regret }: ProfileTally, group: number) =>
    sumSimple(shards.map((shard) => shard[group].regret.sum)) >= LEAST_SHARE * regret.sum;
  return tallies.every(keepsUp) ? sparse : undefined;
}

/** Of each strategy, only the best variant is reported. */
function outdoneAmong(variants: readonly VariantTally[]): string[] {
  const used = variants.filter((variant) => variant.used);
  const outdoes = (first: VariantTally, second: VariantTally) =>
    first.strategy === second.strategy &&
    average(first.gain) - average(second.gain) >
      ERRORS * (standardError(first.gain) + standardError(second.gain));
  return used.filter((variant) => used.some((other) => outdoes(other, variant))).map(keyOfVariant);
}
