import { spend } from "../common/effort.ts";
import { legalAmount } from "../market/reports.ts";
import { largestAmount } from "../market/tolerance.ts";
import { sameShape, Valuation } from "../market/valuation.ts";
import { pickFrom, shuffled } from "../numerics/random.ts";
import { isTilting } from "../play/coins.ts";
import { QUERY_BITS, REPORT, REPORT_BITS } from "../play/query.ts";
import type { DecisionProblem } from "./decision-problem.ts";
import type { SearchSettings } from "./depth.ts";
import { type Direction, directionsFor } from "./directions.ts";
import { landmarksAround, rivalAmounts } from "./landmarks.ts";
import { type Line, searchLine, WORTHWHILE } from "./line-search.ts";
import { asNarrow, ofOtherKinds, reportScale, restart, widened } from "./report-space.ts";
import { type Found, type Script, ScriptedPlay, TRUTH, withAmounts } from "./script.ts";

const MOST_PASSES = 6;
const STARTS_COMPARED = 8;
/** Lines searched from a fresh start, before it is judged. */
const LINES_A_RESTART = 2;

/**
 * Her best numbers: bids, reports and margins alike. It searches one line after another for as long as that
 * pays, and then from fresh starts, since some gains need two numbers to move at once.
 */
export function searchCoordinates(problem: DecisionProblem, script: Script, search: SearchSettings): Found {
  return new CoordinateSearch(problem, search).from(script);
}

class CoordinateSearch {
  private readonly problem: DecisionProblem;
  private readonly search: SearchSettings;
  private readonly play = new ScriptedPlay(TRUTH);
  private readonly landmarks: number[];
  private readonly scale: number;
  private readonly tolerance: number;
  private readonly nearby: number | undefined;
  /** Her true values, as the report that lines start from. */
  private truth: Valuation | undefined;
  private tried = 0;
  private origin = 0;

  constructor(problem: DecisionProblem, search: SearchSettings) {
    this.problem = problem;
    this.search = search;
    const { market } = problem.game;
    const { min = 0, max = Infinity } = market.reports ?? {};
    const numeric = problem.player.asked & REPORT_BITS;
    const size = numeric === QUERY_BITS.report ? reportScale(market) : market.scale;
    this.scale = numeric ? Math.min(max || Infinity, Math.max(size, 2 * min)) : market.scale;
    this.tolerance = problem.tolerance;
    if (this.tolerance < market.tolerance)
      this.nearby = Math.max(market.leastAmount, problem.meanOver(largestAmount));
    this.landmarks = numeric
      ? landmarksAround(rivalAmounts(problem, search.prices), this.tolerance, market.reports)
      : [];
  }

  from(script: Script): Found {
    const start = this.score(script);
    this.origin = start.utility;
    const shapes = this.play.turns.reports > 0 ? this.otherShapes(script) : [];
    let best = this.ascend(start);
    for (const report of shapes) {
      const other = this.score({ ...script, report });
      const found = other.utility > -Infinity ? this.ascend(other) : other;
      if (this.beats(found, best)) best = found;
    }
    const directions = this.directions(best.script);
    const { depth, random } = this.search;
    if (directions.length > 1 && depth.restarts > 0) {
      const extremes = shuffled(
        directions.flatMap((direction) => [0, 2 * this.scale].map((level) => ({ direction, level }))),
        random,
      );
      const last = this.tried + depth.restarts + 2 * Math.min(directions.length, 4 * depth.patience);
      for (let round = 0; this.tried < last; round++) {
        const forced = round % 2 === 0 ? extremes.pop() : undefined;
        let found = forced
          ? this.score(forced.direction.moved(best.script, forced.level))
          : this.freshStart(best, directions);
        const others = this.directions(found.script).filter((_, at) => directions[at] !== forced?.direction);
        for (const other of shuffled(others, random).slice(0, LINES_A_RESTART))
          found = this.along(other, found, false);
        if (this.beats(found, best)) best = this.ascend(found);
      }
      spend(this.tried * (100 + 10 * this.problem.type.numbers.length) + 10_000);
    }
    if (directions.length <= 1 || best === start) return best;
    // Halving ends a hair from where the outcome changes, which is often at round numbers.
    const round = this.score(withAmounts(best.script, (amount) => Number(amount.toPrecision(6))));
    return round.utility >= best.utility ? round : best;
  }

  /** Reports that no line from the truth leads to: of other kinds, or, where a wider one is refused, as narrow. */
  private otherShapes(script: Script): Valuation[] {
    const { type, player, game } = this.problem;
    const { agent } = player;
    const own = player.truthfulAnswer(REPORT) as Valuation;
    const wide = widened(own, agent);
    const isLegal = (report: Valuation) =>
      this.score({ ...script, report }).utility > -Infinity || !game.refused;
    const strict = !sameShape(wide, own) && !isLegal(wide);
    this.truth = strict ? own : wide;
    const others = ofOtherKinds(type, own.kind, agent, game.market.reports).map((report) => {
      const wider = widened(report, agent);
      return sameShape(wider, report) || isLegal(wider) ? wider : report;
    });
    if (!strict) return others;
    const { random, depth } = this.search;
    return [...others, ...shuffled(asNarrow(own, agent.scope), random).slice(0, depth.options)];
  }

  private score(script: Script): Found {
    const { play, problem } = this;
    this.tried++;
    play.script = script;
    const utility = problem.expect(play);
    if (problem.menu) {
      const { bids, reports, selections } = play.turns;
      const answer = script.bid ?? (script.report && Valuation.from(script.report));
      if (answer !== undefined && bids + reports === 1 && selections.length === 0) problem.menu.label(answer);
    }
    return { script, utility };
  }

  private beats(first: Found, second: Found): boolean {
    return first.utility > second.utility + this.tolerance;
  }

  private directions(script: Script): Direction[] {
    const { problem } = this;
    const { turns } = this.play;
    // One answer can bring on the first query for a report.
    if (turns.reports > 0)
      this.truth ??= widened(problem.player.truthfulAnswer(REPORT) as Valuation, problem.player.agent);
    return directionsFor(problem, script, turns, this.truth ?? problem.type, this.search);
  }

  private ascend(start: Found): Found {
    const { depth, random } = this.search;
    let found = start;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const before = found;
      const [first, ...rest] = this.directions(found.script);
      if (!first) break;
      const known = rest.length + 1;
      let idle = 0;
      for (const direction of [first, ...shuffled(rest, random)]) {
        const next = this.along(direction, found, rest.length === 0);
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

  /** Gives `from` itself unless some other point is really better. */
  private along(direction: Direction, from: Found, alone: boolean): Found {
    const { problem, tolerance } = this;
    const scale = direction.isMargin ? problem.game.market.scale : this.scale;
    const { grid, line: most } = this.search.depth;
    const reports = direction.isMargin ? undefined : problem.game.market.reports;
    const tame = direction.isMargin || isTilting(problem.worlds[0].tossing);
    const line: Line = {
      probe: (at) => ({
        at,
        utility: this.score(direction.moved(from.script, at)).utility,
        worth: problem.worth,
      }),
      start: legalAmount(reports, direction.levelOf(from.script)),
      scale,
      tolerance,
      reports,
      nearby: direction.isMargin ? undefined : this.nearby,
      landmarks: direction.isMargin ? [] : this.landmarks,
      // Behind a rare coin the noise grows with the bid, and would always favour the wildest.
      reach: tame ? 2 * scale : (reports?.max ?? 100 * scale),
      plainest: direction.isMargin && [0, 2 * scale],
    };
    const budget =
      alone && !direction.isMargin
        ? { grid, most, patience: most }
        : { grid: Math.ceil(grid / 4), most, patience: Math.ceil(most / 6) };
    const { at, utility } = searchLine(line, budget, this.search.random);
    return utility > from.utility + tolerance ? { script: direction.moved(from.script, at), utility } : from;
  }

  /** The best of a handful of scripts: this one with two numbers thrown far, or with another report. */
  private freshStart({ script }: Found, directions: readonly Direction[]): Found {
    const { problem, scale } = this;
    const { random } = this.search;
    const { agent } = problem.player;
    const thrown = (from: Script) => {
      const direction = pickFrom(directions, random);
      const levels = [0, 2 * scale, scale * random(), 2 * direction.levelOf(from) * random()];
      return direction.moved(from, pickFrom(levels, random));
    };
    const starts = Array.from({ length: STARTS_COMPARED }, (_, i) => {
      if (i % 2 === 0 || this.play.turns.reports === 0) return this.score(thrown(thrown(script)));
      return this.score({
        ...script,
        report: restart(this.truth ?? problem.type, agent, scale, random),
      });
    });
    spend(20_000);
    return starts.reduce((first, second) => (this.beats(second, first) ? second : first));
  }
}
