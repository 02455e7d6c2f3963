// How far to go on sampling a mean regret.
import { SECOND } from "../../common/effort.ts";
import { countOf, percent } from "../../common/wording.ts";
import type { Interval } from "../../numerics/statistics/bounds.ts";
import { average, looksPositive, type Moments, standardError } from "../../numerics/statistics/moments.ts";
import type { ClaimResult, Regret } from "../../results/format.ts";
import type { Plan } from "./plan.ts";

/** Without `precision`: the half-width that intervals aim at, and the standard error, as shares of the mean. */
const USUAL = { width: 0.08, error: 0.012 };
/** The effort that one claim may spend on narrowing its intervals. */
const EFFORT = { usual: 12 * SECOND, asked: 900 * SECOND };
/** A goal that needs this many times the samples that can be afforded is not attempted. */
const OUT_OF_REACH = 10;
const MOST_GROWTH = 4;
const WIDEST = 10;

export interface Estimate {
  gains: Moments;
  interval: Interval;
}

/** Gains that are measured on fresh draws can be above 0 by luck. */
export function isNonzero(gains: Moments): boolean {
  return gains.least < 0 ? looksPositive(gains, 4) : gains.sum > 0;
}

function widthOf(mean: number, [low, high]: Interval): number {
  return Math.max(mean - low, high - mean) / mean;
}

/** The share of a mean by which it may be off. */
export function errorWanted({ scenario: { precision = USUAL.width } }: Plan): number {
  return USUAL.error * Math.min(1, precision / USUAL.width);
}

export function effortForPrecision({ scenario, budgetScale, pilot, options }: Plan): number {
  // A gradient takes a run for each of her numbers.
  const width = pilot.smooth && !options.runs ? Math.min(WIDEST, pilot.mostNumbers) : 1;
  return scenario.precision ? EFFORT.asked : width * EFFORT.usual * Math.max(0.05, budgetScale);
}

/** The number of samples to go on to next, at most `most`. When that is `count`, sampling is over. */
export function nextSampleSize(
  { scenario }: Plan,
  count: number,
  estimates: readonly Estimate[],
  most: number,
): number {
  const nonzero = estimates.filter(({ gains }) => isNonzero(gains));
  const largest = Math.max(...nonzero.map(({ gains }) => average(gains)));
  const factors = nonzero.map(({ gains, interval }) => {
    const mean = average(gains);
    const excess = widthOf(mean, interval) / (scenario.precision ?? USUAL.width);
    // A width falls with the root of the count where noise sets it, and with the count where the range does.
    const forWidth = excess > 1 ? Math.max(1.1, excess ** 1.5) : 1;
    const forError = mean >= largest / 20 ? (standardError(gains) / mean / USUAL.error) ** 2 : 1;
    const inReach = (factor: number) => count * factor <= OUT_OF_REACH * most;
    return Math.max(inReach(excess) ? forWidth : 1, forError > 1.1 && inReach(forError) ? forError : 1);
  });
  return Math.max(
    count,
    Math.min(Math.floor(most), Math.ceil(count * Math.min(MOST_GROWTH, Math.max(1, ...factors)))),
  );
}

/** Adds to a result why the `precision` that was asked for was not reached, if it was not. */
export function withPrecisionNote(
  plan: Plan,
  result: ClaimResult,
  regrets: readonly { name: string; gains: Moments; regret: Regret }[],
  coinNoise = false,
): ClaimResult {
  const { precision } = plan.scenario;
  const widths = regrets.flatMap(({ name, gains, regret: { mean, interval } }) =>
    interval && isNonzero(gains) ? [{ name, count: gains.count, width: widthOf(mean, interval) }] : [],
  );
  const [worst] = widths.sort((a, b) => b.width - a.width);
  if (!precision || !worst || worst.width <= precision) return result;
  const reason = plan.fixed
    ? "the number of markets was fixed"
    : coinNoise
      ? "its upper end allows for what the tosses that each deviation was chosen on may hide, and more markets would not narrow that"
      : "narrowing it would take more than the 15 minutes or so of work that are allowed";
  const imprecise = `The interval for ${worst.name} is within ${percent(worst.width)} of her mean after ${countOf(worst.count, "market")}, and not ${percent(precision)}: ${reason}.`;
  return { ...result, summary: `${result.summary} ${imprecise}`, imprecise };
}
