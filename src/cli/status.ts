import type { Results } from "../results/format.ts";

export const STATUS = { met: 0, unmet: 1, badInput: 2, fault: 3 } as const;

export function statusOfResults({ scenarios, failures }: Results): number {
  if (failures) return STATUS.fault;
  const unmet = scenarios.some(({ claims }) => Object.values(claims).some(({ met }) => met === false));
  return unmet ? STATUS.unmet : STATUS.met;
}
