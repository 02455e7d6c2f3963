import { sumSimple } from "simple-statistics";
import { SECOND } from "../../common/effort.ts";
import { countOf, listOf } from "../../common/wording.ts";
import {
  average,
  looksPositive,
  type Moments,
  mergeMoments,
  noMoments,
} from "../../numerics/statistics/moments.ts";
import type { Candidate } from "../regret/candidate.ts";
import type { DeviatorGroup } from "../simulation/deviators.ts";
import { mergeTypes, noTypes, type TypeLead, type TypeTally } from "../tallies/own-types.ts";
import type { Training } from "../tallies/policy-training.ts";
import { shardsOf } from "../tasks/executor.ts";
import type { Analysis, ClaimDefinition } from "./analysis.ts";
import { FEWEST_MARKETS } from "./plan.ts";
import { effortForPrecision, isNonzero, nextSampleSize } from "./precision.ts";
import { regretInterval } from "./regrets.ts";
/** A group whose own types need a look, with what profiles have shown of her. */
export interface Subject {
  group: DeviatorGroup;
  leads: Candidate[];
}

/** For one subject. `regret` has a sample for each market, or when enumerated for each type. */
export type TypeStudy = TypeTally & { regret: Moments };

/** For choosing the policies: at most in all, and for one group whose types have one number. */
const TRAINING = { all: 8 * SECOND, each: 1 * SECOND };
const FIRST_MARKETS = 4096;
/** Spent on a mean that is not zero even once it is precise enough, since nobody waits for so little. */
const LEAST_MEASURING = SECOND / 4;
/** Where no gain shows, sampling goes on until the bound is this share of the largest value. */
const BOUND_WANTED = 0.001;
/** With `--markets N`, a policy is measured in up to this many times N. Each costs two runs, and no search. */
const CHEAPER = 32;
/** Of a market that is only counted. */
const DRAW_COST = 50;

export function studyTypes(
  analysis: Analysis,
  claim: ClaimDefinition,
  subjects: Subject[],
): Promise<TypeStudy[]> {
  return analysis.once(claim.name, () =>
    (analysis.plan.exact ? enumerate : sample)(analysis, claim, subjects),
  );
}

function leadsOf({ leads }: Subject): TypeLead[] {
  return leads.flatMap(({ evidence: { team, types, moves } }) =>
    team ? [{ agent: team.agent, type: types[team.agent], move: moves?.[0] }] : [],
  );
}

async function enumerate(
  analysis: Analysis,
  claim: ClaimDefinition,
  subjects: Subject[],
): Promise<TypeStudy[]> {
  const { plan } = analysis;
  const inputs = subjects.map((subject) => {
    const [agent] = subject.group.agents;
    const size = plan.pilot.sizes?.[agent] ?? 0;
    const cost = (plan.markets / size) * (plan.searchCost(claim, [subject.group]) + plan.playCost);
    const hints = leadsOf(subject).flatMap(({ move }) => move ?? []);
    return shardsOf({ from: 0, to: size }, cost).map((span) => ({
      ...span,
      claim: claim.name,
      agent,
      depth: plan.typeDepth,
      hints,
    }));
  });
  const tallies = await analysis.run("exactTypes", inputs.flat());
  return inputs.map(({ length }) => tallies.splice(0, length).reduce(mergeTypes, noTypes()));
}

async function sample(analysis: Analysis, claim: ClaimDefinition, subjects: Subject[]): Promise<TypeStudy[]> {
  const { plan } = analysis;
  const { precision } = plan.scenario;
  const { correlated } = plan.pilot;
  const common = { claim: claim.name, coins: plan.averageCoins };
  // What a policy loses by being learnt from a sample must be small beside the precision asked for.
  const care =
    Math.max(0.05, plan.budgetScale) * (precision ? Math.min(16, Math.max(1, (0.1 / precision) ** 1.5)) : 1);
  const effort =
    care * Math.min(TRAINING.all / subjects.length, (TRAINING.each * (1 + plan.pilot.mostNumbers)) / 2);
  const seedOf = (purpose: string, { agents }: DeviatorGroup) =>
    analysis.seed(purpose, claim.name, agents[0]);
  const lessons = subjects.map((subject) => ({
    ...common,
    group: subject.group,
    seed: seedOf("types", subject.group),
    effort,
    precision,
    leads: leadsOf(subject),
  }));
  const depth =
    !correlated &&
    plan.recurringDepth(
      claim,
      lessons.map(({ group }) => group),
    );
  const recur = Boolean(depth) && common.coins === "every";
  const trainings = depth
    ? await analysis.run(
        "trainListedPolicy",
        lessons.map((lesson) => ({ ...lesson, depth })),
      )
    : await analysis.run(correlated ? "trainCorrelatedPolicy" : "trainPolicy", lessons);

  const studies = trainings.map((training) => ({ ...training, regret: noMoments() }));
  const nextSize = ({ regret, cost }: (typeof studies)[number], group: DeviatorGroup) => {
    const affordable = Math.max(FEWEST_MARKETS, effortForPrecision(plan) / 2 / subjects.length / cost);
    const most = Math.floor(Math.min(affordable, plan.fixed ? CHEAPER * plan.markets : Infinity));
    if (regret.count === 0) return Math.min(most, FIRST_MARKETS);
    const interval = regretInterval(plan, regret, analysis.range(common.coins, group));
    if (isNonzero(regret)) {
      const fewest = Math.min(
        most,
        Math.floor((LEAST_MEASURING * plan.budgetScale) / subjects.length / cost),
      );
      return Math.max(fewest, nextSampleSize(plan, regret.count, [{ gains: regret, interval }], most));
    }
    const loose = interval[1] > BOUND_WANTED * plan.pilot.scale + plan.tolerance;
    return loose ? Math.max(regret.count, Math.min(most, 2 * regret.count, 2 ** 18)) : regret.count;
  };
  for (;;) {
    const due = studies.flatMap((study, i) => {
      const [{ group }, { policy, regret }] = [subjects[i], study];
      const trial = { group, policy, from: regret.count, to: nextSize(study, group) };
      return trial.to > trial.from ? [{ study, trial }] : [];
    });
    if (due.length === 0) break;
    const trials = due.map(({ trial }) => trial);
    const whole = {
      from: Math.min(...trials.map(({ from }) => from)),
      to: Math.max(...trials.map(({ to }) => to)),
    };
    const seed = analysis.seed("policy", claim.name);
    const cost = sumSimple(due.map(({ study }) => (recur ? DRAW_COST : study.cost)));
    const inputs = shardsOf(whole, cost).map((span) => ({ ...span, ...common, trials, recur, seed }));
    for (const gains of await analysis.run("policyGains", inputs))
      for (const [i, { study }] of due.entries()) study.regret = mergeMoments(study.regret, gains[i]);
  }
  const unexplained = [...studies.keys()].filter(
    (i) => looksPositive(studies[i].regret, 3) && !studies[i].candidates.some(({ clear }) => clear),
  );
  const nominations = (correlated ? [] : unexplained).map((i) => {
    const [{ group }, { policy, cost }] = [subjects[i], studies[i]];
    // A race plays each world about three times over.
    const to = Math.min(
      2 ** 15,
      Math.ceil((care * TRAINING.all) / 6 / Math.max(2, unexplained.length) / cost),
    );
    return { ...common, group, policy, seed: seedOf("nominees", group), from: 0, to };
  });
  for (const [at, nominated] of (await analysis.run("nominateType", nominations)).entries())
    studies[unexplained[at]].candidates.unshift(...nominated);
  // No one type can be drawn again, so the whole policy is tested. If it gains on average, some type gains.
  for (const i of correlated ? unexplained : []) {
    const { policy, regret, candidates } = studies[i];
    candidates.push({
      gain: average(regret),
      evidence: { claim: claim.name, team: { agent: subjects[i].group.agents[0] }, types: [], policy },
    });
  }
  describe(analysis, claim, subjects, studies);
  return studies;
}

function describe(
  analysis: Analysis,
  claim: ClaimDefinition,
  subjects: Subject[],
  studies: (Training & TypeStudy)[],
): void {
  if (subjects.length === 0) return;
  const whose = listOf(
    subjects.map(({ group }) => group.name),
    4,
  );
  const fewest = (count: (study: (typeof studies)[number]) => number) => Math.min(...studies.map(count));
  analysis.alsoTried.push(
    `For ${claim.name}, at least ${countOf(
      fewest(({ types }) => types),
      "own type",
    )} each of ${whose}, ${analysis.plan.pilot.correlated ? "each in the markets where her type is near it" : "rare ones included"}. ` +
      `A way to play for every type was chosen on some markets, and measured on at least ${countOf(
        fewest(({ regret }) => regret.count),
        "fresh one",
      )}.`,
  );
  if (analysis.plan.pilot.correlated)
    analysis.alsoNotTried.push(
      `For ${claim.name}, single rare types: where types are correlated, only the mean over her types is tested.`,
    );
  if (analysis.plan.scenario.market.log)
    analysis.alsoTried.push(
      `For ${claim.name}, that way to play was chosen on half of the log's auctions. Its mean and interval are those of the other half.`,
    );
  const left = Math.max(...studies.map(({ componentsLeft }) => componentsLeft));
  if (left > 0)
    analysis.alsoNotTried.push(
      `For ${claim.name}, a type from each of ${countOf(left, "further component")} of the priors.`,
    );
}
