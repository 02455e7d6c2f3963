// What agents bid at the baseline, solved or given, and what comes of it.
import type { ScenarioResult } from "../../results/format.ts";
import { byId } from "../../results/solution.ts";
import { SOLVED, solveEquilibrium } from "../equilibrium/solver.ts";
import { runOne } from "../tasks/executor.ts";
import type { Analysis } from "./analysis.ts";
import { welfareAtBaseline } from "./welfare-study.ts";

export type BaselineStudy = Pick<ScenarioResult, "atBaseline" | "solution" | "solver" | "baselineBids">;

export function studyBaseline(analysis: Analysis): Promise<BaselineStudy> {
  return analysis.once("baseline", () => (analysis.plan.scenario.solve ? solved(analysis) : given(analysis)));
}

async function given(analysis: Analysis): Promise<BaselineStudy> {
  const { market } = analysis.plan.scenario;
  const classes = await runOne(analysis.executor, "baselineBids", {});
  return {
    atBaseline: await welfareAtBaseline(analysis),
    baselineBids: classes.length > 0 ? byId(classes, market) : undefined,
  };
}

async function solved(analysis: Analysis): Promise<BaselineStudy> {
  const { scenario, pilot } = analysis.plan;
  const { classes, gain } = await solveEquilibrium(analysis);
  analysis.solution = classes;
  analysis.alsoNotTried.push(
    "Other equilibria, mixed ones, and any in which a bid falls as the value rises.",
  );
  return {
    atBaseline: await welfareAtBaseline(analysis),
    solution: byId(classes, scenario.market),
    solver: { converged: gain <= SOLVED * pilot.scale, gain },
  };
}
