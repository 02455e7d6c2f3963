// The greatest welfare where goods come in units. Each good goes to its highest marginal values. Only agents who
// want one unit of any of several goods tie the goods together, and they can displace no more than a unit each.
import { spend } from "../../common/effort.ts";
import { type Bundle, firstItems, singletons } from "../../market/bundle.ts";
import { type Agent, mostUnitsOf } from "../../market/market.ts";
import { Valuation } from "../../market/valuation.ts";
import { kindOf } from "../../market/valuations/index.ts";
import { blocksOf, nthUnit } from "../units.ts";
import type { Allocation } from "./bids.ts";
import { optimalAllocation } from "./optimum.ts";

export interface UnitAllocation extends Allocation {
  /** For each bundle, how many of each of its items. */
  amounts: number[][];
}

export interface UnitMarket {
  /** By item. */
  supply: readonly number[];
  /** One for each valuation. With them, a seller gets no more than she can value. */
  agents?: readonly Pick<Agent, "scope" | "scopeUnits">[];
}

export function allocateUnits(
  valuations: readonly Valuation[],
  items: Bundle,
  tolerance: number,
  { supply, agents }: UnitMarket,
): UnitAllocation {
  const most = (agent: number, good: number) =>
    Math.min(supply[good], agents ? mostUnitsOf(agents[agent], good) : Infinity);
  const choosers = [...valuations.keys()].filter(
    (agent) =>
      kindOf(valuations[agent]).unitDemand &&
      items.filter((good) => valuations[agent].value([good]) > 0).length > 1,
  );
  const chooses = new Set(choosers);
  const queues = items.map((good) =>
    valuations
      .flatMap((valuation, agent) =>
        chooses.has(agent)
          ? []
          : blocksOf(valuation, good, most(agent, good)).map(({ amount, count }) => ({
              agent,
              amount,
              count,
            })),
      )
      .filter(({ amount }) => amount > 0)
      .sort((a, b) => b.amount - a.amount),
  );
  spend(1000 + 300 * valuations.length * items.length + 200 * queues.flat().length);

  const won = valuations.map(() => items.map(() => 0));
  const left = items.map((good) => supply[good]);
  // The last units of each good, each held for the marginal value that would otherwise get it.
  const slots = items.flatMap((good, at) =>
    firstItems(Math.min(choosers.length, supply[good])).map((back) => ({
      at,
      reserve: nthUnit(queues[at], supply[good] - back) ?? 0,
    })),
  );
  if (slots.length > 0) {
    const all = firstItems(slots.length);
    const wants = choosers.map(
      (agent) =>
        new Valuation(
          "unitDemand",
          singletons(all),
          slots.map(({ at }) => valuations[agent].value([items[at]])),
        ),
    );
    const keeper = new Valuation(
      "additive",
      [all],
      slots.map(({ reserve }) => reserve),
    );
    const { bundles } = optimalAllocation([...wants, keeper], all, tolerance);
    for (const [place, agent] of choosers.entries())
      for (const slot of bundles[place]) {
        won[agent][slots[slot].at]++;
        left[slots[slot].at]--;
      }
  }
  for (const [at, queue] of queues.entries())
    for (const { agent, count } of queue) {
      const taken = Math.min(count, left[at]);
      won[agent][at] += taken;
      left[at] -= taken;
    }

  const bundles = won.map((counts) => items.filter((_, at) => counts[at] > 0));
  const amounts = won.map((counts) => counts.filter((count) => count > 0));
  const welfare = valuations.reduce(
    (sum, valuation, agent) => sum + valuation.value(bundles[agent], amounts[agent]),
    0,
  );
  return { bundles, amounts, welfare };
}
