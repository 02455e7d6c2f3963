// The types of an agent whose prior has formulas.

import { spend } from "../../common/effort.ts";
import { InputError } from "../../common/errors.ts";
import { groupBy } from "../../common/group-by.ts";
import {
  countOutcomes,
  type Distribution,
  outcomesOf,
  rangeOf,
  simplified,
} from "../../numerics/distributions/distribution.ts";
import { pickByChance, type Random } from "../../numerics/random.ts";
import { runningTotals, sortedDistinct } from "../../numerics/series.ts";
import type { AgentSpec, ComponentSpec } from "../spec.ts";
import { Valuation, type ValuationSpec, type WeightedType } from "../valuation.ts";
import { type Draws, isFormula } from "./draws.ts";
import { drawsIn, evaluate, type Formula } from "./formula.ts";
import { isNegative, upperBoundOf } from "./range.ts";

/** Makes a number of a law: by drawing it, or by choosing an odd one. */
export type DrawNumber = (law: Distribution) => number;

/** Where an unbounded number counts as ending. */
export const CEILING_TAIL = 0.001;
const MOST_LISTED = 100_000;

interface Component extends Omit<ComponentSpec, "numbers"> {
  numbers: ({ law: Distribution } | { formula: Formula; text: string })[];
  /** The draws that it uses. */
  used: number[];
}

export class FormulaTypes {
  readonly #laws: readonly Distribution[];
  readonly #components: Component[];
  readonly #totals: Float64Array;
  /** The positions of the draws that her formulas use. The market's come first. */
  readonly used: readonly number[];

  constructor(prior: AgentSpec["prior"], draws: Draws) {
    this.#laws = draws.laws;
    this.#components = prior.map((component) => {
      const numbers: Component["numbers"] = component.numbers.map((amount) =>
        isFormula(amount)
          ? { formula: draws.parse(amount.text), text: amount.text }
          : { law: amount as Distribution },
      );
      const used = sortedDistinct(
        numbers.flatMap((number) => ("formula" in number ? drawsIn(number.formula) : [])),
      );
      return { ...component, numbers, used };
    });
    this.#totals = runningTotals(prior.map(({ chance }) => chance));
    this.used = sortedDistinct(this.#components.flatMap(({ used }) => used));
  }

  get count(): number {
    return this.#components.length;
  }

  drawComponent(random: Random): number {
    return pickByChance(this.#totals, random);
  }

  get bounded(): boolean {
    return this.#components.every((component) =>
      this.#lawsOf(component, []).every((law) => rangeOf(law)[1] < Infinity),
    );
  }

  /** `shared` holds the market's draws, where they are made already. */
  typeOf(index: number, drawNumber: DrawNumber, shared: readonly number[] = []): Valuation {
    const { kind, bundles, numbers, used } = this.#components[index];
    const values = [...shared];
    for (const draw of used) values[draw] ??= drawNumber(this.#laws[draw]);
    const amounts = numbers.map((number) =>
      "law" in number ? drawNumber(number.law) : checkedValue(number, values),
    );
    spend(100 + 60 * numbers.length);
    return new Valuation(kind, bundles, amounts);
  }

  /** Every type, each once. Undefined where they are too many. */
  listed(shared: readonly number[] = []): WeightedType[] | undefined {
    const lawsOf = (component: Component) => this.#lawsOf(component, shared);
    const size = this.#components.reduce((sum, component) => sum + countOutcomes(lawsOf(component)), 0);
    if (size > MOST_LISTED) return undefined;
    const types = this.#components.flatMap((component, index) =>
      outcomesOf(lawsOf(component)).map(({ chance, values }) => {
        const next = values.values();
        return {
          chance: chance * component.chance,
          type: this.typeOf(index, () => next.next().value ?? 0, shared),
        };
      }),
    );
    return [...groupBy(types, ({ type }) => keyOfType(type)).values()].map((same) => ({
      type: same[0].type,
      chance: same.reduce((sum, { chance }) => sum + chance, 0),
    }));
  }

  /** Her components, with each formula standing as the uniform law from 0 to the most that it comes to. */
  ranged(): ComponentSpec[] {
    return this.#components.map(({ chance, kind, bundles, numbers }) => ({
      chance,
      kind,
      bundles,
      numbers: numbers.map((number) =>
        "law" in number
          ? number.law
          : simplified({
              kind: "uniform",
              low: 0,
              high: upperBoundOf(number.formula, this.#laws, CEILING_TAIL),
            }),
      ),
    }));
  }

  /** In the order in which `typeOf` draws them. */
  #lawsOf({ used, numbers }: Component, shared: readonly number[]): Distribution[] {
    return [
      ...used.filter((draw) => draw >= shared.length).map((draw) => this.#laws[draw]),
      ...numbers.flatMap((number) => ("law" in number ? [number.law] : [])),
    ];
  }
}

/** Types that agree to 12 digits are one: she cannot learn a draw from the rounding of 3 × 0.1. */
export function keyOfType({ kind, bundles, numbers }: ValuationSpec): string {
  return JSON.stringify([kind, bundles, numbers.map((amount) => amount.toPrecision(12))]);
}

/** Reading the scenario rules out nearly every flaw. This meets those that are too narrow for that. */
function checkedValue(
  { formula, text }: { formula: Formula; text: string },
  draws: readonly number[],
): number {
  const value = evaluate(formula, draws);
  if (Number.isFinite(value) && (value >= 0 || !isNegative(formula, draws))) return Math.max(0, value);
  throw new InputError(
    `The formula ${JSON.stringify(text)} came to ${value}, and a value must be a number of 0 or more.`,
    [],
  );
}
