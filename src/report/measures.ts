// The outcomes that an auction is judged by, under truthful play and at the baseline.
import type { Interval } from "../numerics/statistics/bounds.ts";
import type { ScenarioResult, Welfare } from "../results/format.ts";
import { withoutDust } from "./words.ts";

export const REVENUE = { field: "surplus", kind: "revenue", label: "Revenue" } as const;
export const GAIN_FROM_TRADE = { field: "gainFromTrade", kind: "gain", label: "Gain from trade" } as const;

export const MEASURES = [
  REVENUE,
  { field: "mechanism", kind: "welfare", label: "Welfare" },
  GAIN_FROM_TRADE,
] as const;

export type Measure = (typeof MEASURES)[number];

export interface Estimate {
  mean: number;
  interval?: Interval;
}

export function estimateOf(welfare: Welfare, { field }: Measure): Estimate {
  const clean = (amount: number) => withoutDust(amount, welfare.optimal);
  const interval = welfare.intervals?.[field];
  return { mean: clean(welfare[field]), interval: interval && [clean(interval[0]), clean(interval[1])] };
}

export const MEASURES_NOTE =
  "Revenue is what the auctioneer takes in, less what she pays out. Welfare is by true values, and counts what sellers keep. Gain from trade is welfare less that of the endowments.";

/** Why figures at the baseline may not be those of an equilibrium, where they may not. */
export function baselineDoubt({ solver, claims: { equilibrium } }: ScenarioResult): string | undefined {
  if (solver && !solver.converged) return "the solver did not converge";
  if (!equilibrium) return "the baseline was not checked as an equilibrium";
  if (equilibrium.verdict === "violated") return "the baseline is not an equilibrium";
  return equilibrium.verdict === "inconclusive" ? "the check of the equilibrium was inconclusive" : undefined;
}
