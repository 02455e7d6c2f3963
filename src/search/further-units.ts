// Units past the end of her list of marginal values. They may be very many, so she bids one amount for them all.
import type { Bundle } from "../market/bundle.ts";
import { type Agent, mostUnitsOf } from "../market/market.ts";
import { Valuation } from "../market/valuation.ts";
import { kindOf } from "../market/valuations/index.ts";
import { marginalsOf } from "../market/valuations/marginal.ts";
import type { Random } from "../numerics/random.ts";

export const MOST_FURTHER_UNITS = 1024;

/** For each good: all the units that this report leaves out, and a random number of them. */
export function furtherUnits(report: Valuation, agent: Agent, random: Random): Bundle[][] {
  return (kindOf(report).perUnit ? agent.scope : []).flatMap((good) => {
    const left = Math.min(MOST_FURTHER_UNITS, mostUnitsOf(agent, good) - marginalsOf(report, good).length);
    const counts = left > 0 ? new Set([left, Math.ceil(left ** random())]) : [];
    return [...counts].map((count) => Array<Bundle>(count).fill([good]));
  });
}

export function withoutFurtherUnits(report: Valuation, truth: Valuation): Valuation {
  const { length } = truth.numbers;
  if (!kindOf(report).perUnit || report.kind !== truth.kind || report.numbers.length <= length) return report;
  return new Valuation(report.kind, report.bundles.slice(0, length), report.numbers.slice(0, length));
}
