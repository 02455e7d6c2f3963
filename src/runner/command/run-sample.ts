import { groupBy } from "../../common/group-by.ts";
import { mix } from "../../numerics/random.ts";
import type { Answer, Protocol, Run } from "./protocol.ts";

const CAPACITY = 256;

export interface AnsweredRun {
  protocol: Protocol;
  run: Run;
  answer: Answer;
}

/** A uniform sample of a task's runs, or all of them if they are few. */
export class RunSample {
  readonly #kept: AnsweredRun[] = [];
  #seen = 0;

  add(protocol: Protocol, run: Run, answer: Answer): void {
    const seen = ++this.#seen;
    const at = mix(0, seen) % seen;
    if (seen <= CAPACITY) this.#kept.push(this.#kept[at]);
    // The list is shuffled as it fills, so that its start is a uniform sample too.
    if (at < CAPACITY) this.#kept[at] = { protocol, run, answer };
  }

  /** Up to `most` runs, in batches of one market and at most `size` runs. */
  batches(most: number, size: number): AnsweredRun[][] {
    const byMarket = groupBy(this.#kept.slice(0, most), ({ protocol }) => protocol);
    return [...byMarket.values()].flatMap((runs) =>
      Array.from({ length: Math.ceil(runs.length / size) }, (_, i) => runs.slice(i * size, (i + 1) * size)),
    );
  }
}
