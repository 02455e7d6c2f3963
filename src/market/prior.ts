import { offTheClock } from "../common/effort.ts";
import { LimitError } from "../common/errors.ts";
import { countOf } from "../common/wording.ts";
import { discrete } from "../numerics/distributions/discrete.ts";
import {
  admits,
  countOutcomes,
  type Distribution,
  meanOf,
  outcomesOf,
  quantile,
  rangeOf,
  simplified,
} from "../numerics/distributions/distribution.ts";
import { expectedMaximum, type Mixture } from "../numerics/distributions/expected-maximum.ts";
import { medianOf } from "../numerics/distributions/median.ts";
import type { Curve } from "../numerics/quadrature.ts";
import { pickByChance, type Random, stratifiedStream, stratumAt } from "../numerics/random.ts";
import { runningTotals } from "../numerics/series.ts";
import { cdfOfSum } from "../numerics/sums/sum.ts";
import { type Bundle, contains, firstItems, intersection } from "./bundle.ts";
import { CEILING_TAIL, type DrawNumber, FormulaTypes } from "./formulas/formula-types.ts";
import type { ComponentSpec } from "./spec.ts";
import { largestAmount } from "./tolerance.ts";
import { clausesOf, sameShape, Valuation, type ValuationSpec, type WeightedType } from "./valuation.ts";
import { kindOf } from "./valuations/index.ts";

/** So that 0.1 + 0.2 is at most 0.3. */
const SUM_ROUNDING = 1e-14;
const MOST_TYPES_LISTED = 5e6;
/** Types that stand in for a prior whose sums have no formula of their own. */
const SAMPLE = 2 ** 14;

/** The public law of an agent's type: a mixture of components, each with independent numbers. */
export class Prior {
  readonly components: readonly ComponentSpec[];
  /**
   * Whether it has formulas of continuous draws. In `components` each then stands as a uniform law that covers
   * its range, and means and chances come from an evenly spread sample.
   */
  readonly estimated: boolean;
  /** The largest value of her whole scope. An unbounded number counts at its 0.999 quantile. */
  readonly ceiling: number;
  /** The least number above 0 in any type, a continuous one counting at its median; or Infinity. */
  readonly leastAmount: number;
  readonly bounded: boolean;
  /** Whether every type is a single number, so that she cannot tell items apart. */
  readonly oneNumber: boolean;
  /** The number of types; Infinity when some number is continuous. */
  readonly size: number;
  /** The largest single number in any type, counted likewise. */
  readonly largestAmount: number;
  readonly #scope: Bundle;
  readonly #formulas: FormulaTypes | undefined;
  #sample: WeightedType[] | undefined;
  /** For each component, its laws; and its one type, if it has no randomness. */
  readonly #laws: Distribution[][];
  readonly #fixed: (Valuation | undefined)[];
  readonly #cumulative: Float64Array | undefined;
  /** By component: the type whose every number is at its ceiling. */
  readonly #keenest: Valuation[] = [];
  #types: WeightedType[] | undefined;

  /** `units` is how many of each item in her scope she can value. */
  constructor(source: readonly ComponentSpec[] | FormulaTypes, scope: Bundle, units?: readonly number[]) {
    const listed =
      source instanceof FormulaTypes
        ? source.listed()?.map(({ chance, type }) => ({ chance, ...type }))
        : source;
    this.#formulas = source instanceof FormulaTypes && !listed ? source : undefined;
    const components = listed ?? this.#formulas?.ranged() ?? [];
    this.components = components;
    this.estimated = !listed;
    this.largestAmount = 0;
    this.oneNumber = components.every((component) => kindOf(component).oneNumber);
    this.#scope = scope;
    this.#laws = components.map(({ numbers }) => numbers.map(simplified));
    this.#fixed = [];
    this.ceiling = 0;
    this.size = 0;
    for (const [index, { kind, bundles }] of components.entries()) {
      const laws = this.#laws[index];
      const size = listed ? countOutcomes(laws) : Infinity;
      const keenest = Valuation.from({ kind, bundles, numbers: laws.map(ceilingOf) });
      this.#keenest.push(keenest);
      this.#fixed.push(size === 1 ? keenest : undefined);
      this.ceiling = Math.max(this.ceiling, keenest.value(scope, units));
      this.largestAmount = Math.max(this.largestAmount, largestAmount([keenest]));
      this.size += size;
    }
    this.leastAmount = this.#laws
      .flat()
      .reduce<number>((least, law) => Math.min(least, leastOf(law)), Infinity);
    this.bounded =
      this.#formulas?.bounded ?? this.#laws.every((laws) => laws.every((law) => rangeOf(law)[1] < Infinity));
    if (components.length > 1) this.#cumulative = runningTotals(components.map(({ chance }) => chance));
  }

  /** Calls `random` once to choose in a mixture, then once for each number that is not constant. */
  draw(random: Random): Valuation {
    const cumulative = this.#cumulative;
    const index = cumulative ? pickByChance(cumulative, random) : 0;
    if (this.#formulas) return this.typeOf(index, (law) => quantile(law, random()));
    const fixed = this.#fixed[index];
    if (fixed) return fixed;
    const laws = this.#laws[index];
    const keenest = this.#keenest[index];
    const numbers = laws.length === 1 ? [0.5] : keenest.numbers.slice();
    for (let i = 0; i < laws.length; i++) {
      const law = laws[i];
      numbers[i] = typeof law === "number" ? law : quantile(law, random());
    }
    return keenest.with(numbers);
  }

  /** A type of one component, each number being made from its law by the caller. */
  typeOf(component: number, drawNumber: DrawNumber): Valuation {
    const { kind, bundles, numbers } = this.components[component];
    return (
      this.#formulas?.typeOf(component, drawNumber) ??
      Valuation.from({ kind, bundles, numbers: numbers.map((law) => drawNumber(law)) })
    );
  }

  /** Every type of a finite prior, in the file's order: a component's last number changes fastest. */
  types(): readonly WeightedType[] {
    if (this.size > MOST_TYPES_LISTED) {
      const size = this.size === Infinity ? "endlessly many types" : countOf(this.size, "type");
      throw new LimitError(`A prior with ${size} cannot be listed.`);
    }
    this.#types ??= this.components.flatMap((component, index) => {
      const type = this.#fixed[index];
      return type ? [{ chance: component.chance, type }] : typesOf(component, this.#laws[index]);
    });
    return this.#types;
  }

  /** The component that could have given this type, if that is known. */
  sourceOf(type: ValuationSpec): ComponentSpec | undefined {
    if (this.estimated) return undefined;
    return this.components.find(
      (component) =>
        sameShape(component, type) && component.numbers.every((law, i) => admits(law, type.numbers[i])),
    );
  }

  /** The law of what one item is worth alone. */
  lawOf(item: number): Mixture {
    if (this.estimated) return [{ chance: 1, laws: [this.#sampledLaw([item])] }];
    return this.components.map((component) => ({
      chance: component.chance,
      laws: sumsFor(component, [item]).flat(),
    }));
  }

  /** The expected value of one item alone. */
  mean(item: number): number {
    let mean = 0;
    for (const { chance, laws } of this.lawOf(item)) {
      mean +=
        chance *
        (laws.length === 1
          ? meanOf(laws[0])
          : expectedMaximum([{ mixture: [{ chance: 1, laws }], copies: 1 }]));
    }
    return mean;
  }

  /** Pr[v(bundle) ≤ amount]. To break ties as agents do, add the market's tolerance to `amount`. */
  chanceAtMost(bundle: Bundle, amount: number): number {
    return this.#cdf(bundle, SUM_ROUNDING)(amount);
  }

  /** The smallest m with Pr[v(bundle) ≤ m] ≥ 1/2. */
  median(bundle: Bundle = this.#scope): number {
    return medianOf(this.#cdf(bundle, 0), this.ceiling);
  }

  #sampledLaw(bundle: Bundle): Distribution {
    this.#sample ??=
      this.size <= SAMPLE
        ? [...this.types()]
        : offTheClock(() =>
            firstItems(SAMPLE).map((at) => ({
              chance: 1 / SAMPLE,
              type: this.draw(stratifiedStream(1, stratumAt(at))),
            })),
          );
    return discrete(
      this.#sample.map(({ type }) => type.value(bundle)),
      this.#sample.map(({ chance }) => chance),
    );
  }

  #cdf(bundle: Bundle, slack: number): Curve {
    if (
      this.estimated ||
      (bundle.length > 1 && this.components.some((component) => kindOf(component).perUnit))
    )
      return cdfOfSum([this.#sampledLaw(bundle)], slack);
    const parts = this.components.map((component) =>
      sumsFor(component, bundle).map((laws) => cdfOfSum(laws, slack)),
    );
    return (amount) => {
      if (amount < 0) return 0;
      // Clauses are independent, so the chance that the best is low is a product.
      const chances = parts.map((sums) => sums.reduce((product, sum) => product * sum(amount), 1));
      if (chances.every((chance) => chance === 1)) return 1;
      const weighted = chances.map((chance, index) => chance * this.components[index].chance);
      return Math.min(1, runningTotals(weighted)[weighted.length - 1]);
    };
  }
}

function ceilingOf(law: Distribution): number {
  const high = rangeOf(law)[1];
  return high < Infinity ? high : quantile(law, 1 - CEILING_TAIL);
}

function leastOf(law: Distribution): number {
  if (typeof law === "number") return law || Infinity;
  return (law.kind === "discrete" ? law.values.find((value) => value > 0) : quantile(law, 0.5)) || Infinity;
}

/** A bundle is worth the largest of these sums, or 0 if there are none. */
function sumsFor(component: ComponentSpec, bundle: Bundle): (readonly Distribution[])[] {
  const { bundles, numbers } = component;
  const { oneNumber, whole } = kindOf(component);
  if (bundle.length === 0) return [];
  if (oneNumber) return intersection(bundles[0] ?? bundle, bundle).length > 0 ? [numbers] : [];
  const wanted = new Set(bundle);
  return clausesOf(component)
    .map(({ items, amounts }) =>
      amounts.filter((_, i) => (whole ? contains(bundle, items) : wanted.has(items[i]))),
    )
    .filter((sum) => sum.length > 0);
}

function typesOf({ kind, bundles, chance }: ComponentSpec, laws: Distribution[]): WeightedType[] {
  return outcomesOf(laws).map((outcome) => ({
    chance: chance * outcome.chance,
    type: new Valuation(kind, bundles, outcome.values),
  }));
}
