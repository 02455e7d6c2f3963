// Puts a suspect to a test that took no part in choosing it.
import { effortSpent, SECOND } from "../../market/effort.ts";
import { mix, randomStream } from "../../market/random.ts";
import type { Bench } from "../bench.ts";
import { type Evidence, isInterim, type Suspect } from "../evidence.ts";
import { Trial } from "../search/trial.ts";
import { gainRange, meanInterval } from "../statistics/bounds.ts";
import { average, type Moments, noMoments, standardError } from "../statistics/moments.ts";
import { roundedMoves, roundings } from "../witness/rounding.ts";
import { countProfiles } from "../worlds.ts";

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
  confirmed?: Suspect;
  /** Not confirmed, though by the normal approximation it would be. More samples would tell. */
  doubtful?: boolean;
  /** Absent when no sampling was needed. */
  gains?: Moments;
}

const FEWEST = 512;
/** Sampling goes on to this many after the test is passed, so that the gain is also measured well. */
const ENOUGH = 8192;
const MOST = 2 ** 21;
const PRACTICE = 128;
const MOST_LISTED = 4096;

export function confirm(bench: Bench, input: ConfirmInput): Confirmation {
  const { seed, alpha, threshold, everyCoin } = input;
  if (input.evidence.claim === "equilibrium") bench.adoptBaseline();
  const interim = isInterim(input.evidence.claim);
  const tidy = interim ? rounded(bench, input) : input.evidence;
  const listable = !interim || countProfiles(bench.market, tidy.team?.agent) <= MOST_LISTED;
  const exact = listable ? integrated(bench, { ...input, evidence: tidy }) : undefined;
  if (exact) return exact;
  const evidence = interim ? tidy : searchedAgain(bench, input);

  const trial = new Trial(bench, evidence);
  const start = effortSpent();
  const gains = noMoments();
  for (let count = FEWEST; ; count = Math.ceil(1.5 * count)) {
    trial.measure(seed, count, everyCoin, gains);
    const spent = effortSpent() - start;
    const last = spent > input.effort || count >= MOST;
    const [low] = meanInterval(gains, gainRange(bench.market.scale), 2 * alpha);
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
function integrated(bench: Bench, { evidence, threshold, seed }: ConfirmInput): Confirmation | undefined {
  const trial = new Trial(bench, evidence);
  const worlds = trial.allWorlds();
  const gain = bench.within(SECOND / 4, () => trial.gain(worlds));
  if (gain === undefined) return undefined;
  const closer =
    evidence.moves &&
    bench.within(SECOND / 2, () => trial.contest(worlds).best(bench.quest("close", randomStream(seed))));
  if (closer && closer.gain > Math.max(gain, threshold)) {
    return { confirmed: { gain: closer.gain, evidence: { ...evidence, moves: closer.moves } } };
  }
  return gain > threshold ? { confirmed: { gain, evidence } } : {};
}

function practiceWorlds(trial: Trial, seed: number) {
  return Array.from({ length: PRACTICE }, (_, position) => trial.world(mix(seed, -1), position, false));
}

function searchedAgain(bench: Bench, { evidence, seed }: ConfirmInput): Evidence {
  const trial = new Trial(bench, evidence);
  const finding = bench.within(SECOND / 2, () =>
    trial.contest(practiceWorlds(trial, seed)).best(bench.quest("close", randomStream(seed))),
  );
  return finding && finding.gain > 0 ? { ...evidence, moves: finding.moves } : evidence;
}

/** Her type and her report in rounder numbers, where that keeps nearly all of the gain. */
function rounded(bench: Bench, { evidence, seed }: ConfirmInput): Evidence {
  const trial = new Trial(bench, evidence);
  const worlds = practiceWorlds(trial, seed);
  const gain = trial.gain(worlds);
  if (gain <= bench.setup.negligible) return evidence;
  // Only close roundings are tried, since a few worlds cannot tell a coarse one that loses a little.
  const keeps = (candidate: Evidence) =>
    Math.abs(new Trial(bench, candidate).gain(worlds) - gain) <= 0.03 * gain;
  const typed = roundings(bench.market, evidence, 2).find(keeps) ?? evidence;
  const reports = evidence.moves ? roundedMoves(evidence.moves, bench.market.scale, 2) : [];
  return reports.map((moves) => ({ ...typed, moves })).find(keeps) ?? typed;
}
