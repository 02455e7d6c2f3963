import { sameBundle } from "../../market/bundle.ts";
import type { ValuationSpec } from "../../market/valuation.ts";
import type { Run } from "./protocol.ts";

/** Holds one task to some 150 MB, counting each report and each number in it. */
const CAPACITY = 8_000_000;

const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

interface Entry<Value> {
  run: Run;
  value: Value;
  next: Entry<Value> | undefined;
}

/** A map from runs, by their content. Spelling each run out as a key would cost more than the run itself. */
export class RunTable<Value> {
  readonly #buckets = new Map<number, Entry<Value>>();
  #size = 0;

  get full(): boolean {
    return this.#size >= CAPACITY;
  }

  get(run: Run): Value | undefined {
    return this.#find(run, hashOf(run))?.value;
  }

  set(run: Run, value: Value): void {
    const hash = hashOf(run);
    const entry = this.#find(run, hash);
    if (entry) {
      entry.value = value;
      return;
    }
    this.#buckets.set(hash, { run, value, next: this.#buckets.get(hash) });
    for (const { numbers } of run.reports) this.#size += 8 + numbers.length;
  }

  #find({ reports, seed }: Run, hash: number): Entry<Value> | undefined {
    for (let entry = this.#buckets.get(hash); entry; entry = entry.next) {
      const { run } = entry;
      if (run.seed === seed && run.reports.every((report, i) => sameReport(report, reports[i]))) return entry;
    }
    return undefined;
  }
}

function hashOf({ reports, seed = 0 }: Run): number {
  let hash = seed ^ (seed / 2 ** 32);
  for (const { numbers } of reports) {
    for (let i = 0; i < numbers.length; i++) {
      float[0] = numbers[i];
      hash = Math.imul(hash ^ (hash >>> 15) ^ words[0], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15) ^ words[1], 0x85ebca6b);
    }
  }
  return hash >> 1;
}

function sameReport(first: ValuationSpec, second: ValuationSpec): boolean {
  return (
    first === second ||
    (first.kind === second.kind &&
      first.numbers.length === second.numbers.length &&
      first.numbers.every((amount, i) => amount === second.numbers[i]) &&
      first.bundles.length === second.bundles.length &&
      first.bundles.every((bundle, i) => sameBundle(bundle, second.bundles[i])))
  );
}
