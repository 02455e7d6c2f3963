// Verdicts on the claims that average over the others' types.
import { chunk, mean, probit } from "simple-statistics";
import { FEWEST_AUCTIONS } from "../../market/joint/bid-log.ts";
import type { MarketSpec } from "../../market/spec.ts";
import { average, type Moments, standardError } from "../../numerics/statistics/moments.ts";
import type { ClaimResult, Regret } from "../../results/format.ts";
import type { Witness } from "../../results/witness.ts";
import type { TypeTally } from "../tallies/own-types.ts";
import { bestConfirmed, type Confirmation } from "../witness/confirm.ts";
import type { Analysis, ClaimDefinition } from "./analysis.ts";
import { type Subject, studyTypes } from "./own-type-study.ts";
import { withPrecisionNote } from "./precision.ts";
import { regretOf } from "./regrets.ts";

export const PICKED = "the gain of the deviation picked for each own type";

export function describeOwnType(
  { agent, deviation, evidence }: Witness,
  gains: string,
  { log }: MarketSpec,
): string {
  return evidence?.policy
    ? `Over all her types${log ? " in the auctions held out" : ""}, ${agent} ${gains} by a rule that goes by her own type alone. At the type shown, that means ${deviation?.description}.`
    : `At one of her types, ${agent} ${gains} by ${deviation?.description}.`;
}

export async function examineTypes(
  analysis: Analysis,
  claim: ClaimDefinition,
  subjects: Subject[],
  threshold = 0,
) {
  const { plan } = analysis;
  const auctions = plan.scenario.market.log?.auctions.length;
  const tallies = await studyTypes(analysis, claim, subjects);
  const candidates = tallies.map((tally) =>
    tally.candidates.filter(({ gain }) => !plan.exact || gain > threshold),
  );
  const tests: Confirmation[] = plan.exact
    ? candidates.map(([confirmed]) => ({ confirmed }))
    : await analysis.confirm(claim.name, candidates, plan.averageCoins, threshold);
  const regrets = tallies.map(({ regret }, i) => {
    const largest = plan.exact ? regret.most : (tests[i].confirmed?.gain ?? 0);
    const found = regretOf(plan, regret, largest, analysis.range(plan.averageCoins, subjects[i].group));
    return auctions ? allowingForHalves(found, regret, auctions, plan.alpha) : found;
  });
  const best = bestConfirmed(tests);
  const violation = best && {
    ...(await analysis.violated(claim, best)),
    byType: byType(subjects, tallies, tests),
  };
  const allowed = Math.max(threshold, plan.tolerance + plan.pilot.rounding);
  const gainsOverall = tallies.some(({ regret }) => average(regret) > allowed + 4 * standardError(regret));
  const figures = subjects.map(({ group }, i) => ({
    name: group.name,
    gains: tallies[i].regret,
    regret: regrets[i],
  }));
  return {
    tallies,
    regrets,
    violation,
    suspicious: gainsOverall || tests.some(({ doubtful }) => doubtful),
    noted: (result: ClaimResult) =>
      withPrecisionNote(plan, subjects.length > 0 ? unlessShort(result, auctions) : result, figures),
  };
}

/** The half of a log that was measured might have been another. Its auctions vary no more than single runs do. */
function allowingForHalves(regret: Regret, gains: Moments, auctions: number, alpha: number): Regret {
  const [low = 0, high = 0] = regret.interval ?? [];
  const slack = probit(1 - alpha / 2) * standardError(gains) * Math.sqrt(gains.count / (auctions / 2));
  return { ...regret, interval: [Math.max(0, low - slack), high + slack] };
}

function unlessShort(result: ClaimResult, auctions = Infinity): ClaimResult {
  if (auctions >= FEWEST_AUCTIONS) return result;
  const summary = `A log needs ${FEWEST_AUCTIONS} auctions or more, to choose a deviation on some and test it on others.`;
  return { verdict: "inconclusive", summary, agents: result.agents };
}

const CHARTED = { agents: 6, points: 50 };

function byType(subjects: Subject[], tallies: TypeTally[], tests: Confirmation[]): ClaimResult["byType"] {
  return [...subjects.keys()]
    .filter((i) => tests[i].confirmed)
    .slice(0, CHARTED.agents)
    .flatMap((i) => thinned(tallies[i].points).map((point) => ({ agent: subjects[i].group.name, ...point })));
}

/** Where there are many types, each point is the mean of some neighbours. */
function thinned(points: TypeTally["points"]): TypeTally["points"] {
  const ascending = points.toSorted((a, b) => a.value - b.value);
  return chunk(ascending, Math.ceil(points.length / CHARTED.points) || 1).map((near) => ({
    value: mean(near.map(({ value }) => value)),
    regret: Math.max(0, mean(near.map(({ regret }) => regret))),
  }));
}
