import { type Histogram, mergeHistograms, noHistogram } from "../../numerics/statistics/histogram.ts";
import { type Moments, mergeMoments, noMoments } from "../../numerics/statistics/moments.ts";
import { type Candidate, strongest } from "../regret/candidate.ts";

/** What the search of single profiles has found for one group. */
export interface ProfileTally {
  regret: Moments;
  /** What the best deviation gained on the tosses that it was chosen on. It overstates, as `regret` understates. */
  hindsight: Moments;
  spread: Histogram;
  /** Profiles at which some deviation looked profitable. */
  hits: number;
  /** Edge cases that were searched to the end. */
  edges: number;
  /** The best of them. Their gains are exact when the coins were integrated. */
  candidates: Candidate[];
  /** The queries put to her, as `QUERY_BITS`. */
  asked: number;
  /** Whether any strategy changed an answer of hers. */
  departed: boolean;
  /** Whether every search tried every possible answer. */
  complete: boolean;
  variants: VariantTally[];
}

export interface VariantTally {
  strategy: string;
  label: string;
  gain: Moments;
  /** Whether it ever changed an answer. */
  used: boolean;
}

export const CANDIDATES_KEPT = 3;

export function noProfiles(): ProfileTally {
  return {
    regret: noMoments(),
    hindsight: noMoments(),
    spread: noHistogram(),
    hits: 0,
    edges: 0,
    candidates: [],
    asked: 0,
    departed: false,
    complete: true,
    variants: [],
  };
}

export function mergeProfiles(first: ProfileTally, second: ProfileTally): ProfileTally {
  return {
    regret: mergeMoments(first.regret, second.regret),
    hindsight: mergeMoments(first.hindsight, second.hindsight),
    spread: mergeHistograms(first.spread, second.spread),
    hits: first.hits + second.hits,
    edges: first.edges + second.edges,
    candidates: strongest([...first.candidates, ...second.candidates], CANDIDATES_KEPT),
    asked: first.asked | second.asked,
    departed: first.departed || second.departed,
    complete: first.complete && second.complete,
    variants: mergeVariants([...first.variants, ...second.variants]),
  };
}

export function mergeVariants(variants: readonly VariantTally[]): VariantTally[] {
  const merged = new Map<string, VariantTally>();
  for (const variant of variants) {
    const key = `${variant.strategy}\n${variant.label}`;
    const earlier = merged.get(key);
    const gain = mergeMoments(earlier?.gain ?? noMoments(), variant.gain);
    merged.set(key, { ...variant, gain, used: variant.used || earlier?.used === true });
  }
  return [...merged.values()];
}
