// Deviations and counterexamples as plain data, which crosses threads and is stored in results.json.
import type { Bundle } from "../market/bundle.ts";
import type { ValuationSpec } from "../market/spec.ts";
import type { Claim } from "../play/claims.ts";
import type { Selection } from "../play/query.ts";
import type { Exchange } from "../play/strategy.ts";

/** After this history, she gives this answer to this query. */
export interface Rule {
  history: Exchange[];
  query: Selection;
  answer: Bundle;
}

/** A deviation that the search made up. Whatever it leaves out is answered truthfully. */
export interface Script {
  bid?: number;
  report?: ValuationSpec;
  rules?: Rule[];
}

export type Move = { strategy: string; label: string } | Script;

export const TRUTH: Script = {};

/** Who deviates: an agent, alone or with an accomplice, or under a second name as well. */
export interface Coalition {
  agent: number;
  partner?: number | "alias";
}

/** A coin seed, or the branch taken at each toss. */
export type Tosses = number | [taken: number, width: number][];

export interface Evidence {
  claim: Claim;
  team?: Coalition;
  /** Everyone's type; or her own alone, for a claim that averages over the others'. */
  types: ValuationSpec[];
  /** One for each of the team. */
  moves?: Move[];
  /** For a claim that one outcome breaks. */
  tosses?: Tosses;
  /** The draws that it was measured on, and the level of its test. Absent when it is exact. */
  sample?: { seed: number; count: number; alpha: number; everyCoin: boolean };
}

/** Whether a claim is about an agent's own type, averaged over the others'. */
export function isInterim(claim: Claim): boolean {
  return claim === "bic" || claim === "interim-ir" || claim === "equilibrium";
}

/** Evidence with the gain seen when it was found. */
export interface Candidate {
  gain: number;
  evidence: Evidence;
}

/** The few with the largest gains; on a tie, the earlier. */
export function strongest<Found extends { gain: number }>(
  candidates: readonly Found[],
  count: number,
): Found[] {
  return candidates.toSorted((a, b) => b.gain - a.gain).slice(0, count);
}
