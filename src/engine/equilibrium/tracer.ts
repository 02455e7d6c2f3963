import { spend } from "../../common/effort.ts";
import { asDoubles } from "../../common/shapes.ts";
import type { Valuation } from "../../market/valuation.ts";
import { sortedDistinct } from "../../numerics/series.ts";
import { withLargest } from "../../play/bid-function.ts";
import type { Deviation } from "../../play/strategy.ts";
import { type World, withProfile } from "../../play/worlds.ts";
import { batchOf, scoreSoon } from "../../search/batch.ts";
import { DecisionProblem, noScore, type Score } from "../../search/decision-problem.ts";
import type { Steps } from "../../search/steps.ts";
import { type Lines, noLines, REFUSED, trace } from "../../search/trace.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { ValueLaw } from "./value-law.ts";

/** What each of some bids wins and pays, in one market after another. */
export class Tracer {
  private readonly simulator: Simulator;
  private readonly agent: number;
  private readonly amounts: readonly number[];
  private readonly unit: Valuation;
  private readonly plays: Deviation[];
  private readonly spare: Lines[] = [];
  private jump = 0;
  private played: number[];

  constructor(simulator: Simulator, agent: number, amounts: readonly number[]) {
    this.simulator = simulator;
    this.agent = agent;
    this.amounts = asDoubles(amounts);
    this.played = playedAround(0, amounts.length);
    const { unit } = ValueLaw.of(simulator.market.agents[agent]);
    this.unit = unit;
    this.plays = amounts.map((amount) => {
      const posed = withLargest(unit, amount);
      return { label: `bidding ${amount}`, pose: () => posed };
    });
  }

  /** Adds her lines in one world, whose types are her rivals' bids. */
  *add(total: Lines, given: World, weight: number): Steps<void> {
    const { amounts, agent, plays } = this;
    const { game, limits, market } = this.simulator;
    const world = withProfile(given, given.profile.with(agent, this.unit));
    const problem = new DecisionProblem(game, agent, [world], limits);
    const lines = this.spare.pop() ?? noLines(amounts.length);
    const batch = batchOf(problem);
    const waiting: [number, Score][] = [];
    const note = (at: number, { utility, worth }: Score) => {
      lines.slopes[at] = utility > -Infinity ? worth : 0;
      lines.intercepts[at] = utility > -Infinity ? utility - worth : -REFUSED * market.scale;
    };
    const probe = (at: number) => {
      const score = noScore();
      if (scoreSoon(problem, plays[at], score)) waiting.push([at, score]);
      else note(at, score);
      spend(150);
    };
    function* settle(): Steps<void> {
      if (batch) yield batch;
      for (const [at, score] of waiting.splice(0)) note(at, score);
    }
    spend(2000 + 8 * amounts.length);
    const jump = yield* trace(
      total,
      weight,
      amounts,
      this.played,
      { lines, probe, settle: batch && settle, mostSplits: Infinity },
      market,
    );
    // Markets come in order, so the next most likely jumps at the same bid.
    if (jump !== this.jump) this.played = playedAround(jump, amounts.length);
    this.jump = jump;
    this.spare.push(lines);
  }
}

function playedAround(jump: number, count: number): number[] {
  return sortedDistinct([0, count >> 1, count - 1, ...(jump > 0 ? [jump, jump + 1] : [])]);
}
