// Verdicts on the claims that must hold at each profile.
import { countOf, listOf } from "../../common/wording.ts";
import { average, standardError } from "../../numerics/statistics/moments.ts";
import { REPORT_BITS } from "../../play/query.ts";
import type { ClaimResult, Regret } from "../../results/format.ts";
import { includesCoalition, isPooled, strategicAgents } from "../simulation/deviators.ts";
import { bestConfirmed, type Confirmation } from "../witness/confirm.ts";
import type { Analysis, ClaimDefinition, ProfileStudy } from "./analysis.ts";
import { boundedVerdict, nothingTried, type Uncertainty } from "./bounded-verdict.ts";
import type { Plan } from "./plan.ts";
import { withPrecisionNote } from "./precision.ts";
import { studyProfiles } from "./profile-study.ts";
import { byAgent, profileRegret, upperEnd } from "./regrets.ts";

export async function profileVerdict(analysis: Analysis, claim: ClaimDefinition): Promise<ClaimResult> {
  const { plan } = analysis;
  const study = await studyProfiles(analysis, claim);
  const { groups, tallies } = study;
  const candidates = tallies.map((tally) => tally.candidates);
  const tests: Confirmation[] = plan.everyCoin
    ? candidates.map(([confirmed]) => ({ confirmed }))
    : await analysis.confirm(claim.name, candidates, plan.searchCoins);
  const regrets = tallies.map((tally, i) =>
    profileRegret(
      analysis,
      groups[i],
      tally,
      tests[i].confirmed?.gain ?? (plan.everyCoin ? tally.regret.most : 0),
    ),
  );
  const result = await verdictFrom(analysis, study, tests, regrets);
  const figures = groups.map(({ name }, i) => ({ name, gains: tallies[i].regret, regret: regrets[i] }));
  const coinNoise = tallies.some(
    ({ regret, hindsight }) => hindsight.sum > regret.sum * (1 + (plan.scenario.precision ?? 0) / 4),
  );
  return withPrecisionNote(plan, result, figures, coinNoise);
}

async function verdictFrom(
  analysis: Analysis,
  study: ProfileStudy,
  tests: Confirmation[],
  regrets: Regret[],
): Promise<ClaimResult> {
  const { plan } = analysis;
  const { claim, groups, tallies } = study;
  const best = bestConfirmed(tests);
  if (best) {
    const shown = (plan.everyCoin && study.typical) || best;
    const result = await analysis.violated(claim, shown);
    // Rounding the witness's types can raise its gain.
    const regret = regrets[groups.findIndex((group) => includesCoalition(group, shown.evidence.team))];
    if (!plan.exact) regret.max = Math.max(regret.max, result.witness?.gain ?? 0);
    return { ...result, agents: byAgent(plan, groups, regrets), ...charts(analysis, study) };
  }
  const agents = byAgent(plan, groups, regrets);
  const untried = untriedVerdict(analysis, study);
  if (untried) return { ...untried, agents };
  const rivalsDrawn = claim.dominance !== undefined && strategicAgents(plan.scenario.market).length > 1;
  if (plan.exact) return { ...exactPass(plan, tallies, rivalsDrawn), agents };
  const suspicious =
    tests.some(({ doubtful }) => doubtful) ||
    (!plan.everyCoin &&
      tallies.some(({ regret }) => average(regret) > plan.tolerance + 4 * standardError(regret)));
  const noisy = regrets.filter((_, i) => !plan.everyCoin && tallies[i].hits > 0);
  const uncertainty = uncertaintyOf(
    plan,
    study,
    noisy,
    "the gain of the best deviation found at each profile",
  );
  return boundedVerdict(analysis, { ...uncertainty, suspicious }, agents);
}

/** Undefined if some deviation was played, and so there is evidence to weigh. */
export function untriedVerdict(
  { plan, refusals }: Analysis,
  { groups, tallies }: ProfileStudy,
): ClaimResult | undefined {
  const inPairs = groups.some(({ partners }) => partners);
  if (!plan.pilot.search)
    return tallies.some(({ departed }) => departed) ? undefined : nothingTried(tallies, inPairs);
  const barred = groups.filter((_, i) => tallies[i].asked && !tallies[i].departed && !tallies[i].complete);
  if (refusals === 0 || inPairs || barred.length === 0) return undefined;
  return {
    verdict: "inconclusive",
    summary: `The mechanism refused every deviation tried for ${listOf(
      barred.map(({ name }) => name),
      4,
    )}. Say which reports it takes, with \`reports\`.`,
  };
}

/** `measured` holds the regrets of the groups that showed a gain somewhere. The rest showed none at all. */
export function uncertaintyOf(
  plan: Plan,
  { markets, groups, tallies, recurs }: ProfileStudy,
  measured: readonly Regret[],
  of: string,
): Uncertainty {
  const one = groups.some(({ partners }) => Array.isArray(partners)) ? "pair" : "agent";
  const who = groups.some(isPooled)
    ? `one ${one} drawn at random from those who took turns`
    : `any one ${one}`;
  const event = `they would ${plan.tolerance > 0 ? "do so" : "gain"} for ${who}${plan.everyCoin ? "" : ", on the coins tossed,"}`;
  const finding = `no deviation tried gained ${anything(plan)}`;
  const most = upperEnd(measured);
  const gain = measured.length > 0 ? { most, of } : undefined;
  if (measured.length === groups.length) return { gain };
  // Another search might find what the one search of a profile missed, so its many draws bound no frequency.
  return recurs && !tallies.every(({ complete }) => complete)
    ? { gain, listed: { profiles: plan.pilot.profiles ?? 0, finding } }
    : { gain, unseen: { markets, finding, event } };
}

export function anything({ tolerance }: Plan): string {
  return tolerance > 0 ? "more than the tolerance" : "anything";
}

/** Only a search of every possible answer is a proof. */
export function exactPass(
  plan: Plan,
  tallies: { complete: boolean; asked: number }[],
  rivalsDrawn = false,
): ClaimResult {
  const over = `over ${countOf(plan.markets, "profile")} and every coin`;
  const { reports } = plan.scenario;
  if (tallies.every(({ complete }) => complete)) {
    const summary = `No deviation gains ${anything(plan)}: every ${reports ? "legal" : "possible"} answer was tried, ${over}.`;
    return { verdict: "proved", summary };
  }
  const numbers = plan.pilot.search && tallies.some(({ asked }) => asked & REPORT_BITS);
  const gap = rivalsDrawn
    ? "Only some plays of her rivals were tried"
    : numbers && !reports?.step
      ? "Reports range over a continuum"
      : "Not every possible deviation was tried";
  return {
    verdict: "supported",
    summary: `No deviation tried gains ${anything(plan)}, ${over}. ${gap}, so this is no proof.`,
    bound: { gain: 0, confidence: 1 },
  };
}

const MOST_POINTS = 16;

function charts(
  analysis: Analysis,
  { groups, tallies, history }: ProfileStudy,
): Pick<ClaimResult, "spread" | "convergence"> {
  const means = tallies.map(({ regret }) => average(regret));
  const top = means.indexOf(Math.max(...means));
  if (means[top] <= 0) return {};
  const agent = groups[top].name;
  const { spread, regret } = tallies[top];
  const bands = spread.weights
    .map((weight, band) => ({
      from: band * spread.width,
      to: (band + 1) * spread.width,
      share: weight / regret.count,
    }))
    .filter(({ share }) => share > 0);
  if (analysis.plan.exact || history.length < 2) return { spread: { agent, bands } };

  const step = Math.max(1.3, (regret.count / history[0].markets) ** (1 / MOST_POINTS));
  const points: NonNullable<ClaimResult["convergence"]>["points"] = [];
  for (const { markets, regrets } of history) {
    if (markets < regret.count && markets < step * (points.at(-1)?.markets ?? 0)) continue;
    const { mean, interval } = profileRegret(analysis, groups[top], regrets[top]);
    if (interval) points.push({ markets, mean, interval });
  }
  return { spread: { agent, bands }, convergence: { agent, points } };
}
