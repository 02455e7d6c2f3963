import { groupBy } from "../../common/group-by.ts";
import type { Evidence } from "../../results/evidence.ts";
/** Evidence with the gain seen when it was found. */
export interface Candidate {
  gain: number;
  evidence: Evidence;
  /** Found where the priors seldom or never go. */
  unusual?: boolean;
  /** Its gain stood far above the noise. */
  clear?: boolean;
  /** Her one number was swept over far more markets than another search could afford. */
  swept?: boolean;
}

/** The few with the largest gains; on a tie, the earlier. */
export function strongest(candidates: readonly Candidate[], count: number): Candidate[] {
  return candidates.toSorted((a, b) => b.gain - a.gain).slice(0, count);
}

export const KEPT_OF_EACH = 2;

/** The usual and the unusual have places of their own, so that noise in one cannot crowd out the other. */
export function shortlist(candidates: readonly Candidate[]): Candidate[] {
  const sorts = [...groupBy(candidates, ({ unusual }) => unusual === true).values()];
  return strongest(
    sorts.flatMap((sort) => strongest(sort, KEPT_OF_EACH)),
    2 * KEPT_OF_EACH,
  );
}
