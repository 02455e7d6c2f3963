// Puts a candidate to a test that took no part in choosing it.
import { effortSpent, SECOND } from "../../common/effort.ts";
import { BidLog, FEWEST_AUCTIONS } from "../../market/joint/bid-log.ts";
import { jointOf } from "../../market/market.ts";
import { mix, randomStream } from "../../numerics/random.ts";
import {
  average,
  looksPositive,
  noMoments,
  record,
  standardError,
} from "../../numerics/statistics/moments.ts";
import type { CoinMethod } from "../../play/coins.ts";
import {
  type LargestAmounts,
  largestOfBoth,
  largestUnder,
  needsTilting,
} from "../../play/largest-amounts.ts";
import { countProfiles, tossedWorld } from "../../play/worlds.ts";
import type { Evidence } from "../../results/evidence.ts";
import { type Candidate, strongest } from "../regret/candidate.ts";
import { EvidenceEvaluator, testInterval } from "../regret/evidence-evaluator.ts";
import { edgeWorld } from "../simulation/edge-cases.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { Futility } from "./futility.ts";
import { roundedMoves, roundings } from "./rounding.ts";

export interface ConfirmInput extends Pick<Candidate, "evidence" | "swept"> {
  seed: number;
  /** The chance of confirming it wrongly. */
  alpha: number;
  /** A gain to beat, where the claim allows more than rounding and `tolerance`. */
  threshold?: number;
  /** How a search should treat the coins. The test itself integrates, tilts or simply tosses them. */
  coins: CoinMethod;
  effort: number;
  /** Met anywhere in the run. */
  largest: LargestAmounts;
}

export interface Confirmation {
  confirmed?: Candidate;
  /** Not confirmed, though by the normal approximation it would be. More samples would tell. */
  doubtful?: boolean;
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
const RARE_PROBES = 1024;

export function confirm(simulator: Simulator, input: ConfirmInput): Confirmation {
  const { claim, team } = input.evidence;
  simulator.playUsually(claim);
  if (input.evidence.policy) {
    const test = sampled(simulator, input);
    return !test.confirmed || gainsAcrossAuctions(simulator, input) ? test : { doubtful: true };
  }
  const { interim } = new EvidenceEvaluator(simulator, input.evidence);
  const listable = !interim || countProfiles(simulator.market, team?.agent) <= MOST_LISTED;
  const tidy = (evidence: Evidence) => (interim ? rounded(simulator, { ...input, evidence }) : evidence);
  const exactly = (evidence: Evidence) =>
    listable
      ? integrated(simulator, { ...input, evidence: tidy({ ...evidence, tilted: undefined }) })
      : undefined;
  const first = exactly(input.evidence);
  if (first?.confirmed || first?.searched) return { confirmed: first.confirmed };
  const evidence = input.swept && !first ? input.evidence : searchedAgain(simulator, input);
  return first
    ? { confirmed: exactly(evidence)?.confirmed }
    : sampled(simulator, { ...input, evidence: tidy(evidence) });
}

const LOG_TEST = { runs: 2 ** 15, errors: 3 };

/** The auctions that a log holds out are few, and a deviation might suit them by luck however often they are drawn. */
function gainsAcrossAuctions(simulator: Simulator, { evidence, seed, coins }: ConfirmInput): boolean {
  const log = jointOf(simulator.market);
  if (!(log instanceof BidLog)) return true;
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const random = randomStream(mix(seed, -5));
  const auctions = log.auctionsFor("test").slice(0, LOG_TEST.runs);
  const gains = noMoments();
  for (const values of auctions) {
    const seating = () => tossedWorld(log.seated(values, random), 1, Math.floor(random() * 2 ** 50), coins);
    record(
      gains,
      evaluator.gain(Array.from({ length: Math.ceil(LOG_TEST.runs / auctions.length) }, seating)),
    );
  }
  return log.auctionsFor().length >= FEWEST_AUCTIONS && looksPositive(gains, LOG_TEST.errors);
}

/** A sequential test, against the widest range of gains that the run has given reason to expect. */
function sampled(
  simulator: Simulator,
  { evidence, seed, alpha, effort, ...known }: ConfirmInput,
): Confirmation {
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const threshold = Math.max(known.threshold ?? 0, evaluator.allowed());
  simulator.countOverbids();
  Object.assign(simulator.largest, largestOfBoth(simulator.largest, known.largest));
  if (!followRareEvents(simulator, evaluator, mix(seed, -2), effort / 8)) return {};
  const everyCoin = known.coins === "every";
  const tilted = (!everyCoin && (evidence.tilted || needsTilting(simulator.largest))) || undefined;
  const coins = everyCoin ? "every" : tilted ? "tilted" : "plain";

  const start = effortSpent();
  const gains = noMoments();
  const futility = new Futility(threshold, effort, (set, draws) =>
    evaluator.gain(evaluator.spread(mix(mix(seed, -6), set), draws, coins)),
  );
  for (let count = FEWEST; ; count = Math.ceil(1.5 * count)) {
    evaluator.measure(seed, count, coins, gains);
    if (gains.sum === -Infinity) return {};
    const spent = effortSpent() - start;
    const largest = largestUnder(simulator.largest, coins);
    const [low] = testInterval(gains, largest, evaluator.team, alpha);
    if (low > threshold) {
      if (count < ENOUGH && spent < effort / 8) continue;
      const sample = { seed, count, alpha, everyCoin, largest };
      return {
        confirmed: {
          gain: average(gains),
          evidence: { ...evidence, tilted, rarePaths: tilted && simulator.rarePaths, sample },
        },
      };
    }
    if (futility.givesUp(gains, spent) || spent > effort || count >= MOST)
      return { doubtful: average(gains) > threshold + 4 * standardError(gains) };
  }
}

/** Plays both ways under rare coins, and against rare rivals, to meet the payments that they hide. False if the play turns out to be closed to her. */
function followRareEvents(
  simulator: Simulator,
  evaluator: EvidenceEvaluator,
  seed: number,
  effort: number,
): boolean {
  const deadline = effortSpent() + effort;
  for (let position = 0; position < RARE_PROBES && effortSpent() < deadline; position++) {
    const rareRivals = evaluator.interim && position % 2 === 1;
    const gain = evaluator.gain([
      rareRivals
        ? edgeWorld(simulator.prepared, seed, position >> 1, "unweighted")
        : evaluator.world(seed, position, "unweighted"),
    ]);
    if (gain === -Infinity) return false;
  }
  return true;
}

/** Coins and rivals' types may be too many to integrate in every market, and still few enough to do it once. */
function integrated(
  simulator: Simulator,
  { evidence, threshold = 0, seed }: ConfirmInput,
): { confirmed?: Candidate; searched?: boolean } | undefined {
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const worlds = evaluator.allWorlds();
  const gain = simulator.within(SECOND / 4, () => evaluator.gain(worlds));
  if (gain === undefined) return undefined;
  const closer =
    evidence.moves &&
    simulator.within(SECOND / 2, () =>
      evaluator
        .calculator(worlds)
        .best(simulator.search("close", randomStream(seed)), { hints: evidence.moves }),
    );
  if (closer && closer.forgiven === 0 && closer.gain > Math.max(gain, threshold)) {
    return { confirmed: { gain: closer.gain, evidence: { ...evidence, moves: closer.moves } } };
  }
  if (gain > threshold && evaluator.calculator(worlds).counts(gain, evidence.moves))
    return { confirmed: { gain, evidence } };
  if (closer) simulator.forgive(evidence.claim, closer.forgiven);
  return { searched: !evidence.moves || closer !== undefined };
}

/** Searches on more and more draws, until what it finds gains nearly as much on others, or the effort is spent. */
function searchedAgain(simulator: Simulator, { evidence, seed, effort, ...known }: ConfirmInput): Evidence {
  if (!evidence.moves) return evidence;
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const coins = evidence.tilted ? "tilted" : known.coins;
  const search = simulator.search("quick", randomStream(seed));
  const deadline = effortSpent() + effort / (evaluator.interim ? 4 : 2);
  let { moves } = evidence;
  for (
    let count = coins === "conditioned" && !evaluator.interim ? 4 : PRACTICE;
    count <= 2 ** 13;
    count *= 4
  ) {
    const on = (key: number, size: number) =>
      evaluator.calculator(evaluator.spread(mix(mix(seed, -key), count), size, coins));
    const round = simulator.within(deadline - effortSpent(), () => {
      const { options, gain } = on(3, count).best(search, { hints: moves });
      return { hindsight: gain, ...on(4, 4 * count).bestOf([moves, ...options]) };
    });
    if (!round) break;
    ({ moves } = round);
    if (round.hindsight === 0 || round.gain >= 0.9 * round.hindsight) break;
  }
  return { ...evidence, moves };
}

/** Her type and her report in rounder numbers, where that keeps nearly all of the gain. */
function rounded(simulator: Simulator, { evidence, seed, coins }: ConfirmInput): Evidence {
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const worlds = evaluator.spread(mix(seed, -1), PRACTICE, coins);
  const gain = evaluator.gain(worlds);
  if (gain <= evaluator.allowed()) return evidence;
  // Only close roundings are tried, since a few worlds cannot tell a coarse one that loses a little.
  const keeps = (candidate: Evidence) =>
    Math.abs(new EvidenceEvaluator(simulator, candidate).gain(worlds) - gain) <= 0.03 * gain;
  const typed = roundings(simulator, evidence, 2).find(keeps) ?? evidence;
  const reports = evidence.moves ? roundedMoves(evidence.moves, evaluator.scale, 2) : [];
  return reports.map((moves) => ({ ...typed, moves })).find(keeps) ?? typed;
}
