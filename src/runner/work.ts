// Does one job. This is what a pool's thread runs.
import { loadSolver, loadSolverFor } from "../allocation/solver.ts";
import { Setup } from "../analysis/setup.ts";
import { perform, type Workplace } from "../analysis/tasks.ts";
import { buildMarket } from "../market/market.ts";
import { usePulse } from "../play/pulse.ts";
import { type Assignment, failureReply, type Job, type Reply } from "./job.ts";
import { resolveParts } from "./parts.ts";
import { namesCode } from "./plug-ins.ts";

/** Preparing a mechanism can take seconds, so the latest scenarios are kept. */
const KEPT = 64;
const workplaces = new Map<string, Workplace>();

export default async function work(job: Job & { pulse?: Float64Array }): Promise<string> {
  try {
    const workplace = await workplaceFor(job);
    if (job.task.stage === "hunt") await loadSolver();
    usePulse(job.pulse ?? new Float64Array(2));
    const guard = namesCode(job.scenario) ? withoutOwnRandomness : <Result>(task: () => Result) => task();
    return JSON.stringify({ output: guard(() => perform(workplace, job.task)) } satisfies Reply);
  } catch (error) {
    return failureReply(error);
  }
}

async function workplaceFor({ key, scenario, folder }: Assignment): Promise<Workplace> {
  const known = workplaces.get(key + folder);
  if (known) return known;
  const parts = await resolveParts(scenario, folder);
  await loadSolverFor(buildMarket(scenario.market));
  let setup: Setup | undefined;
  const workplace = { parts, setup: () => (setup ??= new Setup(parts, scenario.market)) };
  if (workplaces.size >= KEPT) workplaces.delete([...workplaces.keys()][0]);
  workplaces.set(key + folder, workplace);
  return workplace;
}

/** Other sources of randomness are caught by repeating runs, which can miss a rare use. This one cannot. */
function withoutOwnRandomness<Result>(task: () => Result): Result {
  const { random } = Math;
  Math.random = () => {
    throw new Error("it called Math.random. Randomness must come from `coins`, so that runs can be repeated");
  };
  try {
    return task();
  } finally {
    Math.random = random;
  }
}
