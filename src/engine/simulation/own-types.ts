import { groupBy } from "../../common/group-by.ts";
import { firstItems } from "../../market/bundle.ts";
import { keyWithLaws } from "../../numerics/distributions/long-laws.ts";
import { type Random, shuffled, stratifiedStream, stratumAt } from "../../numerics/random.ts";
import { type DeviatorGroup, drawCoalition, isPooled } from "./deviators.ts";
import { oddNumbers } from "./edge-cases.ts";
import type { Simulator } from "./simulator.ts";

export const TYPES = { fewest: 8, usual: 48, listed: 64 };
const MOST_COMPONENTS = 512;

/** Types spread evenly over her prior; and some from every component of it, however rare. */
export function typesToExamine({ market }: Simulator, group: DeviatorGroup, random: Random) {
  const { prior, index } = market.agents[group.agents[0]];
  if (!isPooled(group) && prior.size <= TYPES.listed) {
    const all = shuffled(prior.types(), random)
      .sort((a, b) => b.chance - a.chance)
      .map(({ type }) => ({ agent: index, type }));
    return { usual: all.slice(0, TYPES.fewest), unusual: all.slice(TYPES.fewest), componentsLeft: 0 };
  }
  const seed = Math.floor(random() * 2 ** 50);
  const usual = firstItems(TYPES.usual).map((position) => {
    const { agent } = drawCoalition(group, random);
    return { agent, type: market.agents[agent].prior.draw(stratifiedStream(seed, stratumAt(position))) };
  });
  // Members of a pool may have different priors, and each such prior is taken once.
  const members = groupBy(group.agents, (agent) =>
    keyWithLaws(market.agents[agent].prior.components.map(({ numbers }) => numbers)),
  );
  const components = [...members.values()].flatMap(([agent]) =>
    market.agents[agent].prior.components.map((_, component) => ({ agent, component })),
  );
  const taken = shuffled(components, random).slice(0, MOST_COMPONENTS);
  const oddnesses = taken.length > TYPES.fewest ? [0.5] : [0, 0.5, 1, 1];
  const unusual = taken.flatMap(({ agent, component }) =>
    oddnesses.map((oddness) => ({
      agent,
      type: market.agents[agent].prior.typeOf(component, oddNumbers(oddness, [], random)),
    })),
  );
  return { usual, unusual, componentsLeft: components.length - taken.length };
}
