// Plays that wait to be scored together, for a mechanism that is better asked for many runs at once.
import { offTheClock } from "../common/effort.ts";
import type { Valuation } from "../market/valuation.ts";
import type { Batching } from "../play/batching.ts";
import type { Game } from "../play/game.ts";
import { BlamedFault } from "../play/player.ts";
import { wasStopped } from "../play/run-counter.ts";
import type { Deviation } from "../play/strategy.ts";
import type { DecisionProblem, Score } from "./decision-problem.ts";
import { ReportArrays } from "./report-arrays.ts";
import { ScriptedPlay } from "./script.ts";
import type { Pending } from "./steps.ts";

interface Play {
  problem: DecisionProblem;
  deviation: Deviation | undefined;
  report: Valuation | undefined;
  into: Score;
}

const batches = new WeakMap<Game, Batch>();

export function batchOf({ game }: DecisionProblem): Batch | undefined {
  if (!game.batching) return undefined;
  return batches.get(game) ?? batches.set(game, new Batch(game, game.batching)).get(game);
}

/** Scores a play: at once, or else when the batch that it returns is flushed. */
export function scoreSoon(
  problem: DecisionProblem,
  deviation: Deviation | undefined,
  into: Score,
): Batch | undefined {
  const batch = batchOf(problem);
  if (batch) batch.add(problem, deviation, into);
  else problem.score(deviation, into);
  return batch;
}

export class Batch implements Pending {
  private readonly game: Game;
  private readonly batching: Batching;
  readonly arrays: ReportArrays | undefined;
  private plays: Play[] = [];

  constructor(game: Game, batching: Batching) {
    this.game = game;
    this.batching = batching;
    this.arrays = batching.arrays && new ReportArrays(game, batching.arrays);
  }

  add(problem: DecisionProblem, deviation: Deviation | undefined, into: Score): void {
    const report = reportUnder(problem, deviation, into);
    if (report && this.arrays?.addReport(problem, report, deviation === problem.player.usual, into)) return;
    // The search goes on to change its play.
    const kept = deviation instanceof ScriptedPlay ? new ScriptedPlay(deviation.script) : deviation;
    this.plays.push({ problem, deviation: kept, report, into });
  }

  flush(): void {
    this.arrays?.flush();
    const { plays } = this;
    if (plays.length === 0) return;
    this.plays = [];
    this.prefetch(() => {
      for (const { problem, deviation } of plays) problem.forEachRun(deviation, () => {});
    });
    for (const { problem, deviation, report, into } of plays) {
      problem.score(deviation, into);
      if (report) problem.menu?.label(report);
    }
  }

  /** `work` may be given made-up outcomes, so it must keep nothing. */
  prefetch(work: () => void): void {
    const { refusals, runs } = this.game;
    offTheClock(() => this.batching.prefetch(work));
    Object.assign(this.game, { refusals, runs });
  }
}

/** Undefined if she cannot make one. A real run then meets the same failure, and names the market. */
function reportUnder(problem: DecisionProblem, deviation: Deviation | undefined, into: Score) {
  const { player } = problem;
  try {
    return problem.playing(deviation, () => {
      player.departed = false;
      const report = player.openingReport();
      into.departed = player.departed;
      return report;
    });
  } catch (error) {
    if (wasStopped(error)) throw error instanceof BlamedFault ? problem.game.blame(error) : error;
    return undefined;
  }
}
