import { InputError } from "../common/errors.ts";
import { countOf } from "../common/wording.ts";
import {
  admits,
  type Distribution,
  meanOf,
  quantile,
  rangeOf,
  simplified,
  sizeOf,
} from "../numerics/distributions/distribution.ts";
import { expectedMaximum, type Mixture } from "../numerics/distributions/expected-maximum.ts";
import { medianOf } from "../numerics/distributions/median.ts";
import type { Curve } from "../numerics/quadrature.ts";
import type { Random } from "../numerics/random.ts";
import { firstAtLeast, runningTotals } from "../numerics/series.ts";
import { cdfOfSum } from "../numerics/sums/sum.ts";
import { type Bundle, contains, intersection } from "./bundle.ts";
import type { ComponentSpec } from "./spec.ts";
import { clausesOf, sameShape, Valuation, type ValuationSpec } from "./valuation.ts";
import { kindOf } from "./valuations/index.ts";

interface WeightedType {
  readonly chance: number;
  readonly type: Valuation;
}

/** Where an unbounded number counts as ending. */
const CEILING_QUANTILE = 0.999;
/** So that 0.1 + 0.2 is at most 0.3. */
const SUM_ROUNDING = 1e-14;
const MOST_TYPES_LISTED = 5e6;

/** The public law of an agent's type: a mixture of components, each with independent numbers. */
export class Prior {
  readonly components: readonly ComponentSpec[];
  /** The largest value of her whole scope. An unbounded number counts at its 0.999 quantile. */
  readonly ceiling: number;
  /** The least number above 0 in any type, a continuous one counting at its median; or Infinity. */
  readonly leastAmount: number;
  readonly bounded: boolean;
  /** Whether every type is a single number, so that she cannot tell items apart. */
  readonly oneNumber: boolean;
  /** The number of types; Infinity when some number is continuous. */
  readonly size: number;
  readonly #scope: Bundle;
  /** For each component, its laws; and its one type, if it has no randomness. */
  readonly #laws: Distribution[][];
  readonly #fixed: (Valuation | undefined)[];
  readonly #cumulative: Float64Array | undefined;
  #types: WeightedType[] | undefined;

  constructor(components: readonly ComponentSpec[], scope: Bundle) {
    this.components = components;
    this.oneNumber = components.every((component) => kindOf(component).oneNumber);
    this.#scope = scope;
    this.#laws = components.map(({ numbers }) => numbers.map(simplified));
    this.#fixed = [];
    this.ceiling = 0;
    this.size = 0;
    for (const [index, { kind, bundles }] of components.entries()) {
      const laws = this.#laws[index];
      const size = laws.reduce<number>((product, law) => product * sizeOf(law), 1);
      const keenest = new Valuation(kind, bundles, laws.map(ceilingOf));
      this.#fixed.push(size === 1 ? keenest : undefined);
      this.ceiling = Math.max(this.ceiling, keenest.value(scope));
      this.size += size;
    }
    this.leastAmount = this.#laws
      .flat()
      .reduce<number>((least, law) => Math.min(least, leastOf(law)), Infinity);
    this.bounded = this.#laws.every((laws) => laws.every((law) => rangeOf(law)[1] < Infinity));
    if (components.length > 1) this.#cumulative = runningTotals(components.map(({ chance }) => chance));
  }

  /** Calls `random` once to choose in a mixture, then once for each number that is not constant. */
  draw(random: Random): Valuation {
    const cumulative = this.#cumulative;
    const index = cumulative ? Math.min(firstAtLeast(cumulative, random()), cumulative.length - 1) : 0;
    const fixed = this.#fixed[index];
    if (fixed) return fixed;
    const laws = this.#laws[index];
    const numbers: number[] = new Array(laws.length);
    for (let i = 0; i < laws.length; i++) {
      const law = laws[i];
      numbers[i] = typeof law === "number" ? law : quantile(law, random());
    }
    const { kind, bundles } = this.components[index];
    return new Valuation(kind, bundles, numbers);
  }

  /** Every type of a finite prior, in the file's order: a component's last number changes fastest. */
  types(): readonly WeightedType[] {
    if (this.size > MOST_TYPES_LISTED) {
      const size = this.size === Infinity ? "endlessly many types" : countOf(this.size, "type");
      throw new InputError(`A prior with ${size} cannot be listed.`);
    }
    this.#types ??= this.components.flatMap((component, index) => {
      const type = this.#fixed[index];
      return type ? [{ chance: component.chance, type }] : typesOf(component, this.#laws[index]);
    });
    return this.#types;
  }

  /** The component that could have given this type, if any. */
  sourceOf(type: ValuationSpec): ComponentSpec | undefined {
    return this.components.find(
      (component) =>
        sameShape(component, type) && component.numbers.every((law, i) => admits(law, type.numbers[i])),
    );
  }

  /** The law of what one item is worth alone. */
  lawOf(item: number): Mixture {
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

  #cdf(bundle: Bundle, slack: number): Curve {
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
  return high < Infinity ? high : quantile(law, CEILING_QUANTILE);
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
  const lowest = laws.map((law) => rangeOf(law)[0]);
  let types: WeightedType[] = [{ chance, type: new Valuation(kind, bundles, lowest) }];
  for (const [position, law] of laws.entries()) {
    if (typeof law === "number" || law.kind !== "discrete") continue;
    types = types.flatMap(({ chance, type }) =>
      law.values.map((value, i) => ({
        chance: chance * law.chances[i],
        type: type.with(type.numbers.with(position, value)),
      })),
    );
  }
  return types;
}
