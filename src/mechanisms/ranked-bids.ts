import { replaceInOrder, sortInto } from "../allocation/welfare/sort.ts";
import type { Market } from "../market/market.ts";
import { toleranceAt } from "../market/tolerance.ts";
import type { Coins, Participant } from "../play/mechanism.ts";

const MOST_PATCHES = 2;

/** One side of a market in identical items. It is made once and refilled in each run. */
export class RankedBids {
  readonly size: number;
  private readonly market: Market;
  private readonly places: Int32Array;
  /** Bids are kept negated, so that on either side the keenest come first. */
  private readonly sign: number;
  private readonly keys: Float64Array;
  private readonly sorted: Float64Array;
  private readonly coin: string;
  private agents: readonly Participant[] = [];
  /** Keys changed since the ranking was last whole. It outlasts a run that throws. */
  private changes = 0;

  constructor(role: "buyer" | "seller", size: number, market: Market) {
    this.size = size;
    this.market = market;
    this.places = new Int32Array(size);
    this.sign = role === "buyer" ? -1 : 1;
    this.keys = new Float64Array(size);
    this.sorted = new Float64Array(size);
    this.coin = `the tie goes to the next tied ${role}`;
  }

  /** Asks for every bid. Runs mostly differ in one agent, so a few changes are patched into the last ranking. */
  collect(agents: readonly Participant[]): void {
    this.agents = agents;
    const keys = this.keys;
    const sign = this.sign;
    const { size } = this;
    for (let at = 0; at < size; at++) {
      const key = sign * agents[at].bid();
      if (key === keys[at]) continue;
      if (++this.changes <= MOST_PATCHES) replaceInOrder(this.sorted, keys[at], key);
      keys[at] = key;
    }
    if (this.changes > MOST_PATCHES) sortInto(this.sorted, keys, size);
    this.changes = 0;
  }

  bidOf(position: number): number {
    return Math.abs(this.keys[position]);
  }

  /** After `admit`, one of those who trade, counting from 0 in the agents' order. */
  admitted(place: number): Participant {
    return this.agents[this.places[place]];
  }

  /** The nth highest bid or nth lowest ask, counting from 1. A missing bid is -∞, and a missing ask ∞. */
  nth(rank: number): number {
    return this.sign * (rank > this.size ? Infinity : this.sorted[rank - 1]);
  }

  /** Admits the `count` keenest. Coins are tossed only if a tie straddles the cut, with a leaf for each result. */
  admit(count: number, coins: Coins): void {
    const { size } = this;
    const admitted = this.places;
    const keys = this.keys;
    const cut = this.sorted[count - 1];
    const tolerance = toleranceAt(this.market, Math.abs(cut));
    const high = cut + tolerance;
    if (count === size || this.sorted[count] > high) {
      for (let at = 0, found = 0; found < count; at++) {
        admitted[found] = at;
        found += +(keys[at] <= cut);
      }
      return;
    }
    const low = cut - tolerance;
    let places = count;
    let tied = 0;
    for (let at = 0; at < size; at++) {
      if (keys[at] < low) places--;
      else if (keys[at] <= high) tied++;
    }
    for (let at = 0, found = 0; found < count; at++) {
      if (keys[at] > high) continue;
      if (keys[at] >= low) {
        if (!coins.flip(places / tied--, this.coin)) continue;
        places--;
      }
      admitted[found++] = at;
    }
  }
}
