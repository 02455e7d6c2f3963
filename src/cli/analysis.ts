import type { Results } from "../analysis/results.ts";
import { Pool } from "../runner/pool.ts";
import { type AnalysisFlags, runOptionsOf } from "./flags.ts";
import { progressBar } from "./progress.ts";

/** Reads and analyses the scenarios that a command names, showing progress. */
export async function analyseFiles(paths: string[], flags: AnalysisFlags): Promise<Results> {
  // The threads start up while this one loads the readers.
  const pool = new Pool(flags);
  const bar = progressBar();
  try {
    const [{ loadScenarios }, { runScenarios }] = await Promise.all([
      import("../scenario/load.ts"),
      import("../runner/run.ts"),
    ]);
    return await runScenarios(loadScenarios(paths), runOptionsOf(flags), pool, bar.update);
  } finally {
    bar.stop();
    await pool.close();
  }
}
