import { setFlagsFromString } from "node:v8";
import { packedScenario } from "../results/packing.ts";
import type { LoadedScenario } from "../scenario/load.ts";

/**
 * Unpacking long data starts a full collection in a worker. If the engine starts meanwhile, V8 takes its objects for
 * long-lived ones, and piles up 100 MB of them. The flag is the whole process's, so the library leaves it alone.
 */
export function prepareHeapFor(scenarios: readonly LoadedScenario[]): void {
  if (scenarios.some(({ scenario }) => packedScenario(scenario).packed))
    setFlagsFromString("--no-allocation-site-pretenuring");
}
