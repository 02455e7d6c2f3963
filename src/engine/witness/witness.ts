// Turns evidence into a witness by playing it again. Nothing here is taken on trust from the search.
import { effortSpent, SECOND } from "../../common/effort.ts";
import { Fault } from "../../common/errors.ts";
import { Valuation } from "../../market/valuation.ts";
import { seedFor } from "../../numerics/random.ts";
import { average } from "../../numerics/statistics/moments.ts";
import { UNREPEATABLE } from "../../play/branches.ts";
import type { World } from "../../play/worlds.ts";
import type { Evidence, Move } from "../../results/evidence.ts";
import type { Play, Witness } from "../../results/witness.ts";
import type { DecisionProblem } from "../../search/decision-problem.ts";
import { withLegalNumbers } from "../../search/script.ts";
import { coinsOf, EvidenceEvaluator, testInterval } from "../regret/evidence-evaluator.ts";
import { worldAt } from "../regret/single-run.ts";
import { AUCTIONEER_ID, isAuctioneers } from "../simulation/deviators.ts";
import type { Breach } from "../simulation/property.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { breachCounts } from "../tallies/outcomes.ts";
import { alternativesFor } from "./alternatives.ts";
import { contrastWitness } from "./contrast.ts";
import { describeReportOfUnits } from "./departures.ts";
import { Lottery } from "./lottery.ts";
import { describeMoves, describeRivals } from "./move-wording.ts";
import { firstDifference, showRun, writeTypes } from "./shown-run.ts";

/** Undefined if the evidence does not show what it claims. */
export function replay(simulator: Simulator, input: { evidence: Evidence }): Witness | undefined {
  const { claim, moves } = input.evidence;
  const legal = (move: Move) =>
    "strategy" in move ? move : withLegalNumbers(move, simulator.market.reports);
  const evidence = { ...input.evidence, moves: moves?.map(legal) };
  simulator.playUsually(claim);
  simulator.follow(evidence.rarePaths);
  const { holdsFor, dominance } = simulator.property(claim);
  const witnessOf =
    holdsFor === "outcome" ? outcomeWitness : dominance === "obvious" ? contrastWitness : incentiveWitness;
  const witness = witnessOf(simulator, evidence);
  return witness && { ...witness, evidence };
}

/** For evidence that was only just found, which can fail to replay only if the mechanism is at fault. */
export function witnessFor(simulator: Simulator, evidence: Evidence): Witness {
  const witness = replay(simulator, { evidence });
  if (witness) return witness;
  const rounding = simulator.game.batching?.arrays
    ? ". The rounding of float32 can depend on the size of a batch: set `tolerance` to forgive it"
    : "";
  throw simulator.game.blame(
    new Fault(`a violation of ${evidence.claim} did not replay: ${UNREPEATABLE}${rounding}`),
  );
}

function outcomeWitness(simulator: Simulator, { claim, team, types, tosses = [], tilted }: Evidence) {
  const { game, prepared } = simulator;
  const world = worldAt(game, types.map(Valuation.from), tosses, tilted);
  const truthful = showRun(game, world, team ? [team.agent] : []);
  let breach: (Breach & { gain: number }) | undefined;
  simulator.property(claim).breaches?.(game, (size, agent, details) => {
    const counts = agent === team?.agent && breachCounts(simulator, claim, size, world.profile);
    if (counts && size >= (breach?.gain ?? 0)) breach = { gain: size, ...details };
  });
  if (!breach) return undefined;
  const who = team && { agent: prepared.spec.agents[team.agent].id };
  return { ...who, ...breach, types: writeTypes(prepared.spec, types), truthful } satisfies Witness;
}

function incentiveWitness(simulator: Simulator, evidence: Evidence): Witness | undefined {
  const { spec, allowance } = simulator.prepared;
  const { sample } = evidence;
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const { agent, partner } = evaluator.team;
  const worlds = sample ? undefined : evaluator.allWorlds();
  const gains = sample && evaluator.measure(sample.seed, sample.count, coinsOf(evidence));
  const gain = gains ? average(gains) : evaluator.gain(worlds ?? []);
  if (!(gain > allowance.given + allowance.least / 2)) return undefined;

  const shown = profitableWorld(evaluator, worlds);
  const moves = evaluator.movesIn(shown);
  const calculator = evaluator.calculator([shown]);
  const truthful = showPlay(simulator, evaluator, worlds, shown, false);
  const witness: Witness = {
    agent: isAuctioneers(spec, partner) ? AUCTIONEER_ID : spec.agents[agent].id,
    gain,
    ...(gains && {
      interval: testInterval(gains, sample.largest ?? simulator.market.scale, evaluator.team, sample.alpha),
      samples: sample.count,
    }),
    types: writeTypes(spec, shown.profile.with(agent, calculator.usual.type)),
    truthful,
  };
  if (!moves) return witness;

  const deviating = showPlay(simulator, evaluator, worlds, shown, true);
  const partnerId = partner === undefined ? undefined : calculator.sides.at(-1)?.player.agent.id;
  const { usual } = evaluator.calculator(worlds ?? curveSample(evaluator));
  const curve = () => alternativesFor(usual, simulator.deviationFor(agent, moves[0]), shown);
  const deviation = describeMoves(simulator.market, moves, evaluator.team, partnerId);
  const inUnits =
    partner === undefined &&
    describeReportOfUnits(calculator.usual, simulator.deviationFor(agent, moves[0]), shown);
  const fromTruth =
    partner === undefined && !evidence.policy && simulator.property(evidence.claim).needs !== "baseline";
  return {
    ...witness,
    deviation: inUnits ? { ...deviation, description: inUnits } : deviation,
    partner: partnerId,
    deviating,
    partsAt: firstDifference(truthful.steps, deviating.steps),
    alternatives: fromTruth ? simulator.within(SECOND, curve) : undefined,
  };
}

/** One play: the run shown, and the lottery over all the runs that the gain was computed from. */
function showPlay(
  simulator: Simulator,
  evaluator: EvidenceEvaluator,
  worlds: World[] | undefined,
  shown: World,
  deviating: boolean,
): Play {
  const { sample } = evaluator.evidence;
  const oneProfile = !sample && (!evaluator.interim || worlds?.length === 1);
  const lottery = new Lottery(simulator.market.itemNames, oneProfile);
  const act = <Result>(over: World[], work: (side: DecisionProblem) => Result): Result => {
    const calculator = evaluator.calculator(over);
    const moves = deviating ? evaluator.movesIn(over[0]) : undefined;
    const side = moves ? calculator.sides[0] : calculator.usual;
    return calculator.playing(moves ?? [], () => side.playing(side.player.deviation, () => work(side)));
  };
  for (let position = 0; position < (sample?.count ?? 1); position++) {
    const over = sample
      ? [evaluator.world(sample.seed, position, coinsOf(evaluator.evidence))]
      : (worlds ?? []);
    act(over, (side) => lottery.add(side, 1 / (sample?.count ?? 1)));
  }
  const run = act([shown], (side) => {
    side.enter(side.worlds[0]);
    return showRun(side.game, shown, side.holders);
  });
  const rivals = describeRivals(simulator.market, evaluator.team.rivals);
  return { ...run, rivals, utility: lottery.utility(), lottery: lottery.rows() };
}

const LOOKS = { usual: 64, most: 20_000 };
const SHOWN = seedFor("shown");

/** A single run in which the deviation pays, to be shown step by step. */
function profitableWorld(evaluator: EvidenceEvaluator, worlds: World[] | undefined): World {
  const candidate = (position: number): World => {
    const drawn = evaluator.world(SHOWN, position, position < LOOKS.usual ? "plain" : "unweighted");
    return worlds ? { ...drawn, profile: worlds[position % worlds.length].profile } : drawn;
  };
  let best = { world: candidate(0), gain: -Infinity };
  const start = effortSpent();
  for (let position = 0; position < (best.gain > 0 ? LOOKS.usual : LOOKS.most); position++) {
    const world = candidate(position);
    const gain = evaluator.gain([world]);
    if (gain > best.gain) best = { world, gain };
    if (effortSpent() - start > SECOND / 4) break;
  }
  return best.world;
}

const CURVE = { draws: 512, effort: SECOND / 100 };

/** As many evenly spread draws as a curve can afford. */
function curveSample(evaluator: EvidenceEvaluator): World[] {
  const { evidence } = evaluator;
  const worlds: World[] = [];
  const start = effortSpent();
  while (worlds.length < CURVE.draws && effortSpent() - start < CURVE.effort) {
    worlds.push(evaluator.spreadWorld(evidence.sample?.seed ?? 0, worlds.length, coinsOf(evidence)));
    evaluator.gain(worlds.slice(-1));
  }
  return worlds;
}
