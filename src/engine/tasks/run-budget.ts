// `--runs`: a scenario's tasks take turns, each being allowed what those before it have left.
import { SECOND } from "../../common/effort.ts";
import { TooManyBranches } from "../../play/branches.ts";
import type { Limited } from "../../play/run-limit.ts";
import type { Executor } from "./executor.ts";
import type { OutputOf, Stage, Task } from "./stages.ts";

/** The effort that all the runs allowed count as, at least. The usual budgets are shares of it. */
const WHOLE = 60 * SECOND;
/** Kept back for witnesses: this share, but at least so many runs where that is under a third. */
const RESERVE = { share: 0.1, least: 40 };

export class OutOfRuns extends Error {}

export class RunBudget implements Executor {
  readonly width = 1;
  private readonly executor: Executor;
  readonly runs: number;
  used = 0;

  constructor(executor: Executor, runs: number) {
    this.executor = executor;
    this.runs = runs;
  }

  announce(count: number): void {
    this.executor.announce?.(count);
  }

  async run<Name extends Stage>(task: Task<Name>): Promise<OutputOf<Name>> {
    const { runs, used } = this;
    const reserve = Math.max(RESERVE.share * runs, Math.min(RESERVE.least, runs / 3));
    // A witness gives up shrinking when its runs end, and leaves some for the next.
    const isWitness = task.stage === "present" || task.stage === "diagnose";
    const left = Math.floor(isWitness ? Math.ceil(0.6 * (runs - used)) : runs - used - reserve);
    if (left <= 0) throw new OutOfRuns();
    const limit = { left, cost: Math.ceil(WHOLE / runs) };
    const done = (await this.executor.run({ ...task, limit })) as unknown as Limited<OutputOf<Name>>;
    this.used += done.used;
    if (done.exhausted && (done.gaveUp || !isWitness)) throw new OutOfRuns();
    if (done.gaveUp) throw new TooManyBranches(done.gaveUp);
    return done.output as OutputOf<Name>;
  }
}

/** The result, unless the runs end first. */
export function unlessOutOfRuns<Result>(work: Promise<Result>): Promise<Result | undefined> {
  return work.catch((error) => {
    if (error instanceof OutOfRuns) return undefined;
    throw error;
  });
}
