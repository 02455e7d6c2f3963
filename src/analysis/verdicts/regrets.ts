import type { Plan } from "../plan.ts";
import type { Interval, Regret } from "../results.ts";
import type { ProfileTally } from "../stages/profile-tally.ts";
import { gainRange, meanInterval } from "../statistics/bounds.ts";
import { average, type Moments } from "../statistics/moments.ts";
import { isPooled, type Unit } from "../units.ts";

/** `signed` samples are measured on fresh draws, and may be below 0. Regret itself never is. */
export function regretInterval({ survey, alpha }: Plan, regret: Moments, signed: boolean): Interval {
  const [floor, ceiling] = gainRange(survey.scale);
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

/** Every agent has an entry, those who took turns sharing their unit's. A pair has one under its joint name. */
export function byAgent(
  { scenario }: Plan,
  units: readonly Unit[],
  regrets: readonly Regret[],
): Record<string, Regret> {
  const entries = units.flatMap((unit, i) => {
    const regret = isPooled(unit) ? { ...regrets[i], pooled: unit.name } : regrets[i];
    if (Array.isArray(unit.partners)) return [{ order: i, name: unit.name, regret }];
    return unit.agents.map((order) => ({ order, name: scenario.market.agents[order].id, regret }));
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
