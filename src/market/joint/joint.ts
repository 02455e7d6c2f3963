// The law of a whole profile, where agents' types depend on each other.
import type { Random } from "../../numerics/random.ts";
import type { DrawNumber } from "../formulas/formula-types.ts";
import type { Valuation, WeightedType } from "../valuation.ts";

/** Past auctions are few, so a deviation is fitted on some, picked on others, and tested on the rest. */
export type Part = "fit" | "pick" | "test";

export interface WeightedProfile {
  profile: Valuation[];
  weight: number;
}

/** How an edge case departs from a plain draw. */
export interface Oddness {
  component(agent: number, count: number): number;
  number: DrawNumber;
}

export interface Joint {
  /** How many profiles `at` has, some perhaps alike; or Infinity. */
  readonly size: number;
  /** `streamOf(-1)` is for what the agents share. */
  draw(streamOf: (agent: number) => Random, part?: Part, odd?: Oddness): Valuation[];
  at(position: number): WeightedProfile;
  /** The profiles in which she has this type. */
  given(agent: number, type: Valuation): WeightedProfile[];
}

/** The nth way of taking one type from each list, the first changing fastest. */
export function profileAt(
  lists: readonly (readonly WeightedType[])[],
  position: number,
  weight = 1,
): WeightedProfile {
  let rest = position;
  const chosen = lists.map((types) => {
    const one = types[rest % types.length];
    rest = Math.floor(rest / types.length);
    return one;
  });
  return {
    profile: chosen.map(({ type }) => type),
    weight: chosen.reduce((product, { chance }) => product * chance, weight),
  };
}
