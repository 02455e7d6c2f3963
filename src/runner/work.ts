// Does one job. This is what a pool's thread runs.
import { withSolver } from "../allocation/solver.ts";
import { Setup } from "../analysis/setup.ts";
import { perform, type Workplace } from "../analysis/tasks.ts";
import { newPulse, RUNS, usePulse } from "../play/pulse.ts";
import type { Line } from "./command/line.ts";
import { consulting } from "./command/oracle.ts";
import { Custody } from "./custody.ts";
import { prepareImports } from "./import-file.ts";
import { type Assignment, failureReply, type Job, type Reply } from "./job.ts";
import { Monitor, useMonitor } from "./monitor.ts";
import { resolveParts } from "./parts.ts";
import { choicesOf, isPlugIn } from "./plug-ins.ts";

/** A job, and what the pool shares with its thread while it runs. */
export interface Errand extends Job {
  pulse?: Float64Array;
  monitor?: SharedArrayBuffer;
  line?: Line;
}

type Guarded = Workplace & { custody?: Custody };

/** Preparing a mechanism can take seconds, so the latest scenarios are kept. */
const KEPT = 64;
const workplaces = new Map<string, Guarded>();

export default async function work(errand: Errand): Promise<string> {
  const { task, line } = errand;
  try {
    const { pulse = newPulse() } = errand;
    usePulse(pulse);
    useMonitor(new Monitor(errand.monitor));
    const workplace = await workplaceFor(errand);
    const once = () => perform(workplace, task);
    const whole = line ? () => consulting(line, once) : once;
    const output = await withSolver(() => {
      pulse[RUNS] = 0;
      return workplace.custody ? workplace.custody.run(whole) : whole();
    });
    return JSON.stringify({ output } satisfies Reply);
  } catch (error) {
    return failureReply(error);
  }
}

async function workplaceFor({ key, scenario, folder }: Assignment): Promise<Guarded> {
  const known = workplaces.get(key + folder);
  if (known) return known;
  const custody = choicesOf(scenario).some(isPlugIn) ? new Custody() : undefined;
  if (custody) await prepareImports();
  const resolve = () => resolveParts(scenario, folder);
  const parts = await (custody ? custody.load(resolve) : resolve());
  let setup: Setup | undefined;
  const workplace = { parts, custody, setup: () => (setup ??= new Setup(parts, scenario.market)) };
  if (workplaces.size >= KEPT) workplaces.delete([...workplaces.keys()][0]);
  workplaces.set(key + folder, workplace);
  return workplace;
}
