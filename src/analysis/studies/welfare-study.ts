import { formatNumber } from "../../common/wording.ts";
import { type Interval, meanInterval } from "../../numerics/statistics/bounds.ts";
import { average } from "../../numerics/statistics/moments.ts";
import type { ClaimResult, Welfare } from "../../results/format.ts";
import { mergeWelfare, type WelfareTally } from "../tallies/welfare-shortfall.ts";
import { runAll } from "../tasks/executor.ts";
import type { Analysis } from "./analysis.ts";
import { advice, boundedVerdict, confidence } from "./bounded-verdict.ts";
import type { Plan } from "./plan.ts";

export interface WelfareStudy {
  tally: WelfareTally;
  welfare: Welfare;
  markets: number;
}

export async function studyWelfare(analysis: Analysis): Promise<WelfareStudy> {
  const { plan } = analysis;
  const everyCoin = plan.everyCoinInAverages;
  const cost = plan.playCost(everyCoin) + plan.pilot.costs.optimum;
  const markets = plan.truthfulMarkets(cost);
  const tallies = await runAll(
    analysis.executor,
    "welfare",
    analysis.shards({ from: 0, to: markets }, cost, everyCoin),
  );
  const tally = tallies.reduce(mergeWelfare);
  const [mechanism, optimal] = [average(tally.mechanism), average(tally.optimal)];
  const welfare: Welfare = {
    mechanism,
    optimal,
    ...(!tally.exact && { optimalIsUpperBound: true }),
    ratio: mechanism > 0 ? optimal / mechanism : undefined,
    gainFromTrade: average(tally.gainFromTrade),
    surplus: average(tally.surplus),
    intervals: plan.exact ? undefined : intervalsOf(plan, tally),
  };
  return { tally, welfare, markets };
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
    ratio: mechanism[0] > 0 ? [least, optimal[1] / mechanism[0]] : undefined,
  };
}

export function approximationVerdict(analysis: Analysis, declared: number, study: WelfareStudy): ClaimResult {
  const { plan } = analysis;
  const { negligible, mostWelfare } = plan.pilot;
  const { tally, welfare, markets } = study;
  const shortfall = average(tally.shortfall);
  const [low, high]: Interval = plan.exact
    ? [shortfall, shortfall]
    : meanInterval(tally.shortfall, [-declared * mostWelfare, mostWelfare], analysis.claimAlpha);
  const finding = describeRatio(welfare, declared);
  const margin = negligible * declared;

  if (low > margin && tally.exact) {
    const measured = !plan.exact && { interval: [low, high] satisfies Interval, samples: markets };
    return { verdict: "violated", summary: finding, witness: { gain: shortfall, types: {}, ...measured } };
  }
  if (high <= margin) {
    if (plan.exact) return { verdict: "proved", summary: finding };
    const summary = `${finding} ${confidence(analysis)}, it is within the bound.`;
    return { verdict: "supported", summary, bound: { confidence: 1 - plan.alpha } };
  }
  // A ratio of 1 is a claim about each market. For any other, how often it fails bounds nothing.
  if (!plan.exact && declared === 1 && tally.shortfall.most <= margin) {
    const unseen = { markets, finding: "welfare never fell short of the bound", event: "it does" };
    const result = boundedVerdict(analysis, { unseen });
    return { ...result, summary: `${finding} ${result.summary}` };
  }
  const remedy = tally.exact
    ? advice(plan, 4)
    : "The optimum is out of reach; a smaller market would settle it.";
  return { verdict: "inconclusive", summary: `${finding} ${remedy}` };
}

function describeRatio(
  { ratio, optimal, optimalIsUpperBound, intervals }: Welfare,
  declared: number,
): string {
  const bound = `against a declared bound of ${formatNumber(declared)}`;
  if (ratio === undefined)
    return `The mechanism's welfare is 0 and the optimum is ${formatNumber(optimal)}, ${bound} times.`;
  const range = intervals?.ratio
    ? ` (${intervals.ratio.map((end) => formatNumber(end, 3)).join(" to ")})`
    : "";
  return `Optimal welfare is ${optimalIsUpperBound ? "at most " : ""}${formatNumber(ratio)}${range} times the mechanism's, ${bound}.`;
}
