import { formatNumber } from "../common/wording.ts";
import type { Analysis, ClaimDefinition } from "../engine/studies/analysis.ts";
import { advice, boundedVerdict, confidence } from "../engine/studies/bounded-verdict.ts";
import { studyWelfare } from "../engine/studies/welfare-study.ts";
import { type Interval, meanInterval } from "../numerics/statistics/bounds.ts";
import { average } from "../numerics/statistics/moments.ts";
import type { ClaimResult, Welfare } from "../results/format.ts";
export const approximation: ClaimDefinition<"approximation"> = {
  name: "approximation",
  label: "Approximation",
  gloss: "welfare within its bound",
  meaning: "Expected optimal welfare, over the mechanism's, is within the ratio that the mechanism declares.",
  heading: "approx",
  holdsFor: "priors",
  needs: "ratio",
  describe: (_, amount) =>
    `The optimal welfare exceeds the declared multiple of the mechanism's by ${amount}.`,
  verdict,
};

async function verdict(analysis: Analysis): Promise<ClaimResult | undefined> {
  const { plan } = analysis;
  const declared = plan.pilot.mechanism.ratio;
  if (declared === undefined) return undefined;
  const { mostWelfare } = plan.pilot;
  const { tally, welfare, markets } = await studyWelfare(analysis);
  const shortfall = average(tally.shortfall);
  const [low, high]: Interval = plan.exact
    ? [shortfall, shortfall]
    : meanInterval(tally.shortfall, [-declared * mostWelfare, mostWelfare], analysis.claimAlpha);
  const finding = describeRatio(welfare, declared);
  const rounding = declared * average(tally.rounding);
  const margin = plan.tolerance + rounding;
  // Shortfalls in single markets matter only where no market may have one.
  if (declared === 1) analysis.forgive(approximation.name, tally.forgiven);
  if (shortfall <= margin && shortfall > rounding / 1000) analysis.forgive(approximation.name, shortfall);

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
    return `Under truthful play the mechanism's welfare is 0 and the optimum is ${formatNumber(optimal)}, ${bound} times.`;
  const range = intervals?.ratio
    ? ` (${intervals.ratio.map((end) => formatNumber(end, 3)).join(" to ")})`
    : "";
  return `Optimal welfare is ${optimalIsUpperBound ? "at most " : ""}${formatNumber(ratio)}${range} times the mechanism's under truthful play, ${bound}.`;
}
