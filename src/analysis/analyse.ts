import { InputError } from "../market/errors.ts";
import { isTooManyBranches } from "../play/branches.ts";
import { CLAIMS, type Claim } from "../play/claims.ts";
import { isOutcomeClaim, OUTCOME_CLAIMS } from "./breaches.ts";
import { type Executor, runOne } from "./executor.ts";
import { Inquiry } from "./inquiry.ts";
import { claimsOf, type Plan, plansFor, searchedClaims, tooLarge } from "./plan.ts";
import { posted } from "./posted.ts";
import type { ClaimResult, Interval, ScenarioResult } from "./results.ts";
import type { Expectation, RunOptions, Scenario } from "./scenario.ts";
import { coverageOf, strategyGains } from "./verdicts/coverage.ts";
import { outcomeVerdict, studyOutcomes } from "./verdicts/outcomes.ts";
import { type ProfileStudy, studyProfiles } from "./verdicts/profile-study.ts";
import { profileVerdict } from "./verdicts/profiles.ts";
import { bicVerdict, equilibriumVerdict, interimVerdict } from "./verdicts/types.ts";
import { approximationVerdict, studyWelfare } from "./verdicts/welfare.ts";

/** Prepares the mechanism and plans the work. Bad input shows here, before anything long is run. */
export async function planScenario(
  scenario: Scenario,
  options: RunOptions,
  executor: Executor,
): Promise<Plan[]> {
  const claims = searchedClaims(claimsOf(scenario));
  const survey = await runOne(executor, "survey", { claims, tryExact: options.method !== "sampled" });
  if (scenario.expect.approximation && survey.mechanism.ratio === undefined) {
    const reason = `${survey.mechanism.name} declares no ratio for this market, so approximation is not checked`;
    throw new InputError(`${reason} and cannot be expected.`, ["expect", "approximation"]);
  }
  return plansFor(scenario, options, survey);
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
  const { scenario, survey, options } = plan;
  const { ratio, declares } = survey.mechanism;
  const claims = claimsOf(scenario);
  const inquiry = new Inquiry(plan, executor, claims);

  const welfare = await studyWelfare(inquiry);
  const verdicts = await truthfulVerdicts(inquiry, claims);
  if (claims.includes("approximation") && ratio !== undefined) {
    verdicts.approximation = approximationVerdict(inquiry, ratio, welfare);
  }
  const studies: ProfileStudy[] = [];
  for (const claim of searchedClaims(claims.filter((claim) => claim !== "equilibrium"))) {
    const study = await studyProfiles(inquiry, claim);
    studies.push(study);
    if (claims.includes(claim)) verdicts[claim] = await profileVerdict(inquiry, study);
    if (claim === "dsic" && claims.includes("bic")) verdicts.bic = await bicVerdict(inquiry, study);
  }
  if (claims.includes("equilibrium")) verdicts.equilibrium = await equilibriumVerdict(inquiry);
  inherit(verdicts, "dsic", "bic");
  inherit(verdicts, "ex-post-ir", "interim-ir");
  const learning =
    scenario.learning &&
    (await runOne(executor, "learning", { ...scenario.learning, seed: inquiry.seed("learning") }));

  const judged = CLAIMS.flatMap((claim) => {
    const result = verdicts[claim];
    const expected = scenario.expect[claim] ?? (declares.includes(claim) ? "holds" : undefined);
    return result ? [[claim, judge(result, expected)] as const] : [];
  });
  return {
    name: scenario.name,
    method: plan.method,
    mechanism: { ...survey.mechanism, notes: survey.posting.notes ?? [] },
    ...posted(survey.posting, scenario.market.items),
    welfare: welfare.welfare,
    claims: Object.fromEntries(judged),
    strategies: studies
      .filter(({ claim }) => claim === "dsic")
      .flatMap((study) => strategyGains(plan, study)),
    coverage: coverageOf(inquiry, claims, welfare.markets, studies),
    learning,
    options,
    scenario,
  };
}

async function truthfulVerdicts(inquiry: Inquiry, claims: Claim[]): Promise<Verdicts> {
  const interim = claims.includes("interim-ir");
  const watched = OUTCOME_CLAIMS.filter(
    (claim) => claims.includes(claim) || (interim && claim === "ex-post-ir"),
  );
  const verdicts: Verdicts = {};
  if (watched.length === 0) return verdicts;
  const study = await studyOutcomes(inquiry, watched);
  for (const claim of claims.filter(isOutcomeClaim))
    verdicts[claim] = await outcomeVerdict(inquiry, claim, study);
  if (interim) verdicts["interim-ir"] = await interimVerdict(inquiry, study);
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
