import { optimumAt } from "../../allocation/welfare/market-optimum.ts";
import { Fault } from "../../common/errors.ts";
import { endowmentWorth } from "../../market/market.ts";
import { type Moments, mergeMoments, noMoments, record } from "../../numerics/statistics/moments.ts";
import { UNREPEATABLE } from "../../play/branches.ts";
import type { Game } from "../../play/game.ts";
import { type World, worldOf } from "../../play/worlds.ts";
import { walk } from "../../search/decision-problem.ts";
import type { Simulator } from "../simulation/simulator.ts";
import type { Watcher } from "../simulation/watcher.ts";

/** `shortfall` is the optimum less the declared ratio times the mechanism's welfare. Its mean should be ≤ 0. */
const FIGURES = ["mechanism", "optimal", "gainFromTrade", "surplus", "shortfall", "rounding"] as const;
type Figure = (typeof FIGURES)[number];

/** `exact` is false when some optimum is only an upper bound. `forgiven` is the largest shortfall taken for rounding. */
export type WelfareTally = Record<Figure, Moments> & { exact: boolean; forgiven: number };

function tallyOf(exact: boolean, forgiven: number, moments: (figure: Figure) => Moments): WelfareTally {
  const figures = Object.fromEntries(FIGURES.map((figure) => [figure, moments(figure)]));
  return Object.assign(figures as Record<Figure, Moments>, { exact, forgiven });
}

export function noWelfare(): WelfareTally {
  return tallyOf(true, 0, noMoments);
}

const ALWAYS_REPEATED = 512;
const REPEAT_EVERY = 16;

/** Usual play against the optimum. It also sees that the mechanism repeats. */
export class WelfareWatcher implements Watcher {
  private readonly simulator: Simulator;
  readonly tally = noWelfare();
  private world = worldOf([], 0.5, 0.5);
  private repeats = false;
  /** Averaged over the coins. `signature` differs when any outcome does. */
  private welfare = Number.NaN;
  private surplus = Number.NaN;
  private signature = Number.NaN;

  constructor(simulator: Simulator) {
    this.simulator = simulator;
  }

  begin(world: World, position: number): void {
    this.world = world;
    this.repeats = position < ALWAYS_REPEATED || position % REPEAT_EVERY === 0;
    this.welfare = this.surplus = this.signature = 0;
  }

  afterRun(chance: number): void {
    const { game } = this.simulator;
    this.welfare += chance * game.welfare();
    this.surplus += chance * game.ledger.surplus();
    game.notePayments();
    if (this.repeats) this.signature += chance * signatureOf(game);
  }

  end(): void {
    const { tally, welfare } = this;
    const { market, prepared } = this.simulator;
    const { profile, weight } = this.world;
    if (this.repeats) this.repeat();
    const optimum = optimumAt(market, profile);
    let endowed = 0;
    for (let at = 0; at < profile.length; at++) endowed += endowmentWorth(market.agents[at], profile[at]);
    record(tally.mechanism, welfare, weight);
    record(tally.optimal, optimum.welfare, weight);
    record(tally.gainFromTrade, welfare - endowed, weight);
    record(tally.surplus, this.surplus, weight);
    const shortfall = optimum.welfare - (prepared.ratio ?? 1) * welfare;
    const rounding = prepared.allowance.roundingAt(profile);
    record(tally.shortfall, Math.abs(shortfall) > rounding ? shortfall : 0, weight);
    record(tally.rounding, rounding, weight);
    if (shortfall <= rounding && shortfall > prepared.allowance.noise(rounding))
      tally.forgiven = Math.max(tally.forgiven, shortfall);
    tally.exact &&= optimum.exact;
  }

  private repeat(): void {
    const { game, limits } = this.simulator;
    let signature = 0;
    walk(game, this.world, limits, (chance) => {
      signature += chance * signatureOf(game);
    });
    if (signature !== this.signature) throw game.blame(new Fault(UNREPEATABLE));
  }
}

function signatureOf(game: Game): number {
  const { holders, payments, divided } = game.ledger;
  const { scale } = game.market;
  let signature = divided ? game.welfare() / scale : 0;
  for (let item = 0; item < holders.length; item++) signature = 0.999 * signature + holders[item];
  for (let i = 0; i < payments.length; i++) signature = 0.999 * signature + payments[i] / scale;
  return signature;
}

export function mergeWelfare(first: WelfareTally, second: WelfareTally): WelfareTally {
  return tallyOf(first.exact && second.exact, Math.max(first.forgiven, second.forgiven), (figure) =>
    mergeMoments(first[figure], second[figure]),
  );
}
