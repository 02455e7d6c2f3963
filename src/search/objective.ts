// Her utility as a function of the numbers of one report.

import { spend } from "../common/effort.ts";
import { legalAmount } from "../market/reports.ts";
import type { Valuation } from "../market/valuation.ts";
import { batchOf, scoreSoon } from "./batch.ts";
import { type DecisionProblem, noScore } from "./decision-problem.ts";
import type { Objective } from "./gradient-ascent.ts";
import { type Script, ScriptedPlay } from "./script.ts";

/** `scale` is the size of her overbids, and `origin` her utility without a lie. */
export function objectiveOf(
  problem: DecisionProblem,
  script: Script,
  shape: Valuation,
  scale: number,
  origin: number,
): Objective {
  const { reports } = problem.game.market;
  const { min: low = 0, max: high = 2 * scale, step = 0 } = reports ?? {};
  const usual = Math.min(high, Math.max(2 * low, problem.player.agent.prior.largestAmount || scale));
  const batch = batchOf(problem);
  const play = new ScriptedPlay(script);
  const width = shape.numbers.length;
  return {
    low,
    high,
    usual,
    step,
    origin,
    legal: (amount) =>
      step ? legalAmount(reports, Math.min(high, amount)) : Math.max(low, Math.min(high, amount)),
    *evaluate(points) {
      spend(6 * points.length + 2000);
      const utilities: number[] = new Array(points.length / width).fill(-Infinity);
      if (batch?.addPoints(problem, shape, points, utilities)) {
        yield batch;
        return utilities;
      }
      const scores = utilities.map((_, at) => {
        const score = noScore();
        play.script = { ...script, report: shape.with(points.slice(at * width, (at + 1) * width)) };
        scoreSoon(problem, play, score);
        return score;
      });
      if (batch) yield batch;
      return scores.map(({ utility }) => utility);
    },
  };
}
