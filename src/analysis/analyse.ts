import { checkedClaims, DEFINITIONS, withSupportingClaims } from "../claims/index.ts";
import { isOwnClaim } from "../common/claim-file.ts";
import { InputError } from "../common/errors.ts";
import { countOf } from "../common/wording.ts";
import { EACH_AGENT } from "../engine/simulation/deviators.ts";
import { withWeakerClaims } from "../engine/simulation/property.ts";
import { Analysis } from "../engine/studies/analysis.ts";
import { studyBaseline } from "../engine/studies/baseline-study.ts";
import { type Plan, plansFor, sampledDepth, searchedClaims, tooLarge } from "../engine/studies/plan.ts";
import { studyProfiles } from "../engine/studies/profile-study.ts";
import { truthfulStudy } from "../engine/studies/truthful-study.ts";
import { studyWelfare } from "../engine/studies/welfare-study.ts";
import { type Executor, runOne } from "../engine/tasks/executor.ts";
import { OutOfRuns, unlessOutOfRuns } from "../engine/tasks/run-budget.ts";
import type { Interval } from "../numerics/statistics/bounds.ts";
import { isTooManyBranches } from "../play/branches.ts";
import type { ByClaim, Claim } from "../play/mechanism.ts";
import type { ClaimResult, ScenarioResult } from "../results/format.ts";
import { posted } from "../results/posted.ts";
import type { Expectation, RunOptions, Scenario } from "../results/scenario.ts";
import { coverageOf, strategyGains } from "./coverage.ts";
import { qualified } from "./qualifications.ts";

/** Prepares the mechanism and plans the work. Bad input shows here, before anything long is run. */
export async function planScenario(
  scenario: Scenario,
  options: RunOptions,
  executor: Executor,
): Promise<Plan[]> {
  const claims = withSupportingClaims(checkedClaims(scenario));
  const searched = searchedClaims(claims).map(({ name }) => name);
  const pilot = await runOne(executor, "pilot", {
    claims: searched,
    tryExact: options.method !== "sampled",
    markets: options.markets ?? scenario.markets,
    depth: sampledDepth(options),
  }).catch((error) => {
    throw error instanceof OutOfRuns ? tooFewRuns(options) : error;
  });
  for (const { name, needs } of claims) {
    if (needs !== "ratio" || !scenario.expect[name] || pilot.mechanism.ratio !== undefined) continue;
    const reason = `${pilot.mechanism.name} declares no ratio for this market, so ${name} is not checked`;
    throw new InputError(`${reason} and cannot be expected.`, ["expect", name]);
  }
  return plansFor(scenario, claims, options, pilot);
}

export async function analyse([plan, ...fallbacks]: Plan[], executor: Executor): Promise<ScenarioResult> {
  try {
    return await follow(plan, executor);
  } catch (error) {
    if (error instanceof OutOfRuns) throw tooFewRuns(plan.options);
    if (!isTooManyBranches(error)) throw error;
    if (fallbacks.length === 0) throw tooLarge(error.message);
    return analyse(fallbacks, executor);
  }
}

function tooFewRuns({ runs = 0 }: RunOptions): InputError {
  return new InputError(`--runs ${runs} is too few to get started in this market. Try ${5 * runs}.`, []);
}

type Verdicts = ByClaim<ClaimResult>;

async function follow(plan: Plan, executor: Executor): Promise<ScenarioResult> {
  const { scenario, pilot, options } = plan;
  const claims = checkedClaims(scenario);
  const analysis = new Analysis(plan, executor, claims, withSupportingClaims(claims));

  await truthfulStudy(analysis).begin();
  const tallied = [...new Set(claims.map((claim) => claim.screenedBy ?? claim))];
  for (const claim of tallied)
    if (claim.holdsFor === "profile" && !claim.dominance && plan.groups(claim).length > 0)
      await unlessOutOfRuns(studyProfiles(analysis, claim));
  const welfare = await studyWelfare(analysis);
  const baseline = scenario.baseline && (await unlessOutOfRuns(studyBaseline(analysis)));
  if (scenario.baseline && !baseline)
    analysis.alsoNotTried.push("The baseline, since the runs allowed were used up.");
  const verdicts = await verdictsOf(analysis);
  const learning =
    scenario.learning &&
    (await unlessOutOfRuns(
      runOne(executor, "learning", { ...scenario.learning, seed: analysis.seed("learning") }),
    ));
  if (scenario.learning && !learning)
    analysis.alsoNotTried.push("`learning`, since the runs allowed were used up.");

  const judged = claims.flatMap(({ name: claim }) => {
    const result = verdicts[claim];
    const expected =
      scenario.expect[claim] ??
      (pilot.mechanism.declares.includes(claim) || isOwnClaim(claim) ? "holds" : undefined);
    return result ? [[claim, judge(result, expected)] as const] : [];
  });
  return {
    name: scenario.name,
    method: plan.method,
    mechanism: { ...pilot.mechanism, notes: pilot.posting.notes ?? [] },
    ...posted(pilot.posting, scenario.market.items),
    welfare: welfare.welfare,
    ...baseline,
    claims: Object.fromEntries(judged),
    strategies: analysis.profileStudies
      .filter(({ claim }) => claim.deviators === EACH_AGENT)
      .flatMap((study) => strategyGains(analysis, study)),
    coverage: coverageOf(analysis, welfare.markets),
    learning,
    options,
    scenario,
  };
}

/** Every test must allow for the largest payment of the whole run, so they are made again while that grows. */
async function verdictsOf(analysis: Analysis): Promise<Verdicts> {
  const { plan, largest } = analysis;
  const verdicts: Verdicts = {};
  const claims = new Set(analysis.claims);
  for (const claim of claims) {
    const nobody = claim.deviators && plan.groups(claim).length === 0;
    const summary = claim.deviators?.none ?? "This market has no strategic agent whom the claim covers.";
    const result: ClaimResult | undefined = nobody
      ? { verdict: "inconclusive", summary }
      : await claim.verdict(analysis).catch((error): ClaimResult => {
          if (!(error instanceof OutOfRuns)) throw error;
          const runs = countOf(plan.options.runs ?? 0, "run");
          return {
            verdict: "inconclusive",
            summary: `The ${runs} allowed ran out before this was settled. Raise --runs, or \`check\` fewer claims.`,
          };
        });
    if (result) verdicts[claim.name] = result;
    if (claim.restsOn && result?.verdict !== "proved" && !result?.witness) claims.add(claim.restsOn);
  }
  const grown = analysis.largest.plain > largest.plain || analysis.largest.tilted > largest.tilted;
  if (grown && !plan.exact) return verdictsOf(analysis);
  for (const claim of claims) {
    const result = verdicts[claim.name];
    if (result) verdicts[claim.name] = await qualified(analysis, claim, result);
  }
  for (const { name } of claims) {
    const refuted = withWeakerClaims([name], DEFINITIONS).find((weaker) => verdicts[weaker]?.witness);
    if (refuted) inherit(verdicts, name, refuted);
  }
  for (const claim of claims) {
    const result = verdicts[claim.name];
    const evidence = claim.diagnosed && result?.witness?.evidence;
    if (evidence)
      result.diagnosis = await unlessOutOfRuns(runOne(analysis.executor, "diagnose", { evidence }));
  }
  return verdicts;
}

/** A search for the weaker claim may find what the one for the stronger missed. It refutes both. */
function inherit(verdicts: Verdicts, stronger: Claim, weaker: Claim): void {
  const [own, other] = [verdicts[stronger], verdicts[weaker]];
  if (!own || own.verdict === "violated" || !other?.witness) return;
  const summary = `It implies ${weaker}, which fails. ${other.summary}`;
  // Her regret is at least what either search found.
  const agents = Object.entries(own.agents ?? {}).map(([id, regret]) => {
    const { max = 0, mean = 0, interval } = other.agents?.[id] ?? {};
    const high = Math.max(interval?.[1] ?? 0, regret.interval?.[1] ?? 0);
    const raised = { ...regret, max, mean, interval: interval && ([interval[0], high] as Interval) };
    return [id, mean > regret.mean || max > regret.max ? raised : regret] as const;
  });
  verdicts[stronger] = {
    verdict: "violated",
    summary,
    witness: other.witness,
    agents: own.agents && Object.fromEntries(agents),
  };
}

function judge({ verdict, ...rest }: ClaimResult, expected: Expectation | undefined): ClaimResult {
  const met =
    expected === "violated" ? verdict === "violated" : verdict === "proved" || verdict === "supported";
  return { verdict, ...(expected && { expected, met }), ...rest };
}
