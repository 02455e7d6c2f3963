import { analyse, planScenario } from "../analysis/analyse.ts";
import { isFault, isInputError } from "../common/errors.ts";
import { Slots } from "../common/slots.ts";
import type { Executor } from "../engine/tasks/executor.ts";
import { RunBudget } from "../engine/tasks/run-budget.ts";
import type { OutputOf, Stage, Task } from "../engine/tasks/stages.ts";
import { FORMAT_VERSION, type Results, type ScenarioResult } from "../results/format.ts";
import { asReadBack, packedScenario } from "../results/packing.ts";
import type { RunOptions, Scenario } from "../results/scenario.ts";
import type { LoadedScenario } from "../scenario/load.ts";
import { type Assignment, type Backend, digest, openReply } from "./job.ts";

export interface Progress {
  scenarios: number;
  scenariosDone: number;
  /** More are added as the analysis goes on. */
  tasks: number;
  tasksDone: number;
}

type Runner = Pick<Backend, "width" | "run">;

export function assign(scenario: Scenario, folder: string): Assignment {
  const packed = packedScenario(scenario);
  return { key: digest(packed), scenario: packed, folder };
}

export function executorFor(
  backend: Runner,
  assignment: Assignment,
  count?: (key: "tasks" | "tasksDone", by: number) => void,
): Executor {
  return {
    get width() {
      return backend.width;
    },
    announce: (tasks) => count?.("tasks", tasks),
    async run<Name extends Stage>(task: Task<Name>) {
      const reply = await backend.run({ ...assignment, task });
      count?.("tasksDone", 1);
      return openReply(reply) as OutputOf<Name>;
    },
  };
}

/**
 * Analyses scenarios on a backend. Bad input in any of them is thrown, and is looked for in all before any is
 * analysed. A scenario whose code fails is listed under `failures`, and the others go on. A failure of
 * the backend itself is no scenario's, and is thrown.
 */
export async function runScenarios(
  scenarios: readonly LoadedScenario[],
  options: RunOptions,
  backend: Backend,
  report?: (progress: Progress) => void,
): Promise<Results> {
  const progress: Progress = { scenarios: scenarios.length, scenariosDone: 0, tasks: 0, tasksDone: 0 };
  const count = (key: keyof Progress, by: number) => {
    progress[key] += by;
    report?.(progress);
  };
  let backendFailure: unknown;
  // While others wait, each scenario keeps to one worker, so that it is prepared and its code is compiled but once.
  const atOnce = Math.max(1, backend.width);
  let unstarted = 0;
  const watched: Runner = {
    get width() {
      return unstarted > 0 ? Math.ceil(backend.width / atOnce) : backend.width;
    },
    async run(job) {
      if (backendFailure) throw backendFailure;
      return backend.run(job).catch((error) => {
        backendFailure ??= error;
        throw error;
      });
    },
  };
  const executors = scenarios.map(({ scenario, folder }) => {
    const executor = executorFor(watched, assign(scenario, folder), count);
    return options.runs ? new RunBudget(executor, options.runs) : executor;
  });
  const failures = new Map<number, string>();

  const slots = new Slots(atOnce);
  async function forEach<Result>(
    step: (position: number) => Promise<Result>,
  ): Promise<(Result | undefined)[]> {
    const errors = new Map<number, unknown>();
    unstarted = scenarios.length;
    const attempt = async (position: number) => {
      unstarted--;
      if (failures.has(position) || errors.size > 0) return undefined;
      try {
        return await step(position);
      } catch (error) {
        if (isFault(error)) failures.set(position, error.message);
        else
          errors.set(
            position,
            isInputError(error) && error.path ? scenarios[position].explain(error) : error,
          );
        return undefined;
      }
    };
    const results = await Promise.all(scenarios.map((_, position) => slots.use(() => attempt(position))));
    if (backendFailure) throw backendFailure;
    if (errors.size > 0) throw errors.get(Math.min(...errors.keys()));
    return results;
  }

  const plans = await forEach((at) => planScenario(scenarios[at].scenario, options, executors[at]));
  const results = await forEach((at) =>
    analyse(plans[at] ?? [], executors[at]).finally(() => count("scenariosDone", 1)),
  );
  const failed = [...failures]
    .sort(([a], [b]) => a - b)
    .map(([at, message]) => ({ name: scenarios[at].scenario.name, message }));
  const all: Results = {
    formatVersion: FORMAT_VERSION,
    scenarios: results.filter((result): result is ScenarioResult => result !== undefined),
    failures: failed.length > 0 ? failed : undefined,
  };
  return asReadBack(all);
}
