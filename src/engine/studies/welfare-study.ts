import { meanInterval } from "../../numerics/statistics/bounds.ts";
import { average } from "../../numerics/statistics/moments.ts";
import type { Welfare } from "../../results/format.ts";
import { mergeWelfare, type WelfareTally } from "../tallies/welfare-shortfall.ts";
import type { Analysis } from "./analysis.ts";
import type { Plan } from "./plan.ts";
import { truthfulStudy } from "./truthful-study.ts";

export interface WelfareStudy {
  tally: WelfareTally;
  welfare: Welfare;
  markets: number;
}

export function studyWelfare(analysis: Analysis): Promise<WelfareStudy> {
  return analysis.once("welfare", async () => {
    const study = truthfulStudy(analysis);
    const { welfare: tally } = await study.whole();
    return { tally, welfare: welfareOf(analysis.plan, tally), markets: study.markets.welfare };
  });
}

/** Formats and reserves are compared by their outcomes at the baseline, so those get more markets. */
const MORE_AT_BASELINE = 8;

export async function welfareAtBaseline(analysis: Analysis): Promise<Welfare> {
  const { plan } = analysis;
  const span = { from: 0, to: plan.truthfulMarkets(plan.welfareCost, MORE_AT_BASELINE) };
  const tallies = await analysis.run(
    "truthful",
    analysis
      .truthfulShards(span, plan.welfareCost)
      .map((shard) => ({ ...shard, welfare: span, atBaseline: true })),
  );
  return welfareOf(plan, tallies.map(({ welfare }) => welfare).reduce(mergeWelfare));
}

function welfareOf(plan: Plan, tally: WelfareTally): Welfare {
  const [mechanism, optimal] = [average(tally.mechanism), average(tally.optimal)];
  return {
    mechanism,
    optimal,
    ...(!tally.exact && { optimalIsUpperBound: true }),
    ratio: mechanism > 0 ? optimal / mechanism : undefined,
    gainFromTrade: average(tally.gainFromTrade),
    surplus: average(tally.surplus),
    intervals: plan.exact ? undefined : intervalsOf(plan, tally),
  };
}

function intervalsOf({ alpha, pilot: { mostWelfare } }: Plan, tally: WelfareTally): Welfare["intervals"] {
  // Half of alpha each, so that the ratio's interval holds too.
  const mechanism = meanInterval(tally.mechanism, [0, mostWelfare], alpha / 2);
  const optimal = meanInterval(tally.optimal, [0, mostWelfare], alpha / 2);
  const least = tally.exact ? Math.max(1, optimal[0] / mechanism[1]) : 1;
  return {
    mechanism,
    optimal,
    gainFromTrade: meanInterval(tally.gainFromTrade, [-mostWelfare, mostWelfare], alpha),
    surplus: meanInterval(tally.surplus, [-mostWelfare, mostWelfare], alpha),
    ratio: mechanism[0] > 0 ? [least, optimal[1] / mechanism[0]] : undefined,
  };
}
