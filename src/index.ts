// The library. Plug-ins import this file, so it loads the runner and the readers only when they are called.
import "./common/require-node.ts";
import type { Results } from "./results/format.ts";
import type { AnalyseOptions, ScenarioSource } from "./runner/analyse.ts";

export type { Allocation } from "./allocation/welfare/optimum.ts";
export type { Claim } from "./claims/index.ts";
export type { Bundle } from "./market/bundle.ts";
export type { Agent, Market } from "./market/market.ts";
export type { Valuation } from "./market/valuation.ts";
export { defineMechanism, type Mechanism, type Participant, type Round, refuse } from "./play/mechanism.ts";
export { defineClaim, type Outcome } from "./play/outcome.ts";
export { type Deviation, defineStrategy, type Strategy } from "./play/strategy.ts";
export type { ClaimResult, Results, ScenarioResult, Verdict } from "./results/format.ts";
export type { Witness } from "./results/witness.ts";
export { optimalAllocation, withStrongBalance } from "./runner/plug-ins/boundary/library.ts";
export type { ScenarioDocument } from "./scenario/load.ts";
export type { AnalyseOptions, ScenarioSource };

/**
 * Analyses scenarios, and gives what `deviations run` writes to results.json. It rejects on bad input, with an
 * error named `InputError`. A scenario whose code fails is listed under `failures`.
 */
export async function analyse(source: ScenarioSource, options?: AnalyseOptions): Promise<Results> {
  const { analyseSource } = await import("./runner/analyse.ts");
  return analyseSource(source, options);
}
