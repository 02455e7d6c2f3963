import { spend } from "../../common/effort.ts";
import { Scratch } from "../../common/scratch.ts";
import { type Bundle, union } from "../../market/bundle.ts";
import type { Terms } from "../../market/valuations/clauses.ts";
import type { Delivery, Menu } from "./menu.ts";
import { bestRequest, type Decision, outOfReach, type Relaxation } from "./request-search.ts";

/** Clauses times patterns of arrival. */
const LARGEST_TABLE = 2 ** 22;

// Reused between requests, since making a typed array costs more than a small request does.
const memory = {
  gains: new Scratch(),
  parcelGains: new Scratch(),
  sums: new Scratch(),
  weights: new Scratch(),
};

export function xosRequest(terms: Terms, menu: Menu, delivery: Delivery, tolerance: number): Bundle {
  const request = new XosRequest(terms, menu, delivery, tolerance);
  return union(request.certain, bestRequest(request, tolerance));
}

/**
 * The bound lets her settle each open item after seeing what arrives: she then has it only under the
 * clauses in which it is worth its price.
 */
class XosRequest implements Relaxation {
  readonly doubtful: number[] = [];
  /** Items that are worth their price whatever else she gets. */
  readonly certain: number[] = [];
  readonly cost: number;
  readonly #clauses: number;
  readonly #chance: number;
  /** By clause: what her holdings are worth. */
  readonly #held: number[];
  /** By menu position and clause: worth less price. */
  readonly #gains: Float64Array;
  /** By parcel and clause: what its arrival adds. */
  readonly #parcelGains: Float64Array;
  /** The menu positions that matter in each parcel, and the parcel of each. */
  readonly #members: number[][] = [];
  readonly #parcelOf: number[];
  readonly #decisions: Decision[];
  /** The menu position of each doubtful item. */
  readonly #order: number[] = [];

  constructor({ bundles, numbers }: Terms, menu: Menu, delivery: Delivery, tolerance: number) {
    const { items, prices, held } = menu;
    const clauses = bundles.length;
    this.#clauses = clauses;
    this.#chance = delivery.chance;
    this.#held = [];
    const gains = memory.gains.floats(items.length * clauses);
    this.#gains = gains;
    this.#parcelGains = memory.parcelGains.floats(items.length * clauses);
    this.#parcelOf = [];
    this.#decisions = [];
    for (let at = 0; at < items.length; at++) {
      for (let c = 0; c < clauses; c++) gains[at * clauses + c] = -prices[items[at]];
      this.#parcelOf.push(-1);
      this.#decisions.push("open");
    }
    for (let c = 0, start = 0; c < clauses; start += bundles[c++].length) {
      const clause = bundles[c];
      let worth = 0;
      for (let i = 0, at = 0, own = 0; i < clause.length; i++) {
        while (at < items.length && items[at] < clause[i]) at++;
        while (own < held.length && held[own] < clause[i]) own++;
        if (own < held.length && held[own] === clause[i]) worth += numbers[start + i];
        else if (at < items.length && items[at] === clause[i]) gains[at * clauses + c] += numbers[start + i];
      }
      this.#held.push(worth);
    }
    this.#sortOut(items, delivery, tolerance / delivery.chance);
    for (let parcel = 0; parcel < this.#members.length; parcel++) this.#total(parcel);

    const table = clauses * 2 ** this.#members.length;
    this.cost = 60 + 2 * table;
    spend(1000 + 20 * items.length * clauses);
    if (table > LARGEST_TABLE && this.doubtful.length > 0) throw outOfReach(this.doubtful.length);
  }

  /** An item adds at least its least gain to any bundle, and at most its greatest. */
  #sortOut(items: Bundle, delivery: Delivery, margin: number): void {
    const labels: number[] = [];
    const stakes: number[] = [];
    const order = this.#order;
    for (let at = 0; at < items.length; at++) {
      let least = Infinity;
      let greatest = -Infinity;
      for (let c = 0; c < this.#clauses; c++) {
        least = Math.min(least, this.#gains[at * this.#clauses + c]);
        greatest = Math.max(greatest, this.#gains[at * this.#clauses + c]);
      }
      stakes.push(greatest);
      if (greatest <= margin) continue;
      if (least > margin) {
        this.certain.push(items[at]);
        this.#decisions[at] = "taken";
        // What adds the same to every clause has no bearing on the rest.
        if (least === greatest) continue;
      } else {
        let place = order.length;
        for (; place > 0 && stakes[order[place - 1]] < greatest; place--) order[place] = order[place - 1];
        order[place] = at;
      }
      const label = delivery.parcels[items[at]];
      if (!labels.includes(label)) {
        labels.push(label);
        this.#members.push([]);
      }
      this.#parcelOf[at] = labels.indexOf(label);
      this.#members[this.#parcelOf[at]].push(at);
    }
    for (let i = 0; i < order.length; i++) this.doubtful.push(items[order[i]]);
  }

  decide(position: number, decision: Decision): void {
    const at = this.#order[position];
    if (this.#decisions[at] === decision) return;
    this.#decisions[at] = decision;
    this.#total(this.#parcelOf[at]);
  }

  #total(parcel: number): void {
    const clauses = this.#clauses;
    const members = this.#members[parcel];
    for (let c = 0; c < clauses; c++) {
      let total = 0;
      for (let i = 0; i < members.length; i++) {
        const decision = this.#decisions[members[i]];
        const gain = this.#gains[members[i] * clauses + c];
        if (decision !== "left" && (gain > 0 || decision === "taken")) total += gain;
      }
      this.#parcelGains[parcel * clauses + c] = total;
    }
  }

  bound(): number {
    const clauses = this.#clauses;
    const gains = this.#parcelGains;
    const arrives = this.#chance;
    const parcels = this.#members.length;
    const table = memory.sums.floats(clauses << parcels);
    const weights = memory.weights.floats(1 << parcels);
    let expected = 0;
    for (let c = 0; c < clauses; c++) {
      table[c] = this.#held[c];
      expected = Math.max(expected, table[c]);
    }
    weights[0] = 1;
    // Each parcel doubles the patterns of arrival. A pattern's chance is its weight times `none`.
    const odds = arrives / (1 - arrives);
    let none = 1;
    for (let start = 0, patterns = 1; start < parcels * clauses; start += clauses) {
      let empty = true;
      for (let c = 0; c < clauses && empty; c++) empty = gains[start + c] === 0;
      if (empty) continue;
      const size = patterns * clauses;
      for (let pattern = 0, from = 0; pattern < patterns; pattern++) {
        let best = table[from] + gains[start];
        table[size + from++] = best;
        for (let c = 1; c < clauses; c++, from++) {
          const sum = table[from] + gains[start + c];
          table[size + from] = sum;
          // No branch, since which clause is best cannot be predicted.
          const higher = +(sum > best);
          best = higher * sum + (1 - higher) * best;
        }
        const weight = weights[pattern] * odds;
        weights[patterns + pattern] = weight;
        expected += weight * best;
      }
      patterns *= 2;
      none *= 1 - arrives;
    }
    return expected * none;
  }
}
