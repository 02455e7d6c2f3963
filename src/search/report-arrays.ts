// Scores reports without playing the game, for a mechanism that clears whole arrays of them.
import { spend } from "../common/effort.ts";
import { doubles } from "../common/scratch.ts";
import { singletons } from "../market/bundle.ts";
import { AMOUNT_SLACK } from "../market/holding.ts";
import { largestAmount } from "../market/tolerance.ts";
import type { Valuation } from "../market/valuation.ts";
import { kindOf } from "../market/valuations/index.ts";
import type { Batching, Cleared } from "../play/batching.ts";
import type { Game } from "../play/game.ts";
import { chargedFor } from "../play/run-limit.ts";
import type { DecisionProblem, Score } from "./decision-problem.ts";
import { LastShapes } from "./last-shapes.ts";

/** Runs that are cleared together. More would fall out of the processor's cache. */
const RUNS = 8192;

/** What stays the same through a problem. */
interface Setting {
  problem: DecisionProblem;
  /** Everyone's report in each world. */
  reports: number[];
  chances: number[];
  /** What each item alone is worth to her, and up to what amount in all those worths add up. */
  values: number[];
  linearUpTo: number;
}

/** One problem's reports of one shape. */
export interface Layout {
  setting: Setting;
  numbers: number;
  /** Which of a report's numbers is each item's, or -1. */
  positions: readonly number[];
}

interface Entry {
  setting: Setting;
  overbid: boolean;
  /** Her usual play is open to her whatever it costs. */
  usual: boolean;
  /** One play's score; or the utilities of the points from `from` up to `to`. */
  into: Score | number[];
  from: number;
  to: number;
}

export class ReportArrays {
  private readonly game: Game;
  private readonly mechanism: NonNullable<Batching["arrays"]>;
  private readonly items: number;
  private readonly singles: readonly (readonly number[])[];
  /** The numbers of one run. */
  private readonly width: number;
  private readonly settings = new WeakMap<DecisionProblem, Setting>();
  private readonly positions = new LastShapes<readonly number[]>();
  private reports = new Float64Array(0);
  private readonly said: number[];
  private filled = 0;
  private entries: Entry[] = [];

  constructor(game: Game, mechanism: NonNullable<Batching["arrays"]>) {
    this.game = game;
    this.mechanism = mechanism;
    this.singles = singletons(game.market.items);
    this.items = this.singles.length;
    this.said = doubles(this.items);
    this.width = game.players.length * this.items;
  }

  /** False, and nothing is added, where the game itself must be played. */
  addReport(problem: DecisionProblem, report: Valuation, usual: boolean, into: Score): boolean {
    const setting = this.settingOf(problem);
    if (!setting) return false;
    for (let item = 0; item < this.items; item++) this.said[item] = report.value(this.singles[item]);
    this.write({ setting, numbers: this.items, positions: this.game.market.items }, this.said, 0, 1);
    this.entries.push({
      setting,
      overbid: largestAmount([report]) > largestAmount([problem.type]),
      usual,
      into,
      from: 0,
      to: 1,
    });
    if (this.filled >= RUNS * this.width) this.flush();
    return true;
  }

  /** Undefined where the game itself must be played. */
  layoutOf(problem: DecisionProblem, shape: Valuation): Layout | undefined {
    const setting = this.settingOf(problem);
    const { additive, unitDemand } = kindOf(shape);
    if (!setting || !(additive || unitDemand)) return undefined;
    const positions = this.positions.of(shape, () => {
      // Each item's worth is one of her numbers, or none. Numbering them shows which.
      const numbered = shape.map((_, position) => position + 1);
      return this.singles.map((single) => (numbered.value(single) - 1) | 0);
    });
    return { setting, numbers: shape.numbers.length, positions };
  }

  /** Legal reports, their numbers end to end. */
  addPoints(layout: Layout, points: readonly number[], count: number, into: number[]): void {
    const { setting } = layout;
    for (let from = 0, to = 0; from < count; from = to) {
      to = Math.min(count, from + Math.ceil((RUNS * this.width - this.filled) / setting.reports.length));
      this.write(layout, points, from, to);
      this.entries.push({ setting, overbid: true, usual: false, into, from, to });
      if (this.filled >= RUNS * this.width) this.flush();
    }
  }

  flush(): void {
    const { entries, filled, game } = this;
    if (entries.length === 0) return;
    this.entries = [];
    this.filled = 0;
    const runs = filled / this.width;
    game.runs += runs;
    spend(runs * chargedFor(this.mechanism.cost));
    const cleared = this.mechanism.clear(this.reports.subarray(0, filled));
    game.sawFractions ||= cleared.fractional;
    let run = 0;
    for (let i = 0; i < entries.length; i++) run = this.score(entries[i], cleared, run);
  }

  /** Its runs start at `first`. Returns where the next entry's do. */
  private score({ setting, overbid, usual, into, from, to }: Entry, cleared: Cleared, first: number): number {
    const { problem, chances, values, linearUpTo } = setting;
    const { game, items } = this;
    const { allocation, payments } = cleared;
    const { scale } = game.market;
    const budget = usual ? Infinity : problem.budget;
    const seats = game.players.length;
    let { highest } = problem;
    let seat = first * seats + problem.agent;
    for (let point = from; point < to; point++) {
      let worth = 0;
      let paid = 0;
      for (let world = 0; world < chances.length; world++, seat += seats) {
        let sum = 0;
        let total = 0;
        for (let item = 0; item < items; item++) {
          sum += values[item] * allocation[seat * items + item];
          total += allocation[seat * items + item];
        }
        worth += chances[world] * (total <= linearUpTo ? sum : this.worthOf(problem, allocation, seat));
        const payment = payments[seat];
        if (Math.abs(payment) > scale) game.noted(payment, overbid);
        paid += payment > budget ? Infinity : chances[world] * payment;
      }
      const utility = worth - paid;
      if (utility > highest) highest = utility;
      if (Array.isArray(into)) into[point] = utility;
      else {
        into.utility = utility;
        into.worth = worth;
        into.departed &&= utility > -Infinity;
        problem.departed ||= into.departed;
      }
    }
    problem.highest = highest;
    return first + (to - from) * chances.length;
  }

  private worthOf({ type }: DecisionProblem, allocation: Float64Array, seat: number): number {
    const { items } = this;
    return type.value(this.game.market.items, [...allocation.subarray(seat * items, (seat + 1) * items)]);
  }

  /** A run for each of these points in each world. */
  private write(
    { setting, numbers, positions }: Layout,
    points: readonly number[],
    from: number,
    to: number,
  ) {
    const { reports: given, problem } = setting;
    const { width, items } = this;
    let { filled } = this;
    this.filled += (to - from) * given.length;
    if (this.filled > this.reports.length) {
      const larger = new Float64Array(Math.max(2 * this.reports.length, this.filled));
      larger.set(this.reports);
      this.reports = larger;
    }
    const { reports } = this;
    const seat = problem.agent * items;
    for (let point = from; point < to; point++, filled += given.length) {
      for (let at = 0; at < given.length; at++) reports[filled + at] = given[at];
      for (let own = filled + seat; own < filled + given.length; own += width)
        for (let item = 0; item < items; item++)
          reports[own + item] = positions[item] < 0 ? 0 : points[point * numbers + positions[item]];
    }
  }

  private settingOf(problem: DecisionProblem): Setting | undefined {
    // What an owner keeps depends on the whole outcome.
    if (problem.menu || problem.payoff || problem.player.agent.items.length > 0) return undefined;
    return this.settings.get(problem) ?? this.newSetting(problem);
  }

  private newSetting(problem: DecisionProblem): Setting {
    const { worlds, type } = problem;
    const reports = doubles(worlds.length * this.width);
    let at = 0;
    problem.playing(undefined, () => {
      for (const world of worlds) {
        problem.enter(world);
        for (const each of this.game.players) {
          const report = each.openingReport();
          for (const single of this.singles) reports[at++] = report.value(single);
        }
      }
    });
    spend(300 * worlds.length * this.game.players.length);
    const weight = worlds.reduce((sum, world) => sum + world.weight, 0);
    const { additive, unitDemand } = kindOf(type);
    const setting = {
      problem,
      reports,
      chances: doubles(worlds.length),
      values: doubles(this.items),
      linearUpTo: additive ? Infinity : unitDemand ? 1 + AMOUNT_SLACK : 0,
    };
    for (let i = 0; i < worlds.length; i++) setting.chances[i] = worlds[i].weight / weight;
    for (let item = 0; item < this.items; item++) setting.values[item] = type.value(this.singles[item]);
    this.settings.set(problem, setting);
    return setting;
  }
}
