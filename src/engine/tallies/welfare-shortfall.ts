import { optimumAt } from "../../allocation/welfare/market-optimum.ts";
import { Fault } from "../../common/errors.ts";
import { endowmentWorth } from "../../market/market.ts";
import { type Moments, mergeMoments, noMoments, record } from "../../numerics/statistics/moments.ts";
import { UNREPEATABLE } from "../../play/branches.ts";
import { type World, worldInTurn } from "../../play/worlds.ts";
import { walk } from "../../search/decision-problem.ts";
import { forEachWorld, type Shard } from "../simulation/markets.ts";
import type { Simulator } from "../simulation/simulator.ts";

/** `shortfall` is the optimum less the declared ratio times the mechanism's welfare. Its mean should be ≤ 0. */
const FIGURES = ["mechanism", "optimal", "gainFromTrade", "surplus", "shortfall", "rounding"] as const;
type Figure = (typeof FIGURES)[number];

/** `exact` is false when some optimum is only an upper bound. `forgiven` is the largest shortfall taken for rounding. */
export type WelfareTally = Record<Figure, Moments> & { exact: boolean; forgiven: number };

function tallyOf(exact: boolean, forgiven: number, moments: (figure: Figure) => Moments): WelfareTally {
  const figures = Object.fromEntries(FIGURES.map((figure) => [figure, moments(figure)]));
  return Object.assign(figures as Record<Figure, Moments>, { exact, forgiven });
}

const ALWAYS_REPEATED = 512;
const REPEAT_EVERY = 16;

export function welfare(simulator: Simulator, input: Shard & { atBaseline?: boolean }): WelfareTally {
  const { market, prepared } = simulator;
  if (input.atBaseline) simulator.playBaseline();
  const tally = tallyOf(true, 0, noMoments);
  let position = input.from;
  const visit = (world: World) => {
    const { profile, weight } = world;
    const played = play(simulator, world);
    const repeat = position < ALWAYS_REPEATED || position % REPEAT_EVERY === 0;
    if (repeat && play(simulator, world).signature !== played.signature)
      throw simulator.game.blame(new Fault(UNREPEATABLE));
    position++;

    const optimum = optimumAt(market, profile);
    let endowed = 0;
    for (const agent of market.agents) endowed += endowmentWorth(agent, profile[agent.index]);
    record(tally.mechanism, played.welfare, weight);
    record(tally.optimal, optimum.welfare, weight);
    record(tally.gainFromTrade, played.welfare - endowed, weight);
    record(tally.surplus, played.surplus, weight);
    const shortfall = optimum.welfare - (prepared.ratio ?? 1) * played.welfare;
    const rounding = prepared.allowance.roundingAt(profile);
    record(tally.shortfall, Math.abs(shortfall) > rounding ? shortfall : 0, weight);
    record(tally.rounding, rounding, weight);
    if (shortfall <= rounding && shortfall > prepared.allowance.noise(rounding))
      tally.forgiven = Math.max(tally.forgiven, shortfall);
    tally.exact &&= optimum.exact;
  };
  forEachWorld(simulator, input, visit, worldInTurn);
  return tally;
}

/** Truthful play, averaged over the coins. `signature` differs when any outcome does. */
function play({ game, limits }: Simulator, world: World) {
  const { holders, payments } = game.ledger;
  const played = { welfare: 0, surplus: 0, signature: 0 };
  game.setTypes(world.profile);
  walk(game, world, limits, (chance) => {
    played.welfare += chance * game.welfare();
    played.surplus += chance * game.ledger.surplus();
    let signature = game.ledger.divided ? game.welfare() / game.market.scale : 0;
    for (let item = 0; item < holders.length; item++) signature = 0.999 * signature + holders[item];
    for (let i = 0; i < payments.length; i++)
      signature = 0.999 * signature + game.paidBy(i) / game.market.scale;
    played.signature += chance * signature;
  });
  return played;
}

export function mergeWelfare(first: WelfareTally, second: WelfareTally): WelfareTally {
  return tallyOf(first.exact && second.exact, Math.max(first.forgiven, second.forgiven), (figure) =>
    mergeMoments(first[figure], second[figure]),
  );
}
