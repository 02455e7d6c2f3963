// What was searched, and what each strategy gained.
import { countOf, grouped, listOf } from "../common/wording.ts";
import { EACH_AGENT, isPooled } from "../engine/simulation/deviators.ts";
import type { Analysis, ProfileStudy } from "../engine/studies/analysis.ts";
import type { Plan } from "../engine/studies/plan.ts";
import { profileRegret } from "../engine/studies/regrets.ts";
import type { VariantTally } from "../engine/tallies/profile-tally.ts";
import { RunBudget } from "../engine/tasks/run-budget.ts";
import { meanInterval } from "../numerics/statistics/bounds.ts";
import { average } from "../numerics/statistics/moments.ts";
import type { CoinMethod } from "../play/coins.ts";
import { REPORT_BITS, SELECTION_BITS } from "../play/query.ts";
import type { Coverage, StrategyGain } from "../results/format.ts";
import { SEARCH } from "../results/scenario.ts";
import { DEPTHS } from "../search/depth.ts";
import { notTriedIn } from "./not-tried.ts";

export function strategyGains(analysis: Analysis, { groups, tallies }: ProfileStudy): StrategyGain[] {
  const { pilot, exact, alpha, searchCoins } = analysis.plan;
  return tallies.flatMap(({ variants, asked }, i) => {
    const agent = groups[i].name;
    const named = pilot.strategies.flatMap((strategy) => {
      const own = variants.filter((variant) => variant.used && variant.strategy === strategy);
      if (own.length === 0) return [];
      const { label, gain } = bestVariant(own);
      // Picking the best of several would flatter it, so they share the error.
      const interval = exact
        ? undefined
        : meanInterval(gain, analysis.range(searchCoins, groups[i]), alpha / own.length);
      const mean = Math.abs(average(gain)) > pilot.rounding ? average(gain) : 0;
      return [{ agent, strategy, variant: label, mean, interval }];
    });
    if (!pilot.search || asked === 0) return named;
    const { mean, interval } = profileRegret(analysis, groups[i], tallies[i]);
    return [
      ...named,
      { agent, strategy: SEARCH, variant: "the best deviation found at each profile", mean, interval },
    ];
  });
}

/** In a pool, a variant that only some members have is seen too seldom to stand for the strategy. */
function bestVariant(variants: VariantTally[]): VariantTally {
  const most = variants.reduce((count, { gain }) => Math.max(count, gain.count), 0);
  return variants
    .filter(({ gain }) => gain.count >= most / 2)
    .reduce((best, variant) => (average(variant.gain) > average(best.gain) ? variant : best));
}

export function coverageOf(analysis: Analysis, markets: number): Coverage {
  const { plan, alsoTried, finiteSample, refusals, profileStudies: studies } = analysis;
  const { exact, alpha, epsilon } = plan;
  const searched = Math.max(0, ...studies.map((study) => study.markets));
  const tried = [
    exact
      ? `Truthful play at every profile of types (${grouped(markets)}), under every coin.`
      : `Truthful play in ${countOf(markets, "sampled market")}.`,
    ...studies.flatMap((study) => triedIn(plan, study)),
    ...alsoTried,
  ];
  if (refusals > 0)
    tried.push(
      `${countOf(refusals, "run")} in which the mechanism refused a deviation, which made it illegal.`,
    );
  const { executor } = analysis;
  if (executor instanceof RunBudget)
    tried.push(
      `${countOf(executor.used, "run")} of the mechanism in all, of the ${grouped(executor.runs)} allowed.`,
    );
  const intervals = finiteSample ? "finite-sample" : "asymptotic";
  return {
    markets: Math.max(markets, searched),
    searched,
    runs: executor instanceof RunBudget ? executor.used : analysis.runs,
    refused: refusals || undefined,
    tried,
    notTried: notTriedIn(analysis),
    statistics: exact ? undefined : { alpha, epsilon, intervals },
  };
}

const COINS: Record<CoinMethod, string> = {
  every: "every coin integrated",
  plain: "coins sampled",
  unweighted: "coins sampled",
  tilted: "coins sampled, and rare outcomes followed and weighed by their chance",
  conditioned: "coins sampled, and each flip also turned over alone",
};

function triedIn(
  plan: Plan,
  { claim, groups, tallies, markets, recurs, depth: depthName, finePoints, sparse }: ProfileStudy,
): string[] {
  const edges = tallies[0]?.edges ?? 0;
  const where = plan.exact
    ? "at every profile"
    : `in ${countOf(markets, "market")}${recurs ? "" : ` and ${countOf(edges, "edge case")} (ties, extremes, rare types)`}`;
  const coins = COINS[plan.searchCoins];
  const sentences = [`${claim.deviators?.name} deviating ${where}, with ${coins}.`];
  if (recurs)
    sentences.push(
      `The priors have only ${countOf(plan.pilot.profiles ?? 0, "profile")} of types, so each was searched whether drawn or not, and counted as often as it was.`,
    );
  const pools = groups.filter(isPooled);
  if (pools.length > 0) {
    const names = listOf(
      pools.map(({ name, agents }) => `${name} (${agents.length})`),
      4,
    );
    sentences.push(
      `Agents took turns, one drawn in each market from each of: ${names}. Figures are for a random member.`,
    );
  }
  if (claim.deviators !== EACH_AGENT) return sentences;
  const variants = tallies.flatMap((tally) => tally.variants).filter(({ used }) => used);
  const used = new Set(variants.map(({ strategy }) => strategy));
  if (used.size > 0) sentences.push(`The strategies ${listOf([...used], 30)}.`);
  const asked = plan.pilot.search ? tallies.reduce((bits, tally) => bits | tally.asked, 0) : 0;
  const depth = DEPTHS[depthName];
  const complete = tallies.every((tally) => tally.complete);
  if (asked & REPORT_BITS) {
    const which = plan.scenario.reports ? "legal reports" : "reports, overbids included,";
    sentences.push(
      complete
        ? "Every legal bid and report."
        : `A search of ${which} that homes in on where the outcome changes: up to ${depth.line} along each number of each answer, for as long as that gains, and from fresh starts where there are several.`,
    );
  }
  if (asked & REPORT_BITS && !complete && finePoints > 0)
    sentences.push(
      `At each profile, up to ${countOf(finePoints, "more report")}: in even steps along each number, and scattered where there are several.`,
    );
  if (plan.pilot.smooth)
    sentences.push(
      `Gradient ascent where what she wins changes by degrees, from ${countOf(depth.starts, "start")} a round.`,
    );
  if (asked & SELECTION_BITS) {
    const limit = complete
      ? ""
      : `, where a query has at most ${depth.options} options and her queries are few; and elsewhere nearby answers, one at a time`;
    sentences.push(`Every answer to offers and requests, given what she has seen${limit}.`);
    if (!plan.everyCoin || (asked & REPORT_BITS && !complete))
      sentences.push("Rules that accept an offer only above some margin, or always, or never.");
  }
  if (sparse)
    sentences.push(
      `All that in the first ${countOf(sparse.from, "market")} and the edge cases. In the rest, only ${DEPTHS.sparse.line} reports along each number and each strategy's leading variants, which found as much in those first markets.`,
    );
  return sentences;
}
