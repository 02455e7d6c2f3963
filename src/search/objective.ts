// Her utility as a function of the numbers of one report.

import { spend } from "../common/effort.ts";
import { doubles } from "../common/scratch.ts";
import { firstItems } from "../market/bundle.ts";
import type { LegalReports } from "../market/spec.ts";
import type { Valuation } from "../market/valuation.ts";
import { type Batch, batchOf, scoreSoon } from "./batch.ts";
import { type DecisionProblem, noScore, type Score } from "./decision-problem.ts";
import type { Objective } from "./gradient-ascent.ts";
import type { Layout } from "./report-arrays.ts";
import { type Script, ScriptedPlay, withReport } from "./script.ts";
import type { Pending } from "./steps.ts";

/** `scale` is the size of her overbids, and `origin` her utility without a lie. */
export class ReportObjective implements Objective {
  private readonly problem: DecisionProblem;
  private readonly script: Script;
  private readonly shape: Valuation;
  private readonly batch: Batch | undefined;
  private readonly width: number;
  /** Present where points are cleared as arrays. Otherwise they are played, into `scores`. */
  private readonly layout: Layout | undefined;
  private scores: Score[] | undefined = undefined;
  private known = doubles(1);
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
    this.width = shape.numbers.length;
    this.layout = this.batch?.arrays?.layoutOf(problem, shape);
    this.reports = problem.game.market.reports;
    const { min = 0, max = 2 * scale, step = 0 } = this.reports ?? {};
    this.low = min;
    this.high = max;
    this.usual = Math.min(max, Math.max(2 * min, problem.player.agent.prior.largestAmount || scale));
    this.step = step;
    this.origin = origin;
  }

  ask(points: readonly number[], count: number): Pending | undefined {
    if (count === 0) return undefined;
    const { layout, batch } = this;
    spend(6 * count * this.width + 2000);
    if (count > this.known.length) this.known = doubles(count);
    if (layout) batch?.arrays?.addPoints(layout, points, count, this.known);
    else this.play(points, count);
    return batch;
  }

  utilities(): number[] {
    const { scores, known } = this;
    for (let point = 0; scores && point < scores.length; point++) known[point] = scores[point].utility;
    return known;
  }

  private play(points: readonly number[], count: number): void {
    const { problem, shape, width } = this;
    const play = new ScriptedPlay(this.script);
    this.scores = firstItems(count).map((point) => {
      const score = noScore();
      play.script = withReport(
        this.script,
        shape.map((_, at) => points[point * width + at]),
      );
      scoreSoon(problem, play, score);
      return score;
    });
  }
}
