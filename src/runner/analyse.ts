// Analysis for callers in code: the library and the matchers.
import { fileURLToPath } from "node:url";
import * as z from "zod";
import { InputError } from "../common/errors.ts";
import type { Results } from "../results/format.ts";
import type { Method } from "../results/scenario.ts";
import {
  type LoadedScenario,
  loadScenarios,
  parseScenario,
  type ScenarioDocument,
} from "../scenario/load.ts";
import { DEFAULT_OPTIONS } from "./job.ts";
import { Pool } from "./pool/pool.ts";
import { runScenarios } from "./run.ts";

/** The path of a scenario file or a folder, several such paths, or a scenario in the file's notation. */
export type ScenarioSource = string | URL | readonly (string | URL)[] | ScenarioDocument;

export interface AnalyseOptions {
  /** The same seed gives the same results. Default: 1. */
  seed?: string | number;
  /** Default: `auto`, which is exact when the priors are finite and the market is small. */
  method?: Method | "auto";
  /** Type profiles to sample. */
  markets?: number;
  /** The most runs of the mechanism in each scenario. */
  runs?: number;
  /** Threads to run on. Default: one for each core. */
  workers?: number;
  /** The seconds that one run of your own code may take. Default: 10. */
  timeout?: number;
  /** Where the paths inside a document start from. Default: the working folder. */
  folder?: string;
}

const optionsSchema = z.strictObject({
  seed: z.union([z.string(), z.number()]).default(DEFAULT_OPTIONS.seed).transform(String),
  method: z.enum(["auto", "exact", "sampled"]).default(DEFAULT_OPTIONS.method),
  markets: z.int().min(1).max(1e10).optional(),
  runs: z.int().min(1).optional(),
  workers: z.int().min(1).max(256).optional(),
  timeout: z.number().positive().optional(),
  folder: z.string().optional(),
});

/** `adjust` may change each scenario once it is read. */
export async function analyseSource(
  source: ScenarioSource,
  given: AnalyseOptions = {},
  adjust = (loaded: LoadedScenario) => loaded,
): Promise<Results> {
  const { data: options, error } = optionsSchema.safeParse(given);
  if (error) {
    const [{ path, message }] = error.issues;
    throw new InputError(
      `${path.length > 0 ? `The option ${path.join(".")} is` : "The options are"} wrong. ${message}.`,
    );
  }
  const { seed, method, markets, runs, folder } = options;
  const scenarios = scenariosOf(source, folder).map(adjust);
  const pool = new Pool(options);
  try {
    return await runScenarios(scenarios, { seed, method, markets, runs }, pool);
  } finally {
    await pool.close();
  }
}

function scenariosOf(source: unknown, folder: string | undefined): LoadedScenario[] {
  const entries: unknown[] = [source].flat();
  if (entries.length === 0) throw new InputError("The list of scenarios is empty.");
  const paths = entries.map((entry) => (entry instanceof URL ? fileURLToPath(entry) : entry));
  return paths.every((path) => typeof path === "string")
    ? loadScenarios(paths)
    : parseScenario(source, folder);
}
