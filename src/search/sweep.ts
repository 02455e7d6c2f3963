// One sweep of her reports serves all her types: what a report wins and pays does not depend on who makes it.

import { effortSpent, spend } from "../common/effort.ts";
import { asDoubles } from "../common/shapes.ts";
import type { Valuation } from "../market/valuation.ts";
import type { Random } from "../numerics/random.ts";
import { sortedDistinct } from "../numerics/series.ts";
import type { Game } from "../play/game.ts";
import type { World } from "../play/worlds.ts";
import { DecisionProblem, type Limits, walk } from "./decision-problem.ts";
import { type Script, ScriptedPlay, TRUTH } from "./script.ts";
import { finish } from "./steps.ts";
import { type Lines, noLines, REFUSED, trace } from "./trace.ts";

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

export interface SweepPlan {
  amounts: readonly number[];
  /** Two of her own numbers, through which the lines are drawn. */
  through: [low: number, high: number];
  /** Positions in `amounts` that are played in every market. Between them it plays only where outcomes bend. */
  played: readonly number[];
  effort: number;
  mostWorlds: number;
  /** Asked at each doubling of the markets: whether more would add nothing. */
  isSettled?(lines: Lines): boolean;
}

/** Beyond this many plays in one market the outcome is taken to be smooth, and the rest is interpolated. */
const MOST_SPLITS = 48;
const FEWEST_WORLDS = 8;

export function sweep(
  population: Population,
  coordinate: Coordinate,
  plan: SweepPlan,
  random: Random,
): Lines {
  const { game, agent, limits } = population;
  const amounts = asDoubles(plan.amounts);
  const [low, high] = plan.through;
  const [total, one] = [noLines(amounts.length), noLines(amounts.length)];
  const play = new ScriptedPlay(TRUTH);
  const start = effortSpent();
  const always = sortedDistinct([0, ...plan.played, amounts.length - 1]);
  let worlds = 0;
  let probed = 0;
  const mean = (sum: number) => sum / Math.max(1, worlds);
  const means = () => ({ slopes: total.slopes.map(mean), intercepts: total.intercepts.map(mean) });
  for (let position = 0; position < plan.mostWorlds; position++) {
    // Markets are spread evenly only in powers of two, and the next doubling costs as much again.
    const whole = position >= FEWEST_WORLDS && (position & (position - 1)) === 0;
    if (whole && (plan.isSettled?.(means()) || effortSpent() - start > 0.7 * plan.effort)) break;
    const world = population.worldAt(position);
    const type = world.profile[agent];
    if (coordinate.own(type) === undefined) continue;
    const [poor, keen] = [coordinate.typeWith(type, low), coordinate.typeWith(type, high)];
    const problem = new DecisionProblem(game, agent, [world], limits);
    const visit = (chance: number) => {
      if (problem.isClosed()) {
        one.intercepts[probed] -= REFUSED * game.market.scale;
        return;
      }
      const worth = game.ledger.worth(agent, poor);
      const rise = (game.ledger.worth(agent, keen) - worth) / (high - low);
      one.slopes[probed] += chance * rise;
      one.intercepts[probed] += chance * (worth - rise * low - game.paidBy(agent));
    };
    const probe = (at: number) => {
      probed = at;
      one.slopes[at] = one.intercepts[at] = 0;
      play.script = coordinate.script(type, amounts[at]);
      walk(game, world, limits, visit, agent);
      spend(200 + 30 * type.numbers.length);
    };
    const extra = Math.floor(random() * amounts.length);
    const played = always.includes(extra)
      ? always
      : always.toSpliced(
          always.findIndex((at) => at > extra),
          0,
          extra,
        );
    problem.playing(play, () =>
      finish(trace(total, 1, amounts, played, { lines: one, probe, mostSplits: MOST_SPLITS }, game.market)),
    );
    spend(1500 + 6 * amounts.length);
    worlds++;
  }
  return means();
}
