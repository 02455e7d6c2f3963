// A sampled gain may be the price of a rare payment. Before it is reported, its own plays are searched for one.
import { effortSpent, SECOND } from "../../common/effort.ts";
import { firstItems } from "../../market/bundle.ts";
import { stratumAt } from "../../numerics/random.ts";
import { largestUnder } from "../../play/largest-amounts.ts";
import { worldOf } from "../../play/worlds.ts";
import type { Evidence } from "../../results/evidence.ts";
import { coinsOf, EvidenceEvaluator, testInterval } from "../regret/evidence-evaluator.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { MOST_TOSSES, TOSSES_A_PROFILE } from "../tallies/rare-payments.ts";

/** For each play. It does not shrink with the markets asked for, since small samples need it most. */
const EFFORT = 3 * SECOND;

/** The plays of some evidence that need a scan: none, unless its coins were sampled. */
export function playsToScan(evidence: Evidence): { evidence: Evidence; deviating: boolean }[] {
  if (!evidence.team || !evidence.sample || evidence.sample.everyCoin) return [];
  return (evidence.moves || evidence.policy ? [false, true] : [false]).map((deviating) => ({
    evidence,
    deviating,
  }));
}

/** Tosses the coins of one play very many times, and says how many. What it meets is in `simulator.largest`. */
export function scanPlay(
  simulator: Simulator,
  { evidence, deviating }: { evidence: Evidence; deviating: boolean },
): number {
  simulator.playUsually(evidence.claim);
  simulator.countOverbids();
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const seed = evidence.sample?.seed ?? 0;
  const deadline = effortSpent() + EFFORT;
  let tosses = 0;
  for (; tosses < MOST_TOSSES && effortSpent() < deadline; tosses += TOSSES_A_PROFILE) {
    const world = evaluator.world(seed, tosses, "plain");
    const { profile } = world;
    const calculator = evaluator.calculator(
      firstItems(TOSSES_A_PROFILE).map((at) => worldOf(profile, 1, seed, "plain", stratumAt(tosses + at))),
    );
    if (deviating) calculator.utility(evaluator.movesIn(world) ?? []);
    else calculator.reference();
  }
  return tosses;
}

/** Whether its test still passes against the payments that a scan meets. */
export function survivesScan(simulator: Simulator, evidence: Evidence): boolean {
  const plays = playsToScan(evidence);
  if (plays.length === 0 || !evidence.sample) return true;
  const { seed, count, alpha, largest: allowed = 0 } = evidence.sample;
  simulator.follow(evidence.rarePaths);
  for (const play of plays) scanPlay(simulator, play);
  const coins = coinsOf(evidence);
  const largest = largestUnder(simulator.largest, coins);
  if (largest <= allowed) return true;
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const [low] = testInterval(evaluator.measure(seed, count, coins), largest, evaluator.team, alpha);
  return low > evaluator.allowed();
}
