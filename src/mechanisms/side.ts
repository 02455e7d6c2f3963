import { sortInto } from "../allocation/sort.ts";
import type { Coins, Participant } from "../play/mechanism.ts";

/** One side of a market in identical items. It is made once and refilled in each run. */
export class Side {
  /** After `admit`, the positions of those who trade, in the agents' order. */
  readonly admitted: Int32Array;
  readonly size: number;
  /** Bids are kept negated, so that on either side the keenest come first. */
  readonly #sign: number;
  readonly #keys: Float64Array;
  readonly #sorted: Float64Array;
  readonly #tolerance: number;
  readonly #coin: string;

  constructor(role: "buyer" | "seller", size: number, tolerance: number) {
    this.size = size;
    this.admitted = new Int32Array(size);
    this.#sign = role === "buyer" ? -1 : 1;
    this.#keys = new Float64Array(size);
    this.#sorted = new Float64Array(size);
    this.#tolerance = tolerance;
    this.#coin = `the tie goes to the next tied ${role}`;
  }

  collect(agents: readonly Participant[]): void {
    const keys = this.#keys;
    const sign = this.#sign;
    const { size } = this;
    for (let at = 0; at < size; at++) keys[at] = sign * agents[at].bid();
    sortInto(this.#sorted, keys, size);
  }

  /** The nth highest bid or nth lowest ask, counting from 1. A missing bid is -∞, and a missing ask ∞. */
  nth(rank: number): number {
    return this.#sign * (rank > this.size ? Number.POSITIVE_INFINITY : this.#sorted[rank - 1]);
  }

  /** Admits the `count` keenest. Coins are tossed only if a tie straddles the cut, with a leaf for each result. */
  admit(count: number, coins: Coins): void {
    const { admitted, size } = this;
    const keys = this.#keys;
    const cut = this.#sorted[count - 1];
    const high = cut + this.#tolerance;
    if (count === size || this.#sorted[count] > high) {
      for (let at = 0, found = 0; found < count; at++) {
        admitted[found] = at;
        found += +(keys[at] <= cut);
      }
      return;
    }
    const low = cut - this.#tolerance;
    let places = count;
    let tied = 0;
    for (let at = 0; at < size; at++) {
      if (keys[at] < low) places--;
      else if (keys[at] <= high) tied++;
    }
    for (let at = 0, found = 0; found < count; at++) {
      if (keys[at] > high) continue;
      if (keys[at] >= low) {
        if (!coins.flip(places / tied--, this.#coin)) continue;
        places--;
      }
      admitted[found++] = at;
    }
  }
}
