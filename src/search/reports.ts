import { spend } from "../common/effort.ts";
import type { Valuation } from "../market/valuation.ts";
import { pickFrom, type Random } from "../numerics/random.ts";
import type { DecisionProblem } from "./decision-problem.ts";
import type { Depth } from "./depth.ts";
import { landmarksAround } from "./landmarks.ts";
import { type Probe, searchLine } from "./line-search.ts";
import { directionsOf, largestOf, moved, restart, widened } from "./report-space.ts";
import { type Script, ScriptedPlay } from "./script.ts";

/** What a search needs beside the decision problem. */
export interface SearchSettings {
  depth: Depth;
  random: Random;
  prices: readonly number[];
}

export interface Found {
  script: Script;
  utility: number;
}

const MOST_LANDMARKS = 4096;

/** Rivals' values and posted prices: what her report is likely to be compared with. */
export function rivalAmounts(problem: DecisionProblem, prices: readonly number[]): Set<number> {
  const amounts = new Set(prices);
  const { agents } = problem.game.market;
  for (const { profile } of problem.worlds) {
    if (amounts.size > MOST_LANDMARKS) break;
    for (let rival = 0; rival < profile.length; rival++) {
      if (rival === problem.agent) continue;
      const { numbers } = profile[rival];
      for (const amount of numbers) amounts.add(amount);
      if (numbers.length > 1) amounts.add(profile[rival].value(agents[rival].scope));
    }
  }
  return amounts;
}

/** Tries reports one after another, on top of a script. */
class Prober {
  private readonly problem: DecisionProblem;
  private readonly search: SearchSettings;
  tried = 0;
  readonly play: ScriptedPlay;
  readonly #landmarks: number[];

  constructor(problem: DecisionProblem, base: Script, search: SearchSettings) {
    this.problem = problem;
    this.search = search;
    this.play = new ScriptedPlay(base);
    this.#landmarks = landmarksAround(rivalAmounts(problem, search.prices), problem.game.market.tolerance);
  }

  utility(): number {
    this.tried++;
    return this.problem.expect(this.play);
  }

  along(start: number, set: (at: number) => void, grid: number, budget: number): Probe {
    const { scale, tolerance } = this.problem.game.market;
    const line = { probe: this.#probe.bind(this, set), start, scale, tolerance, landmarks: this.#landmarks };
    return searchLine(line, grid, budget, this.search.random);
  }

  #probe(set: (at: number) => void, at: number): Probe {
    set(at);
    return { at, utility: this.utility(), worth: this.problem.worth };
  }
}

export function searchBid(problem: DecisionProblem, base: Script, search: SearchSettings): Found {
  const prober = new Prober(problem, base, search);
  const start = base.bid ?? problem.type.value(problem.player.agent.scope);
  const { grid, line } = search.depth;
  const best = prober.along(start, (bid) => prober.play.setBid(bid), grid, line);
  return { script: { ...base, bid: best.at }, utility: best.utility };
}

/** Line searches from the truth, then from restarts, until the budget of reports is spent. */
export function searchValuation(problem: DecisionProblem, base: Script, search: SearchSettings): Found {
  const { depth, random } = search;
  const { agent } = problem.player;
  const { scale, tolerance } = problem.game.market;
  const prober = new Prober(problem, base, search);
  const truth = widened(problem.type, agent.scope);
  const alone = truth.numbers.length <= 1;
  const budget = alone ? depth.line : depth.reports;

  let best = rate(prober, prober.play.reported ?? truth);
  let from = best;
  let directions = directionsOf(from.report);
  let restartAt = budget / 2;
  for (let step = 0; prober.tried < budget && directions.length > 0; step++) {
    const [direction] = directions.splice(step === 0 ? 0 : Math.floor(random() * directions.length), 1);
    const origin = from.report;
    const found = prober.along(
      largestOf(origin, direction),
      (level) => prober.play.setReport(moved(origin, direction, level)),
      alone ? depth.grid : Math.ceil(depth.grid / 4),
      alone ? depth.line : depth.line / 3,
    );
    const improved = found.utility > from.utility + tolerance;
    if (improved) from = { report: moved(origin, direction, found.at), utility: found.utility };
    if (from.utility > best.utility + tolerance) best = from;
    if (alone) break;
    if (improved && directions.length === 0) directions = directionsOf(from.report);
    if (directions.length === 0 || (!improved && prober.tried > restartAt)) {
      // The best of a handful of fresh starts; or the best so far, when it is a misreport that may be improved.
      const starts = Array.from({ length: 10 }, () => rate(prober, restart(truth, agent, scale, random)));
      from = starts.reduce((first, second) => (second.utility > first.utility + tolerance ? second : first));
      if (from.utility > best.utility + tolerance) best = from;
      else if (best.report !== truth) from = pickFrom([from, best], random);
      directions = directionsOf(from.report);
      restartAt = prober.tried + budget / 8;
      spend(20_000);
    }
  }
  spend(prober.tried * 10 * truth.numbers.length + 10_000);
  const { kind, bundles, numbers } = best.report;
  return { script: { ...base, report: { kind, bundles, numbers } }, utility: best.utility };
}

function rate(prober: Prober, report: Valuation): { report: Valuation; utility: number } {
  prober.play.setReport(report);
  return { report, utility: prober.utility() };
}
