// Verdicts where sampling found nothing, and so can only bound what it may have missed.
import { capitalised, countOf, formatBound, formatNumber, percent } from "../../common/wording.ts";
import { frequencyBound } from "../../numerics/statistics/bounds.ts";
import { QUERY_BITS } from "../../play/query.ts";
import type { ClaimResult } from "../../results/format.ts";
import type { Analysis } from "./analysis.ts";
import { DEFAULT_MARKETS, FEWEST_MARKETS, type Plan } from "./plan.ts";
import { upperEnd } from "./regrets.ts";

export interface Uncertainty {
  /** For agents with whom nothing showed in any market: how many there were, and what was looked for. */
  unseen?: { markets: number; finding: string; event: string; ownTypes?: boolean };
  /** In its place, where every profile was searched. */
  listed?: { profiles: number; finding: string };
  /** For the others: the most that they gain on average, and what that is the gain of. */
  gain?: { most: number; of: string };
  /** Something looked profitable, but not surely enough for a witness. */
  suspicious?: boolean;
}

/** Payments this many times the largest value are worth a word. */
const WIDE = 4;

export function confidence({ plan, finiteSample }: Analysis): string {
  return `With ${percent(1 - plan.alpha)} confidence${finiteSample ? "" : " (asymptotically)"}`;
}

export function boundedVerdict(
  analysis: Analysis,
  { unseen, listed, gain, suspicious }: Uncertainty,
  agents?: ClaimResult["agents"],
): ClaimResult {
  const { plan } = analysis;
  const { alpha, epsilon, pilot } = plan;
  const frequency = unseen && frequencyBound(unseen.markets, alpha);
  const sentences = [];
  if (gain)
    sentences.push(`${confidence(analysis)}, ${gain.of} is at most ${formatBound(gain.most)} on average.`);
  const opening = (finding: string) => (gain ? `For the other agents, ${finding}` : capitalised(finding));
  if (listed)
    sentences.push(
      `${opening(listed.finding)}, over ${countOf(listed.profiles, "profile")} and every coin. Not every possible deviation was tried, so this is no proof.`,
    );
  if (unseen && frequency !== undefined) {
    const [preposition, noun] = unseen.ownTypes ? ["at", "own type"] : ["in", "market"];
    sentences.push(
      `${opening(unseen.finding)} ${preposition} ${countOf(unseen.markets, noun)}.`,
      `With ${percent(1 - alpha)} confidence, ${unseen.event} ${unseen.ownTypes ? "at no more than" : "in at most"} ${percent(frequency)} of ${noun}s.`,
    );
  }
  // The bound stands beside every agent's interval, those of the agents who showed nothing included.
  const bound =
    listed && !gain
      ? { gain: 0, confidence: 1 }
      : {
          gain: gain && Math.max(gain.most, upperEnd(Object.values(agents ?? {}))),
          frequency,
          confidence: 1 - alpha,
        };
  const excess = Math.max(frequency ?? 0, ((gain?.most ?? 0) - plan.tolerance) / pilot.scale) / epsilon;
  const wide = analysis.largest.plain > WIDE * pilot.scale;
  if (wide && gain && (suspicious || excess > 1))
    sentences.push(
      `Payments of up to about ${formatNumber(analysis.largest.plain, 2)} were seen, and the bounds must allow for them.`,
    );
  if (suspicious) {
    sentences.unshift("A deviation looks profitable, but not surely enough to call a violation.");
    sentences.push(plan.scenario.market.log ? "A log with more auctions may settle it." : advice(plan, 4));
  } else if (excess > 1) {
    sentences.push(`That is looser than epsilon (${percent(epsilon)}) allows.`, advice(plan, 1.5 * excess));
  }
  return {
    verdict: suspicious || excess > 1 ? "inconclusive" : "supported",
    summary: sentences.join(" "),
    bound,
    agents,
  };
}

/** Samples that are limited by their cost grow only once the markets asked for pass the default. */
export function advice({ markets, options: { runs } }: Plan, factor: number): string {
  if (runs)
    return `More runs may settle it: try --runs ${BigInt(Number(Math.ceil(Math.max(factor, 2) * runs).toPrecision(2)))}.`;
  const base = markets < FEWEST_MARKETS ? markets : Math.max(markets, DEFAULT_MARKETS);
  const wanted = Math.max(1000, Math.max(factor, 2) * base);
  return `More samples may settle it: try --markets ${BigInt(Number(wanted.toPrecision(2)))}.`;
}

export function nothingTried(tallies: readonly { asked: number }[], needsSearch = false): ClaimResult {
  if (needsSearch)
    return {
      verdict: "inconclusive",
      summary: "No deviation was tried. Add search to `strategies`, or leave them out.",
    };
  const kinds = Object.entries(QUERY_BITS).flatMap(([kind, bit]) =>
    tallies.some(({ asked }) => asked & bit) ? [kind] : [],
  );
  const queries = kinds.length > 0 ? ` (${kinds.join(", ")})` : "";
  return {
    verdict: "inconclusive",
    summary: `No deviation was tried. List strategies that change an answer to this mechanism's queries${queries}, or leave \`strategies\` out.`,
  };
}
