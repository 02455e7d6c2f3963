// Agents who are independent once the market's own draws are known.
import {
  countOutcomes,
  type Distribution,
  outcomesOf,
  quantile,
} from "../../numerics/distributions/distribution.ts";
import type { Random } from "../../numerics/random.ts";
import { firstAtLeast, runningTotals } from "../../numerics/series.ts";
import { type DrawNumber, type FormulaTypes, keyOfType } from "../formulas/formula-types.ts";
import type { Prior } from "../prior.ts";
import type { Valuation, WeightedType } from "../valuation.ts";
import { type Joint, type Oddness, type Part, profileAt, type WeightedProfile } from "./joint.ts";

interface State {
  chance: number;
  /** By agent. */
  types: (readonly WeightedType[])[];
}

const MOST_STATES = 4096;

function profilesIn({ types }: State): number {
  return types.reduce((product, { length }) => product * length, 1);
}

export class SharedDraws implements Joint {
  readonly size: number;
  readonly #laws: readonly Distribution[];
  readonly #agents: readonly { prior: Prior; formulas?: FormulaTypes }[];
  readonly #states: State[];
  readonly #ends: Float64Array;

  constructor(laws: readonly Distribution[], agents: readonly { prior: Prior; formulas?: FormulaTypes }[]) {
    // A draw that no formula uses would only multiply the states.
    this.#laws = laws.map((law, draw) =>
      agents.some(({ formulas }) => formulas?.used.includes(draw)) ? law : 0,
    );
    this.#agents = agents;
    const finite =
      countOutcomes(this.#laws) <= MOST_STATES && agents.every(({ prior }) => prior.size <= MOST_STATES);
    this.#states = (finite ? outcomesOf(this.#laws) : []).map(({ chance, values }) => ({
      chance,
      types: agents.map(({ prior, formulas }) => formulas?.listed(values) ?? prior.types()),
    }));
    this.#ends = runningTotals(this.#states.map(profilesIn));
    this.size = this.#ends.at(-1) || Infinity;
  }

  draw(streamOf: (agent: number) => Random, _?: Part, odd?: Oddness): Valuation[] {
    const drawing = (random: Random): DrawNumber => odd?.number ?? ((law) => quantile(law, random()));
    const shared = this.#laws.map(drawing(streamOf(-1)));
    return this.#agents.map(({ prior, formulas }, agent) => {
      const random = streamOf(agent);
      if (!formulas)
        return odd
          ? prior.typeOf(odd.component(agent, prior.components.length), odd.number)
          : prior.draw(random);
      const index = odd ? odd.component(agent, formulas.count) : formulas.drawComponent(random);
      return formulas.typeOf(index, drawing(random), shared);
    });
  }

  at(position: number): WeightedProfile {
    const index = firstAtLeast(this.#ends, position + 1);
    const { chance, types } = this.#states[index];
    return profileAt(types, position - (this.#ends[index - 1] ?? 0), chance);
  }

  given(agent: number, type: Valuation): WeightedProfile[] {
    const key = keyOfType(type);
    return this.#states.flatMap(({ chance, types }) => {
      const own = types[agent].find((other) => keyOfType(other.type) === key);
      const state = { chance, types: types.with(agent, own ? [{ chance: own.chance, type }] : []) };
      return Array.from({ length: profilesIn(state) }, (_, position) =>
        profileAt(state.types, position, chance),
      );
    });
  }
}
