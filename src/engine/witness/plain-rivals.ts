// Rivals' plays, as a search drew them, are mostly beside the point. This keeps what the gain needs.
import { SECOND } from "../../common/effort.ts";
import { Valuation } from "../../market/valuation.ts";
import { EVERY_COIN } from "../../play/coins.ts";
import { worldOf } from "../../play/worlds.ts";
import type { Evidence, Rivals } from "../../results/evidence.ts";
import { DecisionProblem } from "../../search/decision-problem.ts";
import type { Rule } from "../../search/information-set.ts";
import { RecordedPlay } from "../../search/recorded-play.ts";
import type { Script } from "../../search/script.ts";
import { EvidenceEvaluator } from "../regret/evidence-evaluator.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { contrastGain } from "./contrast.ts";

/** Each part that is tried costs both plays again. */
const MOST_TRIES = 64;

export function withPlainRivals(simulator: Simulator, start: Evidence): Evidence {
  const { team, sample } = start;
  if (!team || sample) return start;
  const { allowance } = simulator.prepared;
  const wanted = gainOf(simulator, start) - allowance.least;
  let evidence = start;
  for (const side of start.otherRun ? (["truthful", "deviating"] as const) : (["both"] as const)) {
    const current = () => (side === "deviating" ? evidence.otherRun?.rivals : evidence.team?.rivals) ?? [];
    const attempt = (rivals: Rivals) => {
      const { otherRun } = evidence;
      const other =
        side === "deviating" && otherRun
          ? { ...evidence, otherRun: { ...otherRun, rivals } }
          : { ...evidence, team: { ...team, rivals } };
      if (gainOf(simulator, other) >= wanted) evidence = other;
    };
    for (const rival of current()) attempt(current().filter((other) => other !== rival));
    attempt(spelledOut(simulator, evidence, side, current()));
    const rules = current().flatMap(({ move }) => ("strategy" in move ? [] : (move.rules ?? [])));
    for (const rule of rules.reverse().slice(0, MOST_TRIES))
      attempt(current().flatMap((rival) => withoutRule(rival, rule)));
  }
  return evidence;
}

function gainOf(simulator: Simulator, evidence: Evidence): number {
  const gain = simulator.within(SECOND / 4, () => {
    if (evidence.otherRun) return contrastGain(simulator, evidence);
    const evaluator = new EvidenceEvaluator(simulator, evidence);
    return evaluator.gain(evaluator.allWorlds());
  });
  return gain ?? Number.NaN;
}

function withoutRule({ agent, move }: Rivals[number], rule: Rule): Rivals {
  if ("strategy" in move || !move.rules?.includes(rule)) return [{ agent, move }];
  return move.rules.length > 1
    ? [{ agent, move: { rules: move.rules.filter((other) => other !== rule) } }]
    : [];
}

/** Erratic rivals, as the lies that they really tell. */
function spelledOut(
  simulator: Simulator,
  evidence: Evidence,
  side: "truthful" | "deviating" | "both",
  rivals: Rivals,
): Rivals {
  const { game, limits } = simulator;
  const { team = { agent: 0 }, types, moves = [], tilted, otherRun } = evidence;
  const tosses = side === "deviating" ? otherRun?.tosses : evidence.tosses;
  if (Array.isArray(tosses)) return rivals;
  const world = worldOf(types.map(Valuation.from), 1, tosses ?? EVERY_COIN, tilted && "unweighted");
  const recorded = rivals.map(({ agent, move }) => ({
    agent,
    deviation: new RecordedPlay(move as Script, game, agent),
  }));
  const problem = new DecisionProblem(game, team.agent, [world], limits, { rivals: recorded });
  if (side !== "deviating") problem.expect(undefined);
  if (side !== "truthful") problem.expect(simulator.deviationFor(team.agent, moves[0]));
  return recorded.map(({ agent, deviation }) => ({
    agent,
    move: deviation.script.erratic ? deviation.spelledOut() : deviation.script,
  }));
}
