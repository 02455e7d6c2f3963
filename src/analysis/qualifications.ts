// What a verdict must add to its finding: whom it covers, what it forgave, and whether a breach may be rounding.
import { formatBound, formatNumber, listOf, percent } from "../common/wording.ts";
import type { Analysis, ClaimDefinition } from "../engine/studies/analysis.ts";
import { studyOutcomes } from "../engine/studies/outcome-study.ts";
import { largestAmount } from "../market/tolerance.ts";
import type { ClaimResult } from "../results/format.ts";

/** A breach up to this share of the values at hand looks like rounding. */
const TINY = 0.001;

export async function qualified(
  analysis: Analysis,
  claim: ClaimDefinition,
  result: ClaimResult,
): Promise<ClaimResult> {
  const { plan } = analysis;
  const worded = (...sentences: (string | false | undefined)[]) =>
    [result.summary, ...sentences].filter(Boolean).join(" ");
  const averaged =
    analysis.sawFractions &&
    (claim.holdsFor === "outcome" || claim.dominance === "obvious") &&
    "Outcomes came as fractions. If those are chances, only their average was seen, and no single draw.";
  if (result.verdict === "violated")
    return { ...result, summary: worded(averaged, await roundingHint(analysis, claim, result)) };
  // With no bound, an inconclusive verdict has checked nothing.
  if (result.verdict === "inconclusive" && !result.bound) return result;
  const { tolerance } = plan;
  // An agent whose breaches at single profiles were rounding is not looked at again, so they bound hers here.
  const screened = tolerance === 0 && claim.screenedBy && analysis.forgiven[claim.screenedBy.name];
  const forgiven = analysis.forgiven[claim.name] || screened || undefined;
  const amount = forgiven ? `breaches of up to ${formatBound(forgiven)}` : undefined;
  const allowance =
    tolerance > 0
      ? `No breach up to the tolerance of ${formatNumber(tolerance)} counts${amount ? `, and it forgave ${amount}` : ""}.`
      : amount &&
        `It forgave ${amount} as rounding${plan.scenario.tolerance === 0 ? " in the last digits of a double" : "; `tolerance` sets another limit"}.`;
  const { bound } = result;
  const { market } = plan.scenario;
  const fixed = market.agents.filter(({ strategic }) => strategic === false).map(({ id }) => id);
  const passive =
    fixed.length > 0 &&
    `It leaves out ${listOf(fixed, 4)}, who never deviate${fixed.length === 1 ? "s" : ""}.`;
  const refused =
    claim.deviators &&
    result.verdict !== "proved" &&
    analysis.refusals > 0 &&
    "The mechanism refused some deviations, and the search may have missed others that it takes.";
  const exact = bound?.confidence === 1 && forgiven;
  return {
    ...result,
    summary: worded(claim.scope?.(market), claim.scope && passive, refused, averaged, allowance),
    forgiven,
    bound: exact ? { ...bound, gain: Math.max(bound.gain ?? 0, forgiven) } : bound,
  };
}

async function roundingHint(
  analysis: Analysis,
  claim: ClaimDefinition,
  { witness, agents = {} }: ClaimResult,
) {
  // Whoever gave a tolerance has said what rounding is.
  if (!witness?.evidence || witness.gain === 0 || analysis.plan.scenario.tolerance) return undefined;
  const breaches = [
    witness.gain,
    ...Object.values(agents).map(({ max }) => max),
    await worstAtAProfile(analysis, claim.screenedBy ?? claim),
  ];
  const worst = breaches.reduce((most, breach) => Math.max(most, breach));
  const share = worst / Math.max(analysis.plan.pilot.leastAmount, largestAmount(witness.evidence.types));
  if (share > TINY) return undefined;
  const enough = 10 ** Math.ceil(Math.log10(worst) - 1e-9);
  return `The worst breach found is ${percent(share)} of the values at hand, which looks like rounding: \`tolerance: ${formatNumber(enough)}\` would forgive it. A real fault can be as small.`;
}

/** An average can be tiny because a large breach is rare. */
async function worstAtAProfile(analysis: Analysis, claim: ClaimDefinition): Promise<number> {
  if (claim.holdsFor === "outcome")
    return (await studyOutcomes(analysis)).breaches[claim.name]?.worst.gain ?? 0;
  if (claim.needs === "baseline") return Infinity;
  const tallies = analysis.profileStudies.find((study) => study.claim === claim)?.tallies ?? [];
  return Math.max(0, ...tallies.map(({ hindsight }) => hindsight.most));
}
