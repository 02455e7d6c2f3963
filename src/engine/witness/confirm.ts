// Puts a candidate to a test that took no part in choosing it.
import { effortSpent, SECOND } from "../../common/effort.ts";
import { mix, randomStream } from "../../numerics/random.ts";
import { gainRange, meanInterval } from "../../numerics/statistics/bounds.ts";
import { average, type Moments, noMoments, standardError } from "../../numerics/statistics/moments.ts";
import { countProfiles } from "../../play/worlds.ts";
import type { Evidence } from "../../results/evidence.ts";
import { type Candidate, strongest } from "../regret/candidate.ts";
import { EvidenceEvaluator } from "../regret/evidence-evaluator.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { roundedMoves, roundings } from "./rounding.ts";

export interface ConfirmInput {
  evidence: Evidence;
  seed: number;
  /** The chance of confirming it wrongly. */
  alpha: number;
  /** The gain to beat. */
  threshold: number;
  everyCoin: boolean;
  effort: number;
}

export interface Confirmation {
  confirmed?: Candidate;
  /** Not confirmed, though by the normal approximation it would be. More samples would tell. */
  doubtful?: boolean;
  /** Absent when no sampling was needed. */
  gains?: Moments;
}

export function bestConfirmed(tests: readonly Confirmation[]): Candidate | undefined {
  const found = tests.flatMap(({ confirmed }) => confirmed ?? []);
  return strongest(found, 1)[0];
}

const FEWEST = 512;
/** Sampling goes on to this many after the test is passed, so that the gain is also measured well. */
const ENOUGH = 8192;
const MOST = 2 ** 21;
const PRACTICE = 128;
const MOST_LISTED = 4096;

export function confirm(simulator: Simulator, input: ConfirmInput): Confirmation {
  const { seed, alpha, threshold, everyCoin } = input;
  simulator.playUsually(input.evidence.claim);
  const { interim } = new EvidenceEvaluator(simulator, input.evidence);
  const tidy = interim ? rounded(simulator, input) : input.evidence;
  const listable = !interim || countProfiles(simulator.market, tidy.team?.agent) <= MOST_LISTED;
  const exact = listable ? integrated(simulator, { ...input, evidence: tidy }) : undefined;
  if (exact) return exact;
  const evidence = interim ? tidy : searchedAgain(simulator, input);

  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const start = effortSpent();
  const gains = noMoments();
  for (let count = FEWEST; ; count = Math.ceil(1.5 * count)) {
    evaluator.measure(seed, count, everyCoin, gains);
    const spent = effortSpent() - start;
    const last = spent > input.effort || count >= MOST;
    const [low] = meanInterval(gains, gainRange(simulator.market.scale), 2 * alpha);
    if (low > threshold) {
      if (count < ENOUGH && spent < input.effort / 8) continue;
      const sample = { seed, count, alpha, everyCoin };
      return { confirmed: { gain: average(gains), evidence: { ...evidence, sample } }, gains };
    }
    const hopeless = count >= 4 * FEWEST && average(gains) + standardError(gains) <= threshold;
    if (hopeless || last) return { doubtful: average(gains) > threshold + 4 * standardError(gains), gains };
  }
}

/** Coins and rivals' types may be too many to integrate in every market, and still few enough to do it once. */
function integrated(
  simulator: Simulator,
  { evidence, threshold, seed }: ConfirmInput,
): Confirmation | undefined {
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const worlds = evaluator.allWorlds();
  const gain = simulator.within(SECOND / 4, () => evaluator.gain(worlds));
  if (gain === undefined) return undefined;
  const closer =
    evidence.moves &&
    simulator.within(SECOND / 2, () =>
      evaluator.calculator(worlds).best(simulator.search("close", randomStream(seed))),
    );
  if (closer && closer.gain > Math.max(gain, threshold)) {
    return { confirmed: { gain: closer.gain, evidence: { ...evidence, moves: closer.moves } } };
  }
  return gain > threshold ? { confirmed: { gain, evidence } } : {};
}

function practiceWorlds(evaluator: EvidenceEvaluator, seed: number) {
  return Array.from({ length: PRACTICE }, (_, position) => evaluator.world(mix(seed, -1), position, false));
}

function searchedAgain(simulator: Simulator, { evidence, seed }: ConfirmInput): Evidence {
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const finding = simulator.within(SECOND / 2, () =>
    evaluator.calculator(practiceWorlds(evaluator, seed)).best(simulator.search("close", randomStream(seed))),
  );
  return finding && finding.gain > 0 ? { ...evidence, moves: finding.moves } : evidence;
}

/** Her type and her report in rounder numbers, where that keeps nearly all of the gain. */
function rounded(simulator: Simulator, { evidence, seed }: ConfirmInput): Evidence {
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const worlds = practiceWorlds(evaluator, seed);
  const gain = evaluator.gain(worlds);
  if (gain <= simulator.prepared.negligible) return evidence;
  // Only close roundings are tried, since a few worlds cannot tell a coarse one that loses a little.
  const keeps = (candidate: Evidence) =>
    Math.abs(new EvidenceEvaluator(simulator, candidate).gain(worlds) - gain) <= 0.03 * gain;
  const typed = roundings(simulator, evidence, 2).find(keeps) ?? evidence;
  const reports = evidence.moves ? roundedMoves(evidence.moves, simulator.market.scale, 2) : [];
  return reports.map((moves) => ({ ...typed, moves })).find(keeps) ?? typed;
}
