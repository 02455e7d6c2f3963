import { gainRange, type Interval, meanInterval } from "../../numerics/statistics/bounds.ts";
import { average, type Moments } from "../../numerics/statistics/moments.ts";
import type { Regret } from "../../results/format.ts";
import { type DeviatorGroup, isPooled } from "../simulation/deviators.ts";
import type { ProfileTally } from "../tallies/profile-tally.ts";
import type { Plan } from "./plan.ts";

/** `signed` samples are measured on fresh draws, and may be below 0. Regret itself never is. */
export function regretInterval({ pilot, alpha }: Plan, regret: Moments, signed: boolean): Interval {
  const [floor, ceiling] = gainRange(pilot.scale);
  const [low, high] = meanInterval(regret, [signed ? floor : 0, ceiling], alpha);
  return [Math.max(0, low), Math.max(0, high)];
}

/** `largest` is the largest gain that is known for sure. */
export function regretOf(plan: Plan, regret: Moments, largest: number, signed: boolean): Regret {
  const mean = Math.max(0, average(regret));
  return {
    max: Math.max(largest, mean),
    mean,
    interval: plan.exact ? undefined : regretInterval(plan, regret, signed),
  };
}

/** Every agent has an entry, those who took turns sharing their group's. A pair has one under its joint name. */
export function byAgent(
  { scenario }: Plan,
  groups: readonly DeviatorGroup[],
  regrets: readonly Regret[],
): Record<string, Regret> {
  const entries = groups.flatMap((group, i) => {
    const regret = isPooled(group) ? { ...regrets[i], pooled: group.name } : regrets[i];
    if (Array.isArray(group.partners)) return [{ order: i, name: group.name, regret }];
    return group.agents.map((order) => ({ order, name: scenario.market.agents[order].id, regret }));
  });
  return Object.fromEntries(
    entries.sort((a, b) => a.order - b.order).map(({ name, regret }) => [name, regret]),
  );
}

/** With sampled coins the true regret lies between what was gained on fresh tosses and on those it was chosen on. */
export function profileRegret(
  plan: Plan,
  { regret, hindsight }: Pick<ProfileTally, "regret" | "hindsight">,
  largest = 0,
): Regret {
  const found = regretOf(plan, regret, largest, !plan.everyCoin);
  if (plan.everyCoin || !found.interval) return found;
  const [low, high] = found.interval;
  return { ...found, interval: [low, Math.max(high, regretInterval(plan, hindsight, false)[1])] };
}
