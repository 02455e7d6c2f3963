// One sweep of her reports serves all her types: what a report wins and pays does not depend on who makes it.

import { effortSpent, spend } from "../common/effort.ts";
import type { Market } from "../market/market.ts";
import type { Valuation } from "../market/valuation.ts";
import type { Random } from "../numerics/random.ts";
import { sortedDistinct } from "../numerics/series.ts";
import type { Game } from "../play/game.ts";
import type { World } from "../play/worlds.ts";
import { DecisionProblem, type Limits, walk } from "./decision-problem.ts";
import { type Script, ScriptedPlay, TRUTH } from "./script.ts";

/** An agent, and an endless supply of evenly spread markets in which her own type varies too. */
export interface Population {
  game: Game;
  agent: number;
  limits: Limits;
  worldAt(position: number): World;
}

/** One number of her answer. */
export interface Coordinate {
  /** Undefined for a type that has no such number. */
  own(type: Valuation): number | undefined;
  /** The type that differs in this number alone. */
  typeWith(type: Valuation, own: number): Valuation;
  /** What that type says, with `amount` for this number. */
  script(type: Valuation, amount: number): Script;
}

/** For each amount reported, her mean utility as a straight line in her own true number. */
export interface Lines {
  slopes: Float64Array;
  intercepts: Float64Array;
}

export interface SweepPlan {
  amounts: readonly number[];
  /** Two of her own numbers, through which the lines are drawn. */
  through: [low: number, high: number];
  /** Positions in `amounts` that are played in every market. Between them it plays only where outcomes bend. */
  played: readonly number[];
  effort: number;
  mostWorlds: number;
}

/** Beyond this many plays in one market the outcome is taken to be smooth, and the rest is interpolated. */
const MOST_SPLITS = 48;
const FEWEST_WORLDS = 8;
/** A report that is closed to her counts as a loss of this many times the largest value, so that no type picks it. */
const REFUSED = 1000;

export function sweep(
  population: Population,
  coordinate: Coordinate,
  plan: SweepPlan,
  random: Random,
): Lines {
  const { game, agent, limits } = population;
  const {
    amounts,
    through: [low, high],
  } = plan;
  const lines = () => ({
    slopes: new Float64Array(amounts.length),
    intercepts: new Float64Array(amounts.length),
  });
  const [total, one] = [lines(), lines()];
  const play = new ScriptedPlay(TRUTH);
  const start = effortSpent();
  let worlds = 0;
  for (let position = 0; position < plan.mostWorlds; position++) {
    // Markets are spread evenly only in powers of two, and the next doubling costs as much again.
    const whole = position >= FEWEST_WORLDS && (position & (position - 1)) === 0;
    if (whole && effortSpent() - start > 0.7 * plan.effort) break;
    const world = population.worldAt(position);
    const type = world.profile[agent];
    if (coordinate.own(type) === undefined) continue;
    const [poor, keen] = [coordinate.typeWith(type, low), coordinate.typeWith(type, high)];
    const problem = new DecisionProblem(game, agent, [world], limits);
    const probe = (at: number) => {
      let [slope, intercept] = [0, 0];
      play.script = coordinate.script(type, amounts[at]);
      walk(game, world, limits, (chance) => {
        if (problem.isClosed()) {
          intercept -= REFUSED * game.market.scale;
          return;
        }
        const worth = game.ledger.worth(agent, poor);
        const rise = (game.ledger.worth(agent, keen) - worth) / (high - low);
        slope += chance * rise;
        intercept += chance * (worth - rise * low - game.paidBy(agent));
      });
      one.slopes[at] = slope;
      one.intercepts[at] = intercept;
      spend(200 + 30 * type.numbers.length);
    };
    const played = sortedDistinct([
      0,
      ...plan.played,
      Math.floor(random() * amounts.length),
      amounts.length - 1,
    ]);
    problem.playing(play, () => trace(one, amounts, played, probe, game.market));
    for (let at = 0; at < amounts.length; at++) {
      total.slopes[at] += one.slopes[at];
      total.intercepts[at] += one.intercepts[at];
    }
    spend(1500 + 6 * amounts.length);
    worlds++;
  }
  const mean = (sum: number) => sum / Math.max(1, worlds);
  return { slopes: total.slopes.map(mean), intercepts: total.intercepts.map(mean) };
}

/** Fills in one market's lines, halving each gap until it is straight. */
function trace(
  { slopes, intercepts }: Lines,
  amounts: readonly number[],
  played: readonly number[],
  probe: (at: number) => void,
  { scale, tolerance }: Market,
): void {
  const between = (values: Float64Array, from: number, to: number, at: number) =>
    values[from] +
    ((values[to] - values[from]) * (amounts[at] - amounts[from])) / (amounts[to] - amounts[from]);
  const differ = (slope: number, intercept: number) =>
    Math.abs(slope) * scale + Math.abs(intercept) > tolerance;
  for (const at of played) probe(at);
  const gaps = played.slice(1).map((to, i) => [played[i], to]);
  let splits = 0;
  for (const [from, to] of gaps) {
    if (to - from < 2) continue;
    if (splits < MOST_SPLITS && differ(slopes[to] - slopes[from], intercepts[to] - intercepts[from])) {
      const middle = (from + to) >> 1;
      probe(middle);
      splits++;
      if (
        differ(
          slopes[middle] - between(slopes, from, to, middle),
          intercepts[middle] - between(intercepts, from, to, middle),
        )
      ) {
        gaps.push([from, middle], [middle, to]);
        continue;
      }
    }
    for (let at = from + 1; at < to; at++) {
      slopes[at] = between(slopes, from, to, at);
      intercepts[at] = between(intercepts, from, to, at);
    }
  }
}
