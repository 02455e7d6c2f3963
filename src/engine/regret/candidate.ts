import type { Evidence } from "../../results/evidence.ts";
/** Evidence with the gain seen when it was found. */
export interface Candidate {
  gain: number;
  evidence: Evidence;
}

/** The few with the largest gains; on a tie, the earlier. */
export function strongest(candidates: readonly Candidate[], count: number): Candidate[] {
  return candidates.toSorted((a, b) => b.gain - a.gain).slice(0, count);
}
