import { SECOND } from "../../common/effort.ts";
import type { Span } from "../simulation/markets.ts";
import type { InputOf, OutputOf, Stage, Task } from "./stages.ts";

/** Runs one scenario's tasks: here, on a pool, or on a cluster. */
export interface Executor {
  run<Name extends Stage>(task: Task<Name>): Promise<OutputOf<Name>>;
  /** How many tasks are worth having under way at once. */
  readonly width: number;
  /** Told of tasks before they are run, for a progress bar. */
  announce?(count: number): void;
}

/**
 * The outputs in the order of the inputs. After a failure no more are started, and the error is that of the
 * earliest input, so that neither depends on which worker was quicker.
 */
export async function runAll<Name extends Stage>(
  executor: Executor,
  stage: Name,
  inputs: readonly InputOf<Name>[],
): Promise<OutputOf<Name>[]> {
  const outputs: OutputOf<Name>[] = [];
  const failures: { position: number; error: unknown }[] = [];
  let next = 0;
  executor.announce?.(inputs.length);
  const lanes: Promise<void>[] = [];
  let open = 0;
  const isDue = () => next < inputs.length && failures.length === 0;
  // The width may grow on the way.
  const widen = () => {
    while (isDue() && open < executor.width) lanes.push(lane());
  };
  async function lane(): Promise<void> {
    open++;
    while (isDue()) {
      const position = next++;
      try {
        outputs[position] = await executor.run({ stage, input: inputs[position] });
      } catch (error) {
        failures.push({ position, error });
      }
      widen();
    }
  }
  widen();
  for (const started of lanes) await started;
  if (failures.length > 0) throw failures.sort((a, b) => a.position - b.position)[0].error;
  return outputs;
}

export async function runOne<Name extends Stage>(executor: Executor, stage: Name, input: InputOf<Name>) {
  const [output] = await runAll(executor, stage, [input]);
  return output;
}

const SHARD_EFFORT = SECOND / 6;
/** Keeps the memory for tallies flat as the markets grow. */
const MOST_SHARDS = 256;

/** Cuts a span by cost alone, never by the number of workers. `growing` starts small, to trace convergence. */
export function shardsOf({ from, to }: Span, costEach: number, growing = false): Span[] {
  const most = Math.max(SHARD_EFFORT / costEach, (to - from) / MOST_SHARDS, 1);
  // All of one size, so that no worker waits for another that has a whole shard to its sliver.
  const size = Math.ceil((to - from) / Math.ceil((to - from) / most));
  const spans: Span[] = [];
  for (let start = from; start < to; ) {
    const end = Math.min(to, start + (growing ? Math.min(size, Math.max(16, size >> 4, start)) : size));
    spans.push({ from: start, to: end });
    start = end;
  }
  return spans;
}
