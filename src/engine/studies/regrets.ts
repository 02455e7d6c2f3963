import { type Interval, meanInterval } from "../../numerics/statistics/bounds.ts";
import { average, type Moments, noMoments } from "../../numerics/statistics/moments.ts";
import type { Regret } from "../../results/format.ts";
import { type DeviatorGroup, isAuctioneers, isPooled } from "../simulation/deviators.ts";
import type { ProfileTally } from "../tallies/profile-tally.ts";
import type { Analysis } from "./analysis.ts";
import type { Plan } from "./plan.ts";

/** Regret itself is never below 0, since usual play is always open to her. */
export function regretInterval({ alpha }: Plan, gains: Moments, range: Interval): Interval {
  const [low, high] = meanInterval(gains, range, alpha);
  // A deviation that loses shows no more than one that changes nothing.
  const [, idle] = meanInterval({ ...noMoments(), count: gains.count }, range, alpha);
  return [Math.max(0, low), Math.max(idle, high)];
}

/** `largest` is the largest gain that is known for sure. */
export function regretOf(plan: Plan, gains: Moments, largest: number, range: Interval): Regret {
  const mean = Math.max(0, average(gains));
  return {
    max: Math.max(largest, mean),
    mean,
    interval: plan.exact ? undefined : regretInterval(plan, gains, range),
  };
}

/** Of a group's gain at a profile. Where the coins are integrated it is never negative. */
export function profileRange(analysis: Analysis, group: DeviatorGroup): Interval {
  const [floor, ceiling] = analysis.range(analysis.plan.searchCoins, group);
  return [analysis.plan.everyCoin ? 0 : floor, ceiling];
}

/** Every agent has an entry, those who took turns sharing their group's. A pair has one under its joint name, and so has the auctioneer. */
export function byAgent(
  { scenario }: Plan,
  groups: readonly DeviatorGroup[],
  regrets: readonly Regret[],
): Record<string, Regret> {
  const entries = groups.flatMap((group, i) => {
    const regret = isPooled(group) ? { ...regrets[i], pooled: group.name } : regrets[i];
    if (Array.isArray(group.partners) || isAuctioneers(scenario.market, group.partners))
      return [{ order: i, name: group.name, regret }];
    return group.agents.map((order) => ({ order, name: scenario.market.agents[order].id, regret }));
  });
  return Object.fromEntries(
    entries.sort((a, b) => a.order - b.order).map(({ name, regret }) => [name, regret]),
  );
}

/** With sampled coins the true regret lies between what was gained on fresh tosses and on those it was chosen on. */
export function profileRegret(
  analysis: Analysis,
  group: DeviatorGroup,
  { regret, hindsight }: Pick<ProfileTally, "regret" | "hindsight">,
  largest = 0,
): Regret {
  const { plan } = analysis;
  const range = profileRange(analysis, group);
  const found = regretOf(plan, regret, largest, range);
  if (plan.everyCoin || !found.interval) return found;
  const [low, high] = found.interval;
  return { ...found, interval: [low, Math.max(high, regretInterval(plan, hindsight, range)[1])] };
}

export function upperEnd(regrets: readonly Regret[]): number {
  return Math.max(...regrets.map(({ interval }) => interval?.[1] ?? 0));
}
