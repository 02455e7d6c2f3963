// An agent whose type is one number, as the solver sees her.

import { offTheClock } from "../../common/effort.ts";
import { InputError } from "../../common/errors.ts";
import { firstItems } from "../../market/bundle.ts";
import type { Agent } from "../../market/market.ts";
import { largestAmount } from "../../market/tolerance.ts";
import { sameShape, type Valuation } from "../../market/valuation.ts";
import { rangeOf } from "../../numerics/distributions/distribution.ts";
import { stratifiedStream, stratumAt } from "../../numerics/random.ts";
import { firstAtLeast, sortedDistinct } from "../../numerics/series.ts";
import { type BidFunction, withLargest } from "../../play/bid-function.ts";

const DRAWS = 2 ** 14;
const QUANTILES = 256;
/** With more types than this, a finite prior is treated as a continuous one. */
const FEW_TYPES = 24;

export class ValueLaw {
  /** Her type at the value 1. Every other is in proportion to it. */
  readonly unit: Valuation;
  /** Present where her values are few. */
  readonly atoms: number[] | undefined;
  readonly low: number;
  readonly high: number;
  readonly #ascending: Float64Array;

  private constructor(
    { prior }: Agent,
    unit: Valuation,
    types: Valuation[],
    listed: Valuation[] | undefined,
  ) {
    this.unit = unit;
    this.#ascending = Float64Array.from(types, (type) => largestAmount([type])).sort();
    this.atoms = listed && sortedDistinct(listed.map((type) => largestAmount([type])));
    // Draws stop a hair short of the ends of a range.
    const [least, most] = [this.#ascending[0], this.#ascending[DRAWS - 1]];
    const hair = (most - least) / 500;
    const floor = Math.min(
      ...prior.components.map(({ numbers }) => Math.max(...numbers.map((law) => rangeOf(law)[0]))),
    );
    this.low = least - floor < hair ? floor : least;
    this.high = prior.bounded && prior.largestAmount - most < hair ? prior.largestAmount : most;
  }

  static readonly #known = new WeakMap<object, ValueLaw | undefined>();

  /** Undefined if her types have several numbers. */
  static find(agent: Agent): ValueLaw | undefined {
    const { prior } = agent;
    if (!ValueLaw.#known.has(prior.components)) {
      const types = offTheClock(() =>
        firstItems(DRAWS).map((at) => prior.draw(stratifiedStream(1, stratumAt(at)))),
      );
      const listed = prior.size <= FEW_TYPES ? prior.types().map(({ type }) => type) : undefined;
      const unit = withLargest(types.find((type) => largestAmount([type]) > 0) ?? types[0], 1);
      const fits = [...types, ...(listed ?? [])].every((type) => isMultipleOf(unit, type));
      ValueLaw.#known.set(prior.components, fits ? new ValueLaw(agent, unit, types, listed) : undefined);
    }
    return ValueLaw.#known.get(prior.components);
  }

  static of(agent: Agent): ValueLaw {
    const law = ValueLaw.find(agent);
    if (law) return law;
    throw new InputError(
      `\`baseline: solve\` needs types of one number each, and those of ${agent.id} have several.`,
      ["baseline"],
    );
  }

  quantile(share: number): number {
    return this.#ascending[Math.min(DRAWS - 1, Math.floor(share * DRAWS))];
  }

  /** `[value, share]` pairs: the share of her types that are worth no more. They lie closer in the tails. */
  get shares(): BidFunction {
    const { atoms } = this;
    if (atoms)
      return atoms.map((value, at) => [
        value,
        firstAtLeast(this.#ascending, atoms[at + 1] ?? Infinity) / DRAWS,
      ]);
    const inner = firstItems(QUANTILES - 1)
      .map((at) => (1 - Math.cos((Math.PI * (at + 1)) / QUANTILES)) / 2)
      .filter((share) => Math.min(share, 1 - share) > 2 / DRAWS);
    return [[this.low, 0], ...inner.map((share) => [this.quantile(share), share] as const), [this.high, 1]];
  }
}

function isMultipleOf(unit: Valuation, type: Valuation): boolean {
  const value = largestAmount([type]);
  return (
    value === 0 ||
    (sameShape(unit, type) &&
      type.numbers.every((own, at) => Math.abs(own / value - unit.numbers[at]) < 1e-9))
  );
}
