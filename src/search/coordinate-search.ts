import { spend } from "../common/effort.ts";
import { sameShape, Valuation } from "../market/valuation.ts";
import { pickFrom, shuffled } from "../numerics/random.ts";
import { REPORT, SELECTION_BITS } from "../play/query.ts";
import { NEGLIGIBLE } from "./ascent.ts";
import { type Batch, batchOf, scoreSoon } from "./batch.ts";
import type { DecisionProblem, Score } from "./decision-problem.ts";
import type { SearchSettings } from "./depth.ts";
import { type Direction, directionsFor, reportDirection } from "./directions.ts";
import { finePoints } from "./fine-points.ts";
import { ascendFrom, irregularNumbers } from "./gradient-ascent.ts";
import { lineIn, marginLine, type Range, searchLine, WORTHWHILE, wholeBudget } from "./line-search.ts";
import { ReportObjective } from "./objective.ts";
import { reportRange } from "./report-range.ts";
import { asNarrow, ofOtherKinds, restart, widened } from "./report-space.ts";
import { type Found, type Script, ScriptedPlay, TRUTH, withAmounts, withReport } from "./script.ts";
import { apart, inStep, type Steps } from "./steps.ts";

const MOST_PASSES = 6;
const STARTS_COMPARED = 8;
/** Lines searched from a fresh start, before it is judged. */
const LINES_A_RESTART = 2;
/** As a share of the largest value: a change in utility that may be the rounding of float32. */
const FLOAT32 = 3e-7;

/**
 * Her best numbers: bids, reports and margins alike. It searches one line after another for as long as that
 * pays, and then from fresh starts, since some gains need two numbers to move at once. Where a line shows that
 * what she wins changes by degrees, it follows the gradient too.
 */
export function searchCoordinates(
  problem: DecisionProblem,
  script: Script,
  search: SearchSettings,
): Steps<Found> {
  return new CoordinateSearch(problem, search).from(script);
}

class CoordinateSearch {
  private readonly problem: DecisionProblem;
  private readonly search: SearchSettings;
  private readonly play = new ScriptedPlay(TRUTH);
  private readonly range: Range;
  private readonly tolerance: number;
  /** Her true values, as the report that lines start from. */
  private truth: Valuation | undefined = undefined;
  private readonly batch: Batch | undefined;
  private smooth = false;
  private tried = 0;
  private origin = 0;

  constructor(problem: DecisionProblem, search: SearchSettings) {
    this.problem = problem;
    this.search = search;
    this.batch = batchOf(problem);
    this.range = reportRange(problem, search);
    this.tolerance = problem.tolerance;
  }

  *from(script: Script): Steps<Found> {
    const { problem } = this;
    const { game, player, worlds } = problem;
    const before = game.runs;
    const start = yield* this.scored(script);
    this.origin = start.utility;
    // Other numbers often leave her answer to an offer as it was, and some coins leave her unasked.
    if (player.asked & SELECTION_BITS || game.runs - before > worlds.length) problem.remember();
    try {
      return yield* this.improved(start);
    } finally {
      problem.forget();
    }
  }

  private *improved(start: Found): Steps<Found> {
    const { script } = start;
    const shapes = this.play.turns.reports > 0 ? yield* this.otherShapes(script) : [];
    let best = yield* this.ascend(start);
    for (const report of shapes) {
      const other = yield* this.scored(withReport(script, report));
      const found = other.utility > -Infinity ? yield* this.ascend(other) : other;
      if (this.beats(found, best)) best = found;
    }
    if (this.search.finePoints > 0) {
      const spotted = yield* this.bestFinePoint(start);
      if (this.beats(spotted, best)) best = yield* this.ascend(spotted);
    }
    const directions = this.directions(best.script);
    if (directions.length <= 1) return best;
    // Gradient ascent has made fresh starts of its own.
    if (this.search.depth.restarts > 0 && !this.hasGradient()) best = yield* this.restarted(best, directions);
    if (best === start) return best;
    // Halving ends a hair from where the outcome changes, which is often at round numbers.
    const round = yield* this.scored(withAmounts(best.script, (amount) => Number(amount.toPrecision(6))));
    return round.utility >= best.utility ? round : best;
  }

  private *bestFinePoint(start: Found): Steps<Found> {
    const lines = this.directions(start.script).filter(({ isMargin }) => !isMargin);
    const space = { from: start.script, lines, truth: this.truth, scale: this.range.scale };
    let best = start;
    for (const scripts of finePoints(this.problem, space, this.search)) {
      const points = scripts.map((script) => this.asked(script));
      if (this.batch) yield this.batch;
      for (const point of points) if (this.beats(point, best)) best = point;
    }
    return best;
  }

  private *restarted(start: Found, directions: readonly Direction[]): Steps<Found> {
    const { depth, random } = this.search;
    let best = start;
    const extremes = shuffled(
      directions.flatMap((direction) => [0, 2 * this.range.scale].map((level) => ({ direction, level }))),
      random,
    );
    const last = this.tried + depth.restarts + 2 * Math.min(directions.length, 4 * depth.patience);
    for (let round = 0; this.tried < last; round++) {
      const forced = round % 2 === 0 ? extremes.pop() : undefined;
      let found = forced
        ? yield* this.scored(forced.direction.moved(best.script, forced.level))
        : yield* this.freshStart(best, directions);
      const others = this.directions(found.script).filter((_, at) => directions[at] !== forced?.direction);
      for (const other of shuffled(others, random).slice(0, LINES_A_RESTART))
        found = yield* this.along(other, found, false);
      if (this.beats(found, best)) best = yield* this.ascend(found);
    }
    spend(this.tried * (100 + 10 * this.problem.type.numbers.length) + 10_000);
    return best;
  }

  /** Reports that no line from the truth leads to: of other kinds, or, where a wider one is refused, as narrow. */
  private *otherShapes(script: Script): Steps<Valuation[]> {
    const { type, player, game } = this.problem;
    const { agent } = player;
    const own = player.truthfulAnswer(REPORT, type) as Valuation;
    this.truth = yield* this.widest(script, own);
    const others: Valuation[] = [];
    for (const report of ofOtherKinds(type, own.kind, agent, game.market.reports))
      others.push(yield* this.widest(script, report));
    if (sameShape(this.truth, widened(own, agent))) return others;
    const { random, depth } = this.search;
    return [...others, ...shuffled(asNarrow(own, agent.scope), random).slice(0, depth.options)];
  }

  /** With room to bid on what it leaves out, unless the mechanism refuses that. */
  private *widest(script: Script, report: Valuation): Steps<Valuation> {
    const { problem } = this;
    const wide = widened(report, problem.player.agent);
    if (sameShape(wide, report) || (yield* this.scored(withReport(script, wide))).utility > -Infinity)
      return wide;
    // It may be closed to her by her budget alone, which a narrower one would not mend.
    problem.expect(new ScriptedPlay(withReport(script, wide)));
    return problem.game.refused ? report : wide;
  }

  /** The score is there at once, unless there is a batch to wait for. */
  private ask(script: Script, into: Score): void {
    const { play, problem } = this;
    this.tried++;
    play.script = script;
    if (scoreSoon(problem, play, into) || !problem.menu) return;
    const { bids, reports, selections } = play.turns;
    const answer = script.bid ?? (script.report && Valuation.from(script.report));
    if (answer !== undefined && bids + reports === 1 && selections.length === 0) problem.menu.label(answer);
  }

  private asked(script: Script): Found {
    const found = { script, utility: -Infinity, worth: 0, departed: false };
    this.ask(script, found);
    return found;
  }

  private *scored(script: Script): Steps<Found> {
    const found = this.asked(script);
    if (this.batch) yield this.batch;
    return found;
  }

  private beats(first: Found, second: Found): boolean {
    return first.utility > second.utility + this.tolerance;
  }

  private directions(script: Script): Direction[] {
    const { problem } = this;
    const { turns } = this.play;
    // One answer can bring on the first query for a report.
    if (turns.reports > 0)
      this.truth ??= widened(
        problem.player.truthfulAnswer(REPORT, problem.type) as Valuation,
        problem.player.agent,
      );
    return directionsFor(problem, script, turns, this.truth ?? problem.type, this.search);
  }

  private *ascend(start: Found): Steps<Found> {
    const { depth, random } = this.search;
    let found = start;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const before = found;
      const [first, ...rest] = this.directions(found.script);
      if (!first) break;
      const known = rest.length + 1;
      let idle = 0;
      for (const direction of [first, ...shuffled(rest, random)]) {
        const next = yield* this.along(direction, found, rest.length === 0, true);
        if (this.hasGradient()) return yield* this.ascendSmoothly(next);
        idle = next === found ? idle + 1 : 0;
        found = next;
        if (idle >= depth.patience) break;
      }
      // One answer can bring on queries that she had not met.
      const { bids, reports, selections } = this.play.turns;
      if (known === 1 && bids + reports === 1 && selections.length === 0) break;
      const paid = known > 1 && found.utility - before.utility > WORTHWHILE * (found.utility - this.origin);
      if (!paid && this.directions(found.script).length <= known) break;
    }
    return found;
  }

  /** Over many worlds, an outcome that jumps in each looks smooth as a whole, but has no slope to measure. */
  private hasGradient(smooth = this.smooth): boolean {
    const { problem, truth } = this;
    const { bids, reports, selections } = this.play.turns;
    return (
      smooth &&
      reports === 1 &&
      bids + selections.length === 0 &&
      (truth?.numbers.length ?? 0) > 1 &&
      (problem.game.sawFractions || (problem.worlds.length === 1 && !problem.sampled))
    );
  }

  /** A gradient is blind to jumps, so a grid from where it ends looks for those, and lines close in on them. */
  private *ascendSmoothly(start: Found): Steps<Found> {
    const { depth, random } = this.search;
    // A menu compares every two plays, and these are thousands.
    this.problem.menu = undefined;
    this.problem.game.wasSmooth = true;
    let found = start;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const report = found.script.report
        ? Valuation.from(found.script.report)
        : (this.truth ?? this.problem.type);
      const { script, utility: before } = found;
      const objective = new ReportObjective(this.problem, script, report, this.range.scale, this.origin);
      const { numbers, utility } = yield* apart(
        ascendFrom(
          objective,
          { numbers: report.numbers, utility: before },
          pass === 0 ? depth.starts : 1,
          random,
        ),
      );
      const top =
        utility > before + this.tolerance
          ? { script: withReport(script, report.with(numbers)), utility }
          : found;
      const noise = Math.max(FLOAT32 * this.range.scale, NEGLIGIBLE * (utility - this.origin));
      const irregular =
        depth.starts > 1 ? yield* irregularNumbers(objective, { numbers, utility }, noise, random) : [];
      const directions = shuffled(irregular, random)
        .slice(0, depth.patience)
        .map((position) => reportDirection(report, undefined, [position]));
      const lines = yield* apart(inStep(directions.map((direction) => this.along(direction, top, false))));
      found = lines.reduce((best, other) => (this.beats(other, best) ? other : best), top);
      if (found.utility - top.utility <= WORTHWHILE * (found.utility - this.origin)) break;
    }
    return found;
  }

  /** Gives `from` itself unless some other point is really better. A gradient may take over from a `leading` line. */
  private *along(direction: Direction, from: Found, alone: boolean, leading = false): Steps<Found> {
    const { problem, tolerance } = this;
    const { depth } = this.search;
    const probe = (at: number, into: Score) => this.ask(direction.moved(from.script, at), into);
    const level = direction.levelOf(from.script);
    const line = direction.isMargin
      ? marginLine(problem, level, probe)
      : lineIn(problem, this.range, level, probe);
    line.pending = this.batch;
    line.endsIfSmooth = leading && problem.game.sawFractions && this.hasGradient(true);
    const budget =
      alone && !direction.isMargin
        ? wholeBudget(depth)
        : { grid: Math.ceil(depth.grid / 4), most: depth.line, patience: Math.ceil(depth.line / 6) };
    const searching = searchLine(line, budget, this.search.random);
    const { at, utility, smooth } = yield* this.batch ? apart(searching) : searching;
    this.smooth ||= smooth;
    return utility > from.utility + tolerance ? { script: direction.moved(from.script, at), utility } : from;
  }

  /** The best of a handful of scripts: this one with two numbers thrown far, or with another report. */
  private *freshStart({ script }: Found, directions: readonly Direction[]): Steps<Found> {
    const { problem } = this;
    const { scale } = this.range;
    const { random } = this.search;
    const { agent } = problem.player;
    const thrown = (from: Script) => {
      const direction = pickFrom(directions, random);
      const levels = [0, 2 * scale, scale * random(), 2 * direction.levelOf(from) * random()];
      return direction.moved(from, pickFrom(levels, random));
    };
    const starts = Array.from({ length: STARTS_COMPARED }, (_, i) => {
      if (i % 2 === 0 || this.play.turns.reports === 0) return this.asked(thrown(thrown(script)));
      return this.asked(withReport(script, restart(this.truth ?? problem.type, agent, scale, random)));
    });
    spend(20_000);
    if (this.batch) yield this.batch;
    return starts.reduce((first, second) => (this.beats(second, first) ? second : first));
  }
}
