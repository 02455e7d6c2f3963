// Verdicts on the claims that average over the others' types.
import { chunk, mean } from "simple-statistics";
import { average, standardError } from "../../numerics/statistics/moments.ts";
import type { ClaimResult } from "../../results/format.ts";
import type { Witness } from "../../results/witness.ts";
import type { TypeTally } from "../tallies/own-types.ts";
import { bestConfirmed, type Confirmation } from "../witness/confirm.ts";
import type { Analysis, ClaimDefinition } from "./analysis.ts";
import { type Subject, studyTypes } from "./own-type-study.ts";
import { withPrecisionNote } from "./precision.ts";
import { regretOf } from "./regrets.ts";

export const PICKED = "the gain of the deviation picked for each own type";

export function describeOwnType({ agent, deviation, evidence }: Witness, gains: string): string {
  return evidence?.policy
    ? `Over all her types, ${agent} ${gains} by a rule that goes by her own type alone. At the type shown, that means ${deviation?.description}.`
    : `At one of her types, ${agent} ${gains} by ${deviation?.description}.`;
}

export async function examineTypes(
  analysis: Analysis,
  claim: ClaimDefinition,
  subjects: Subject[],
  threshold = 0,
) {
  const { plan } = analysis;
  const tallies = await studyTypes(analysis, claim, subjects);
  const candidates = tallies.map((tally) =>
    tally.candidates.filter(({ gain }) => !plan.exact || gain > threshold),
  );
  const tests: Confirmation[] = plan.exact
    ? candidates.map(([confirmed]) => ({ confirmed }))
    : await analysis.confirm(claim.name, candidates, plan.averageCoins, threshold);
  const regrets = tallies.map(({ regret }, i) => {
    const largest = plan.exact ? regret.most : (tests[i].confirmed?.gain ?? 0);
    return regretOf(plan, regret, largest, analysis.range(plan.averageCoins, subjects[i].group));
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
    noted: (result: ClaimResult) => withPrecisionNote(plan, result, figures),
  };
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
