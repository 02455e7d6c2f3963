// When a sweep may stop before its effort is spent.
import { firstAtLeast } from "../numerics/series.ts";
import type { Lines } from "./trace.ts";

/** A mean gain that is plainly there is above `gain`. A schedule may then lose this `share` of it by being learnt from a sample. */
export interface Plainness {
  gain: number;
  share: number;
}

/** Doublings in a row that must each have changed next to nothing, and the doublings before any counts. */
const DOUBLINGS = { calm: 2, first: 6 };

/**
 * A sweep has settled when lying plainly gains, and the best reports on half of its markets do nearly as well on all.
 * Where truth is best, any gain is noise of the size of that loss, so it never settles and is searched in full.
 */
export class Settling {
  private readonly amounts: readonly number[];
  private readonly owns: readonly number[];
  private readonly plainness: Plainness;
  #choices: number[] = [];
  #doublings = 0;
  #calm = 0;

  /** `owns` are some of her own numbers, evenly spread, and are among the `amounts`. */
  constructor(amounts: readonly number[], owns: readonly number[], plainness: Plainness) {
    this.amounts = amounts;
    this.owns = owns;
    this.plainness = plainness;
  }

  get settled(): boolean {
    return this.#calm >= DOUBLINGS.calm;
  }

  /** Takes the lines after another doubling. */
  note({ slopes, intercepts }: Lines): boolean {
    const { amounts, owns, plainness } = this;
    let gain = 0;
    let loss = 0;
    this.#choices = owns.map((own, type) => {
      const utility = (at: number) => slopes[at] * own + intercepts[at];
      const truth = Math.min(amounts.length - 1, firstAtLeast(amounts, own));
      let best = truth;
      for (let at = 0; at < amounts.length; at++) if (utility(at) > utility(best)) best = at;
      gain += (utility(best) - utility(truth)) / owns.length;
      loss += (utility(best) - utility(this.#choices[type] ?? truth)) / owns.length;
      return best;
    });
    const calm =
      ++this.#doublings > DOUBLINGS.first && gain > plainness.gain && loss <= plainness.share * gain;
    this.#calm = calm ? this.#calm + 1 : 0;
    return this.settled;
  }
}
