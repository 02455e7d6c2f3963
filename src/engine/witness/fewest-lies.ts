import { SECOND } from "../../common/effort.ts";
import { sameShape, Valuation } from "../../market/valuation.ts";
import type { Evidence } from "../../results/evidence.ts";
import { widened } from "../../search/report-space.ts";
import { EvidenceEvaluator } from "../regret/evidence-evaluator.ts";
import type { Simulator } from "../simulation/simulator.ts";

/** A search moves numbers together, so in an exact witness those that make no difference go back to the truth. */
export function withFewestLies(simulator: Simulator, evidence: Evidence): Evidence {
  const { moves = [], types, team, sample } = evidence;
  const [move] = moves;
  if (sample || !team || moves.length !== 1 || "strategy" in move || !move.report) return evidence;
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const type = Valuation.from(types[evaluator.interim ? 0 : team.agent]);
  let { report } = move;
  const truth = [type, widened(type, simulator.market.agents[team.agent])].find((own) =>
    sameShape(own, report),
  );
  if (!truth || truth.numbers.length < 2) return evidence;
  simulator.within(SECOND / 4, () => {
    const worlds = evaluator.allWorlds();
    const wanted = evaluator.gain(worlds) - evaluator.calculator(worlds).rounding() / 100;
    for (const [at, amount] of truth.numbers.entries()) {
      if (report.numbers[at] === amount) continue;
      const plainer = truth.with(report.numbers.with(at, amount));
      if (evaluator.gain(worlds, [{ ...move, report: plainer }]) >= wanted) report = plainer;
    }
  });
  return { ...evidence, moves: [{ ...move, report }] };
}
