// Scores reports without playing the game, for a mechanism that clears whole arrays of them.
import { spend } from "../common/effort.ts";
import { singletons } from "../market/bundle.ts";
import { AMOUNT_SLACK } from "../market/holding.ts";
import { largestAmount } from "../market/tolerance.ts";
import type { Valuation } from "../market/valuation.ts";
import { kindOf } from "../market/valuations/index.ts";
import type { Batching, Cleared } from "../play/batching.ts";
import type { Game } from "../play/game.ts";
import { chargedFor } from "../play/run-limit.ts";
import type { DecisionProblem, Score } from "./decision-problem.ts";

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
  /** The last shape of report, and which of its numbers is each item's. */
  shape: Valuation | undefined;
  positions: number[];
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
  private reports = new Float64Array(0);
  private readonly said: Float64Array;
  private filled = 0;
  private entries: Entry[] = [];

  constructor(game: Game, mechanism: NonNullable<Batching["arrays"]>) {
    this.game = game;
    this.mechanism = mechanism;
    this.singles = singletons(game.market.items);
    this.items = this.singles.length;
    this.said = new Float64Array(this.items);
    this.width = game.players.length * this.items;
  }

  /** False, and nothing is added, where the game itself must be played. */
  addReport(problem: DecisionProblem, report: Valuation, usual: boolean, into: Score): boolean {
    const setting = this.settingOf(problem);
    if (!setting) return false;
    for (let item = 0; item < this.items; item++) this.said[item] = report.value(this.singles[item]);
    this.write(setting, this.said, 0, this.game.market.items);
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

  addPoints(
    problem: DecisionProblem,
    shape: Valuation,
    points: Float64Array,
    count: number,
    into: number[],
  ): boolean {
    const setting = this.settingOf(problem);
    const { additive, unitDemand } = kindOf(shape);
    if (!setting || !(additive || unitDemand)) return false;
    // Each item's worth is one of her numbers, or none. Numbering them shows which.
    if (setting.shape !== shape) {
      const numbered = shape.map((_, position) => position + 1);
      setting.shape = shape;
      setting.positions = this.singles.map((single) => numbered.value(single) - 1);
    }
    const { positions } = setting;
    for (let to = 0; to < count; ) {
      const from = to;
      do this.write(setting, points, to * shape.numbers.length, positions);
      while (++to < count && this.filled < RUNS * this.width);
      this.entries.push({ setting, overbid: true, usual: false, into, from, to });
      if (this.filled >= RUNS * this.width) this.flush();
    }
    return true;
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
    for (const entry of entries)
      for (let point = entry.from; point < entry.to; point++, run += entry.setting.chances.length)
        this.score(entry, point, cleared, run);
  }

  private score(
    { setting, overbid, usual, into }: Entry,
    point: number,
    cleared: Cleared,
    first: number,
  ): void {
    const { problem, chances } = setting;
    const { game } = this;
    let worth = 0;
    let paid = 0;
    for (let world = 0; world < chances.length; world++) {
      const seat = (first + world) * game.players.length + problem.agent;
      const payment = cleared.payments[seat];
      if (Math.abs(payment) > game.market.scale) game.noted(payment, overbid);
      worth += chances[world] * this.worthOf(setting, cleared.allocation, seat * this.items);
      paid += payment > problem.budget && !usual ? Infinity : chances[world] * payment;
    }
    const utility = worth - paid;
    if (utility > problem.highest) problem.highest = utility;
    if (Array.isArray(into)) into[point] = utility;
    else {
      into.utility = utility;
      into.worth = worth;
      into.departed &&= utility > -Infinity;
      problem.departed ||= into.departed;
    }
  }

  private worthOf({ values, linearUpTo, problem }: Setting, allocation: Float64Array, start: number): number {
    let worth = 0;
    let total = 0;
    for (let item = 0; item < values.length; item++) {
      worth += values[item] * allocation[start + item];
      total += allocation[start + item];
    }
    if (total <= linearUpTo) return worth;
    return problem.type.value(this.game.market.items, [...allocation.subarray(start, start + values.length)]);
  }

  /** A run for each world. Her numbers start at `start`, and `positions` says which is each item's. */
  private write(setting: Setting, numbers: Float64Array, start: number, positions: readonly number[]): void {
    const { reports: given, problem } = setting;
    const { width, items, filled } = this;
    if (filled + given.length > this.reports.length) {
      const larger = new Float64Array(Math.max(2 * this.reports.length, filled + given.length));
      larger.set(this.reports);
      this.reports = larger;
    }
    const { reports } = this;
    for (let at = 0; at < given.length; at++) reports[filled + at] = given[at];
    for (let own = filled + problem.agent * items; own < filled + given.length; own += width) {
      for (let item = 0; item < items; item++) {
        const position = positions[item];
        reports[own + item] = position < 0 ? 0 : numbers[start + position];
      }
    }
    this.filled += given.length;
  }

  private settingOf(problem: DecisionProblem): Setting | undefined {
    const { worlds, type, player } = problem;
    // What an owner keeps depends on the whole outcome.
    if (problem.menu || problem.payoff || player.agent.items.length > 0) return undefined;
    let setting = this.settings.get(problem);
    if (setting) return setting;
    const reports: number[] = [];
    problem.playing(undefined, () => {
      for (const world of worlds) {
        problem.enter(world);
        for (const each of this.game.players) {
          const report = each.openingReport();
          for (const single of this.singles) reports.push(report.value(single));
        }
      }
    });
    spend(300 * worlds.length * this.game.players.length);
    const weight = worlds.reduce((sum, world) => sum + world.weight, 0);
    const { additive, unitDemand } = kindOf(type);
    setting = {
      problem,
      shape: undefined,
      positions: [],
      reports,
      chances: worlds.map((world) => world.weight / weight),
      values: this.singles.map((single) => type.value(single)),
      linearUpTo: additive ? Infinity : unitDemand ? 1 + AMOUNT_SLACK : 0,
    };
    this.settings.set(problem, setting);
    return setting;
  }
}
