import { SECOND } from "../../common/effort.ts";
import { Valuation } from "../../market/valuation.ts";
import { randomStream, seedFor } from "../../numerics/random.ts";
import { EVERY_COIN } from "../../play/coins.ts";
import { countProfiles, worldOf } from "../../play/worlds.ts";
import type { Evidence, Move } from "../../results/evidence.ts";
import { posted } from "../../results/posted.ts";
import type { Witness } from "../../results/witness.ts";
import type { Candidate } from "../regret/candidate.ts";
import { EvidenceEvaluator } from "../regret/evidence-evaluator.ts";
import { PreparedMechanism, type ScenarioCode } from "../simulation/prepared-mechanism.ts";
import { summarise } from "../simulation/property.ts";
import { Simulator } from "../simulation/simulator.ts";
import { playWatched } from "../simulation/watcher.ts";
import { OutcomeWatcher } from "../tallies/outcomes.ts";
import { withFewestLies } from "../witness/fewest-lies.ts";
import { withPlainRivals } from "../witness/plain-rivals.ts";
import { roundedMoves, roundings } from "../witness/rounding.ts";
import { witnessFor } from "../witness/witness.ts";
import { type Counterexample, shortfallOf } from "./inspect.ts";
import { smallMarketFor } from "./small-market.ts";

/** Makes a violation easy to check: round numbers in its own market, and a small market that fails likewise. */
export function present(simulator: Simulator, candidate: Candidate): Witness {
  simulator.follow(candidate.evidence.rarePaths);
  const { dominance } = simulator.property(candidate.evidence.claim);
  const evidence = dominance
    ? withPlainRivals(simulator, candidate.evidence)
    : withFewestLies(simulator, tidied(simulator, candidate));
  const witness = witnessFor(simulator, evidence);
  if (simulator.property(evidence.claim).needs === "baseline") return witness;
  const found = smallMarketFor(simulator.prepared, evidence);
  // The runs allowed may end in it.
  const small = found && simulator.within(Infinity, () => smallWitness(simulator.prepared.code, found));
  return small ? { ...witness, small } : witness;
}

export function smallWitness(code: ScenarioCode, { market, evidence }: Counterexample): Witness["small"] {
  const simulator = new Simulator(new PreparedMechanism(code, market));
  const property = simulator.property(evidence.claim);
  const shortfall = property.holdsFor === "priors" && shortfallOf(simulator, evidence);
  const witness = shortfall
    ? { gain: shortfall.mean, interval: shortfall.interval, samples: evidence.sample?.count, types: {} }
    : witnessFor(
        simulator,
        property.dominance
          ? withPlainRivals(simulator, evidence)
          : withRoundMoves(simulator, withFewestLies(simulator, evidence), 0.25),
      );
  const { prices } = posted(simulator.prepared.posting, market.items);
  return { market, prices, summary: summarise(property, witness, market), witness };
}

/** Exact evidence at one drawn profile, moved to rounder types where those keep most of the gain. */
function tidied(simulator: Simulator, { gain, evidence }: Candidate): Evidence {
  const interim = simulator.property(evidence.claim).holdsFor === "own type";
  if (Number.isFinite(countProfiles(simulator.market)) || evidence.sample || interim) return evidence;
  for (const candidate of roundings(simulator, evidence)) {
    const found = simulator.within(SECOND / 8, () => reexamined(simulator, candidate));
    if (found && found.gain >= 0.9 * gain) return withRoundMoves(simulator, found.evidence, 0.9);
  }
  return withRoundMoves(simulator, evidence, 0.9);
}

/** A bid just past a rival's is hard to read, and a round one nearby often keeps this share of its gain. */
function withRoundMoves(simulator: Simulator, evidence: Evidence, share: number): Evidence {
  if (evidence.sample || !evidence.moves?.some((move) => !("strategy" in move))) return evidence;
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const worlds = evaluator.allWorlds();
  const wanted = Math.max(
    share * evaluator.gain(worlds),
    simulator.prepared.allowance.given + 2 * evaluator.calculator(worlds).rounding(),
  );
  // A round report may tie with a rival's, and so bring on a coin that cannot be enumerated.
  const keeps = (round: Move[]) =>
    (simulator.within(Infinity, () => evaluator.gain(worlds, round)) ?? 0) >= wanted;
  const moves = roundedMoves(evidence.moves, evaluator.scale).find(keeps);
  return moves ? { ...evidence, moves } : evidence;
}

function reexamined(simulator: Simulator, evidence: Evidence): Candidate | undefined {
  const { claim, types, tosses, tilted } = evidence;
  if (simulator.property(claim).breaches) {
    const coins = typeof tosses === "number" ? tosses : EVERY_COIN;
    const world = worldOf(types.map(Valuation.from), 1, coins, tilted && "unweighted");
    const watcher = new OutcomeWatcher(simulator, [claim]);
    playWatched(simulator, world, 0, watcher);
    return watcher.total()[claim]?.worst;
  }
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const { gain, moves, forgiven } = evaluator
    .calculator(evaluator.allWorlds())
    .best(simulator.search("quick", randomStream(seedFor("tidy"))), { hints: evidence.moves });
  return gain > forgiven ? { gain, evidence: { ...evidence, moves } } : undefined;
}
