import { constants } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import { Fault, isFault, isInputError } from "../common/errors.ts";
import type { Results } from "../results/format.ts";
import type { Checkpoint } from "../runner/checkpoint/checkpoint.ts";
import { readAddress } from "../runner/cluster/address.ts";
import type { Backend } from "../runner/job.ts";
import { Pool } from "../runner/pool/pool.ts";
import { prepareHeapForLongData, tuneCompiler } from "../runner/pool/v8-flags.ts";
import type { LoadedScenario } from "../scenario/load.ts";
import { type AnalysisFlags, checkPaths, runOptionsOf } from "./flags.ts";
import { exitSoon, onInterruption } from "./interruption.ts";
import { paceWatcher } from "./pace.ts";
import { progressBar } from "./progress.ts";

/** Milliseconds. */
const LONGEST_CLOSE = 3000;

type Say = (message: string) => void;

/**
 * Reads and analyses the scenarios that a command names, showing progress. If it throws or is interrupted, it
 * has dealt with the checkpoint. If it returns, that is left to the caller.
 */
export async function analyseFiles(
  paths: string[],
  flags: AnalysisFlags,
  checkpointFor?: (scenarios: LoadedScenario[], say: Say) => Promise<Checkpoint>,
): Promise<Results> {
  checkPaths(paths);
  const bar = progressBar();
  // The threads start up while this one loads the readers.
  const pool = flags.redis === undefined ? new Pool(flags, paceWatcher(flags, bar.say)) : undefined;
  let backend: Backend | undefined = pool?.startThreads();
  let checkpoint: Checkpoint | undefined;
  let exiting: Promise<never> | undefined;
  let failed = false;
  const stopListening = onInterruption((signal) => {
    const advice = checkpoint && (checkpoint.keep() ?? "No shard had finished.");
    bar.say(`Interrupted. ${advice ?? ""}`.trim());
    bar.stop();
    const closed = Promise.race([Promise.allSettled([backend?.close()]), delay(LONGEST_CLOSE)]);
    // As a shell reports a process that a signal has ended.
    exiting = closed.then(() => process.exit(128 + constants.signals[signal]));
  });
  try {
    const [{ loadScenarios }, { runScenarios }, { packedScenario }, { asksForMore }] = await Promise.all([
      import("../scenario/load.ts"),
      import("../runner/run.ts"),
      import("../results/packing.ts"),
      import("../engine/studies/plan.ts"),
    ]);
    const scenarios = loadScenarios(paths);
    const options = runOptionsOf(flags);
    const long = scenarios.some(({ scenario }) => asksForMore(scenario, options));
    tuneCompiler(long);
    if (long) pool?.useAllWorkers();
    if (scenarios.some(({ scenario }) => packedScenario(scenario).packed)) prepareHeapForLongData();
    pool?.keepThreadsFor(scenarios.map(({ scenario }) => scenario));
    const warnings = scenarios.flatMap(
      ({ scenario }) => scenario.warnings?.map((warning) => `${scenario.file}: ${warning}`) ?? [],
    );
    for (const warning of new Set(warnings)) bar.say(`Warning: ${warning}`);
    checkpoint = await checkpointFor?.(scenarios, bar.say);
    backend ??= await joinCluster(flags, bar.say);
    return await runScenarios(scenarios, options, checkpoint?.around(backend) ?? backend, bar.update);
  } catch (error) {
    failed = true;
    if (isInputError(error)) checkpoint?.abandon();
    const advice = checkpoint?.keep();
    throw advice && isFault(error) ? new Fault(`${error.message}\n${advice}`) : error;
  } finally {
    bar.stop();
    if (!exiting) await backend?.close();
    await exiting;
    stopListening();
    if (failed && flags.redis !== undefined) exitSoon();
  }
}

async function joinCluster({ redis = "", wait, workers }: AnalysisFlags, say: Say) {
  const address = readAddress(redis);
  if (workers !== undefined) say("With --redis, --workers has no effect here. Give it to each worker.");
  const { Cluster } = await import("../runner/cluster/cluster.ts");
  return Cluster.join(address, { wait, say });
}
