import { SECOND } from "../../market/effort.ts";
import { randomStream, seedFor } from "../../market/random.ts";
import { Valuation } from "../../market/valuation.ts";
import { EVERY_COIN } from "../../play/coins.ts";
import { Bench } from "../bench.ts";
import { isOutcomeClaim } from "../breaches.ts";
import { type Evidence, isInterim, type Suspect } from "../evidence.ts";
import type { Counterexample } from "../hunt/breach.ts";
import { miniatureOf } from "../hunt/miniature.ts";
import { posted } from "../posted.ts";
import type { Witness } from "../results.ts";
import { Trial } from "../search/trial.ts";
import { type Parts, Setup } from "../setup.ts";
import { average } from "../statistics/moments.ts";
import { roundedMoves, roundings } from "../witness/rounding.ts";
import { summarise } from "../witness/summary.ts";
import { witnessFor } from "../witness/witness.ts";
import { countProfiles } from "../worlds.ts";
import { checkOutcomes } from "./outcomes.ts";
import { welfare } from "./welfare.ts";

/** Makes a violation easy to check: round numbers in its own market, and a small market that fails likewise. */
export function present(bench: Bench, suspect: Suspect): Witness {
  const evidence = tidied(bench, suspect);
  const witness = witnessFor(bench, evidence);
  const miniature = evidence.claim === "equilibrium" ? undefined : miniatureOf(bench.setup, evidence);
  return miniature ? { ...witness, small: smallWitness(bench.setup.parts, miniature) } : witness;
}

export function smallWitness(
  parts: Parts,
  { market, evidence }: Counterexample,
): NonNullable<Witness["small"]> {
  const bench = new Bench(new Setup(parts, market));
  const shortfall = () =>
    welfare(bench, { source: { kind: "exact" }, from: 0, to: countProfiles(bench.market) }).shortfall;
  const witness =
    evidence.claim === "approximation"
      ? { gain: average(shortfall()), types: {} }
      : witnessFor(bench, withRoundMoves(bench, evidence, 0.25));
  const { prices } = posted(bench.setup.posting, market.items);
  return { market, prices, summary: summarise(evidence.claim, witness, market), witness };
}

/** Exact evidence at one drawn profile, moved to rounder types where those keep most of the gain. */
function tidied(bench: Bench, { gain, evidence }: Suspect): Evidence {
  if (Number.isFinite(countProfiles(bench.market)) || evidence.sample || isInterim(evidence.claim))
    return evidence;
  for (const candidate of roundings(bench.market, evidence)) {
    const found = bench.within(SECOND / 8, () => reexamined(bench, candidate));
    if (found && found.gain >= 0.9 * gain) return withRoundMoves(bench, found.evidence, 0.9);
  }
  return withRoundMoves(bench, evidence, 0.9);
}

/** A bid just past a rival's is hard to read, and a round one nearby often keeps this share of its gain. */
function withRoundMoves(bench: Bench, evidence: Evidence, share: number): Evidence {
  if (!evidence.moves?.some((move) => "bid" in move || "report" in move)) return evidence;
  const trial = new Trial(bench, evidence);
  const worlds = trial.allWorlds();
  const wanted = Math.max(share * trial.gain(worlds), 2 * bench.setup.negligible);
  const moves = roundedMoves(evidence.moves, bench.market.scale).find(
    (round) => trial.gain(worlds, round) >= wanted,
  );
  return moves ? { ...evidence, moves } : evidence;
}

function reexamined(bench: Bench, evidence: Evidence): Suspect | undefined {
  const { claim, types, tosses } = evidence;
  if (isOutcomeClaim(claim)) {
    const world = {
      profile: types.map(Valuation.from),
      weight: 1,
      coins: typeof tosses === "number" ? tosses : EVERY_COIN,
    };
    return checkOutcomes(bench, (visit) => visit(world), [claim]).worst[claim];
  }
  const trial = new Trial(bench, evidence);
  const { gain, moves } = trial
    .contest(trial.allWorlds())
    .best(bench.quest("quick", randomStream(seedFor("tidy"))));
  return gain > 0 ? { gain, evidence: { ...evidence, moves } } : undefined;
}
