import { sameShape, type Valuation } from "../market/valuation.ts";

const KEPT = 8;

/** Remembers what depends on a report's shape alone. Search after search meets the same few. */
export class LastShapes<Result> {
  private readonly known: { shape: Valuation; result: Result }[] = [];

  of(shape: Valuation, work: () => Result): Result {
    const { known } = this;
    for (let i = 0; i < known.length; i++) if (sameShape(known[i].shape, shape)) return known[i].result;
    if (known.unshift({ shape, result: work() }) > KEPT) known.pop();
    return known[0].result;
  }
}
