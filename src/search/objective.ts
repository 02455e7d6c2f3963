// Her utility as a function of the numbers of one report.

import { spend } from "../common/effort.ts";
import { firstItems } from "../market/bundle.ts";
import type { LegalReports } from "../market/spec.ts";
import type { Valuation } from "../market/valuation.ts";
import { type Batch, batchOf, scoreSoon } from "./batch.ts";
import { type DecisionProblem, noScore } from "./decision-problem.ts";
import type { Objective } from "./gradient-ascent.ts";
import { type Script, ScriptedPlay } from "./script.ts";
import type { Steps } from "./steps.ts";

/** `scale` is the size of her overbids, and `origin` her utility without a lie. */
export class ReportObjective implements Objective {
  private readonly problem: DecisionProblem;
  private readonly script: Script;
  private readonly shape: Valuation;
  private readonly batch: Batch | undefined;
  readonly reports: LegalReports | undefined;
  readonly low: number;
  readonly high: number;
  readonly usual: number;
  readonly step: number;
  readonly origin: number;

  constructor(problem: DecisionProblem, script: Script, shape: Valuation, scale: number, origin: number) {
    this.problem = problem;
    this.script = script;
    this.shape = shape;
    this.batch = batchOf(problem);
    this.reports = problem.game.market.reports;
    const { min = 0, max = 2 * scale, step = 0 } = this.reports ?? {};
    this.low = min;
    this.high = max;
    this.usual = Math.min(max, Math.max(2 * min, problem.player.agent.prior.largestAmount || scale));
    this.step = step;
    this.origin = origin;
  }

  *evaluate(points: Float64Array, count: number, into: number[]): Steps<void> {
    const { problem, shape, batch } = this;
    const width = shape.numbers.length;
    spend(6 * count * width + 2000);
    if (batch?.addPoints(problem, shape, points, count, into)) {
      yield batch;
      return;
    }
    const play = new ScriptedPlay(this.script);
    const scores = firstItems(count).map((point) => {
      const score = noScore();
      play.script = { ...this.script, report: shape.map((_, at) => points[point * width + at]) };
      scoreSoon(problem, play, score);
      return score;
    });
    if (batch) yield batch;
    for (let point = 0; point < count; point++) into[point] = scores[point].utility;
  }
}
