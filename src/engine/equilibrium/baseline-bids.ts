import { firstItems } from "../../market/bundle.ts";
import { scopeWorth } from "../../market/market.ts";
import { largestAmount } from "../../market/tolerance.ts";
import { withLargest } from "../../play/bid-function.ts";
import { QUERY_BITS, SELECTION_BITS } from "../../play/query.ts";
import { sampledWorld } from "../../play/worlds.ts";
import type { BidderClass } from "../../results/solution.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { ValueLaw } from "./value-law.ts";

const CELLS = 32;
const MOST_CURVES = 6;

/** What a given baseline has agents bid, where they are asked for one number and their types are one. */
export function baselineBids(simulator: Simulator, _: object): BidderClass[] {
  const { game, market, prepared } = simulator;
  const world = sampledWorld(market, 0, 0);
  simulator.playBaseline();
  game.setTypes(world.profile);
  game.run(world.coins);
  return prepared.code.baseline.slice(0, MOST_CURVES).flatMap(({ agents }) => {
    const player = game.players[agents[0]];
    const { asked, agent } = player;
    if (
      asked === 0 ||
      asked & SELECTION_BITS ||
      agent.prior.components.some(({ numbers }) => numbers.length > 1)
    )
      return [];
    const law = ValueLaw.find(agent);
    const points = (
      law?.atoms ??
      (law ? firstItems(CELLS + 1).map((at) => law.low + ((law.high - law.low) * at) / CELLS) : [])
    ).map((value) => {
      player.setType(withLargest(law?.unit ?? player.type, value));
      player.forget();
      const share = value > 0 ? value / scopeWorth(agent, player.type) : 1;
      return [
        value,
        asked & QUERY_BITS.bid ? player.bid() * share : largestAmount([player.report()]),
      ] as const;
    });
    return points.length > 0 ? [{ agents, points }] : [];
  });
}
