// The decision problems of a coalition, and of an agent whose rivals lie.
import { type World, withProfile } from "../../play/worlds.ts";
import type { Coalition, Rivals } from "../../results/evidence.ts";
import { type Circumstances, DecisionProblem } from "../../search/decision-problem.ts";
import { auctioneersPayoff, jointPayoff, payoffUnderTwoNames } from "../../search/payoff.ts";
import { isAuctioneers } from "../simulation/deviators.ts";
import type { Simulator } from "../simulation/simulator.ts";

const SHILL_ID = "the shill";

export function rivalsOf(simulator: Simulator, rivals: Rivals | undefined): Circumstances["rivals"] {
  return rivals?.map(({ agent, move }) => ({ agent, deviation: simulator.deviationFor(agent, move) }));
}

/** A second name has her own prior and type, and a shill has those of the first buyer. */
export function problemsOfPair(
  simulator: Simulator,
  { agent, partner }: Coalition,
  worlds: readonly World[],
): { usual: DecisionProblem; sides: DecisionProblem[] } {
  const { game, limits, market } = simulator;
  if (typeof partner === "number") {
    const payoff = jointPayoff(agent, partner);
    const sides = [agent, partner].map(
      (member) => new DecisionProblem(game, member, worlds, limits, { payoff }),
    );
    return { usual: sides[0], sides };
  }
  const added = market.agents.length;
  const [id, model] =
    partner === "shill" ? [SHILL_ID, 0] : [`${market.agents[agent].id} (second name)`, agent];
  const larger = simulator.gameJoinedBy(id, model);
  const joined = worlds.map((world) => withProfile(world, [...world.profile, world.profile[model]]));
  const outside = isAuctioneers(market, partner);
  const payoff = outside ? auctioneersPayoff(added) : payoffUnderTwoNames(agent, added);
  return {
    usual: new DecisionProblem(game, agent, worlds, limits, outside ? { payoff: auctioneersPayoff() } : {}),
    sides: (outside ? [added] : [agent, added]).map(
      (member) => new DecisionProblem(larger, member, joined, limits, { payoff }),
    ),
  };
}
