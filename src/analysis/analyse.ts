import { InputError } from "../common/errors.ts";
import type { Interval } from "../numerics/statistics/bounds.ts";
import { isTooManyBranches } from "../play/branches.ts";
import { CLAIMS, type Claim } from "../play/claims.ts";
import type { ClaimResult, ScenarioResult } from "../results/format.ts";
import { posted } from "../results/posted.ts";
import type { Expectation, RunOptions, Scenario } from "../results/scenario.ts";
import { isOutcomeClaim, OUTCOME_CLAIMS } from "./breaches.ts";
import { coverageOf, strategyGains } from "./coverage.ts";
import { Analysis } from "./studies/analysis.ts";
import { outcomeVerdict, studyOutcomes } from "./studies/outcome-study.ts";
import { bicVerdict, equilibriumVerdict, interimVerdict } from "./studies/own-type-verdict.ts";
import { claimsOf, type Plan, plansFor, searchedClaims, tooLarge } from "./studies/plan.ts";
import { type ProfileStudy, studyProfiles } from "./studies/profile-study.ts";
import { profileVerdict } from "./studies/profile-verdict.ts";
import { approximationVerdict, studyWelfare } from "./studies/welfare-study.ts";
import { type Executor, runOne } from "./tasks/executor.ts";

/** Prepares the mechanism and plans the work. Bad input shows here, before anything long is run. */
export async function planScenario(
  scenario: Scenario,
  options: RunOptions,
  executor: Executor,
): Promise<Plan[]> {
  const claims = searchedClaims(claimsOf(scenario));
  const pilot = await runOne(executor, "pilot", { claims, tryExact: options.method !== "sampled" });
  if (scenario.expect.approximation && pilot.mechanism.ratio === undefined) {
    const reason = `${pilot.mechanism.name} declares no ratio for this market, so approximation is not checked`;
    throw new InputError(`${reason} and cannot be expected.`, ["expect", "approximation"]);
  }
  return plansFor(scenario, options, pilot);
}

export async function analyse([plan, ...fallbacks]: Plan[], executor: Executor): Promise<ScenarioResult> {
  try {
    return await follow(plan, executor);
  } catch (error) {
    if (!isTooManyBranches(error)) throw error;
    if (fallbacks.length === 0) throw tooLarge(error.message);
    return analyse(fallbacks, executor);
  }
}

type Verdicts = Partial<Record<Claim, ClaimResult>>;

async function follow(plan: Plan, executor: Executor): Promise<ScenarioResult> {
  const { scenario, pilot, options } = plan;
  const { ratio, declares } = pilot.mechanism;
  const claims = claimsOf(scenario);
  const analysis = new Analysis(plan, executor, claims);

  const welfare = await studyWelfare(analysis);
  const verdicts = await truthfulVerdicts(analysis, claims);
  if (claims.includes("approximation") && ratio !== undefined) {
    verdicts.approximation = approximationVerdict(analysis, ratio, welfare);
  }
  const studies: ProfileStudy[] = [];
  for (const claim of searchedClaims(claims.filter((claim) => claim !== "equilibrium"))) {
    const study = await studyProfiles(analysis, claim);
    studies.push(study);
    if (claims.includes(claim)) verdicts[claim] = await profileVerdict(analysis, study);
    if (claim === "dsic" && claims.includes("bic")) verdicts.bic = await bicVerdict(analysis, study);
  }
  if (claims.includes("equilibrium")) verdicts.equilibrium = await equilibriumVerdict(analysis);
  inherit(verdicts, "dsic", "bic");
  inherit(verdicts, "ex-post-ir", "interim-ir");
  const learning =
    scenario.learning &&
    (await runOne(executor, "learning", { ...scenario.learning, seed: analysis.seed("learning") }));

  const judged = CLAIMS.flatMap((claim) => {
    const result = verdicts[claim];
    const expected = scenario.expect[claim] ?? (declares.includes(claim) ? "holds" : undefined);
    return result ? [[claim, judge(result, expected)] as const] : [];
  });
  return {
    name: scenario.name,
    method: plan.method,
    mechanism: { ...pilot.mechanism, notes: pilot.posting.notes ?? [] },
    ...posted(pilot.posting, scenario.market.items),
    welfare: welfare.welfare,
    claims: Object.fromEntries(judged),
    strategies: studies
      .filter(({ claim }) => claim === "dsic")
      .flatMap((study) => strategyGains(plan, study)),
    coverage: coverageOf(analysis, claims, welfare.markets, studies),
    learning,
    options,
    scenario,
  };
}

async function truthfulVerdicts(analysis: Analysis, claims: Claim[]): Promise<Verdicts> {
  const interim = claims.includes("interim-ir");
  const watched = OUTCOME_CLAIMS.filter(
    (claim) => claims.includes(claim) || (interim && claim === "ex-post-ir"),
  );
  const verdicts: Verdicts = {};
  if (watched.length === 0) return verdicts;
  const study = await studyOutcomes(analysis, watched);
  for (const claim of claims.filter(isOutcomeClaim))
    verdicts[claim] = await outcomeVerdict(analysis, claim, study);
  if (interim) verdicts["interim-ir"] = await interimVerdict(analysis, study);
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
    const widened: Interval | undefined = interval && [
      interval[0],
      Math.max(interval[1], regret.interval?.[1] ?? 0),
    ];
    return [
      id,
      mean > regret.mean || max > regret.max ? { ...regret, max, mean, interval: widened } : regret,
    ] as const;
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
