import { SECOND } from "../../common/effort.ts";
import { bundleOf } from "../../market/bundle.ts";
import type { Agent } from "../../market/market.ts";
import { inDescendingOrder, sameShape, Valuation } from "../../market/valuation.ts";
import { kindOf } from "../../market/valuations/index.ts";
import { marginalsOf } from "../../market/valuations/marginal.ts";
import { withNumber } from "../../numerics/series.ts";
import type { Evidence } from "../../results/evidence.ts";
import { widened } from "../../search/report-space.ts";
import { EvidenceEvaluator } from "../regret/evidence-evaluator.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { departuresOf } from "./departures.ts";

/** A search moves numbers together, so in an exact witness those that make no difference go back to the truth. */
export function withFewestLies(simulator: Simulator, evidence: Evidence): Evidence {
  const { moves = [], types, team, sample } = evidence;
  if (sample || !team || moves.length !== 1 || team.partner !== undefined) return evidence;
  const evaluator = new EvidenceEvaluator(simulator, evidence);
  const type = Valuation.from(types[evaluator.interim ? 0 : team.agent]);
  const [move] = moves;
  // A named deviation explains itself, but for units, which are always put in the market's own words.
  if ("strategy" in move ? !kindOf(type).perUnit : !move.report) return evidence;
  let plainest = evidence;
  simulator.within(SECOND / 4, () => {
    const worlds = evaluator.allWorlds();
    const calculator = evaluator.calculator(worlds);
    const [lie] = departuresOf(calculator.usual, simulator.deviationFor(team.agent, move), worlds[0]);
    if (lie?.kind !== "report") return;
    let report = inDescendingOrder(lie.report);
    const truth = alignedWith(report, type, simulator.market.agents[team.agent]);
    const wanted = evaluator.gain(worlds) - calculator.rounding() / 100;
    for (const [at, amount] of truth.entries()) {
      if (report.numbers[at] === amount) continue;
      const plainer = {
        ...("strategy" in move ? {} : move),
        report: report.with(withNumber(report.numbers, at, amount)),
      };
      if (evaluator.gain(worlds, [plainer]) < wanted) continue;
      report = plainer.report;
      plainest = { ...evidence, moves: [plainer] };
    }
  });
  return plainest;
}

/** For each number of a report, the true one. None, if they do not correspond. */
function alignedWith(report: Valuation, type: Valuation, agent: Agent): readonly number[] {
  if (!kindOf(type).perUnit)
    return (
      [type, widened(type, agent)].find((own) => own.numbers.length > 1 && sameShape(own, report))?.numbers ??
      []
    );
  if (report.kind !== type.kind) return [];
  const own = inDescendingOrder(type);
  return bundleOf(report.bundles.flat()).flatMap((good) =>
    marginalsOf(report, good).map((_, unit) => marginalsOf(own, good)[unit] ?? 0),
  );
}
