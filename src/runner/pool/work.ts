// Does one job. This is what a pool's thread runs.
import { withSolver } from "../../allocation/welfare/solver.ts";
import { Fault, isFault } from "../../common/errors.ts";
import { fromSharedJson } from "../../common/shared-json.ts";
import { PreparedMechanism } from "../../engine/simulation/prepared-mechanism.ts";
import { perform, type Task, type TaskContext } from "../../engine/tasks/stages.ts";
import { newRunCounter, RUNS, useRunCounter } from "../../play/run-counter.ts";
import { unpackedScenario } from "../../results/packing.ts";
import { withOutcomeCache } from "../command/outcome-cache.ts";
import type { ThreadChannel } from "../command/thread-channel.ts";
import { type Assignment, failureReply, type Reply } from "../job.ts";
import { PlugInGuard } from "../plug-ins/guard.ts";
import { namesPlugIn, withoutFolder } from "../plug-ins/load.ts";
import { prepareImports } from "../plug-ins/loaders.ts";
import { Monitor, useMonitor } from "../plug-ins/monitor.ts";
import { resolveCode } from "../scenario-code.ts";
import { flushOutput } from "./flush.ts";

/** A job, and what the pool shares with its thread while it runs. */
export interface ThreadJob extends Assignment {
  /** A `Task` as JSON. A structured clone would box its numbers, and slow all the code that has once read them. */
  task: string;
  counter?: Float64Array;
  monitor?: SharedArrayBuffer;
  trace?: number;
  channel?: ThreadChannel;
}

type Guarded = TaskContext & { guard?: PlugInGuard };

/** Preparing a mechanism can take seconds, so the latest scenarios are kept. */
const KEPT = 64;
const contexts = new Map<string, Guarded>();

export default async function work(threadJob: ThreadJob): Promise<string> {
  const { channel } = threadJob;
  const task: Task = JSON.parse(threadJob.task);
  try {
    const { counter = newRunCounter() } = threadJob;
    useRunCounter(counter);
    const monitor = new Monitor(threadJob.monitor, threadJob.trace);
    monitor.engineIsIdle = false;
    useMonitor(monitor);
    const context = await contextFor(threadJob);
    const once = () => perform(context, task);
    const whole = channel
      ? () => withOutcomeCache(channel, context.code.mechanism.name, task.limit !== undefined, once)
      : once;
    const output = await withSolver(() => {
      counter[RUNS] = 0;
      return context.guard ? context.guard.run(whole) : whole();
    });
    return JSON.stringify({ output } satisfies Reply);
  } catch (error) {
    return failureReply(isFault(error) ? new Fault(withoutFolder(error.message, threadJob.folder)) : error);
  } finally {
    if (namesPlugIn(threadJob.scenario)) await flushOutput();
  }
}

async function contextFor({ key, scenario: packed, folder }: Assignment): Promise<Guarded> {
  const known = contexts.get(key + folder);
  if (known) return known;
  const scenario = unpackedScenario({ ...packed, market: Object(fromSharedJson(packed.market)) });
  const guard = namesPlugIn(scenario) ? new PlugInGuard() : undefined;
  if (guard) await prepareImports();
  const resolve = () => resolveCode(scenario, folder);
  const code = await (guard ? guard.load(resolve) : resolve());
  let prepared: PreparedMechanism | undefined;
  const context: Guarded = {
    code,
    guard,
    prepared: (estimates) => (prepared ??= new PreparedMechanism(code, scenario.market, estimates)),
  };
  if (contexts.size >= KEPT) contexts.delete([...contexts.keys()][0]);
  contexts.set(key + folder, context);
  return context;
}
