// The inner auction of m-bd: VCG for the items handed in, with a penalty on each seller's items.

import { spend } from "../../../common/effort.ts";
import { Scratch } from "../../../common/scratch.ts";
import { type Bundle, NOTHING, union } from "../../../market/bundle.ts";
import type { Valuation } from "../../../market/valuation.ts";

/** An acceptor's items. Selling them to t buyers costs H(t) times her median. */
export interface Consignment {
  readonly items: Bundle;
  readonly median: number;
}

export interface Bidder {
  readonly report: Valuation;
  /** Her endowment, which she keeps. */
  readonly items: Bundle;
}

interface Purchase {
  readonly items: Bundle;
  readonly payment: number;
}

const MOST_STEPS = 5e8;
const MOST_STATES = 2 ** 22;
const USELESS = -Infinity;

const memory = { gains: new Scratch(), best: new Scratch(), sold: new Scratch(), taken: new Scratch() };

/** Whether a resale of all these endowments, to this many bidders, is small enough. */
export function resaleInReach(endowments: readonly Bundle[], bidders: number): boolean {
  const items = endowments.reduce((total, { length }) => total + length, 0);
  const tallies = endowments.reduce((product, { length }) => product * talliesFor(length), bidders);
  return tallies * 3 ** items <= MOST_STEPS && tallies * 2 ** items <= MOST_STATES;
}

/** While some of her items are sold and some are not, they have had from 1 to size - 1 buyers. */
function talliesFor(size: number): number {
  return Math.max(1, size - 1);
}

/**
 * Dynamic programming over the bidders. A state is the set of items left, as bits with the first item
 * highest, and a tally whose digits count each consignment's buyers after its first.
 */
export class Resale {
  private readonly bidders: readonly Bidder[];
  readonly #items: Bundle;
  readonly #sets: number;
  readonly #lots: { set: number; median: number; place: number; radix: number }[] = [];
  readonly #states: number;
  readonly #slack: number;
  /** By bidder and set: what it adds to her value, or `USELESS` if one of its items adds nothing. */
  readonly #gains: Float64Array;
  /** By bidder: the items that are in any useful set. */
  readonly #wanted: number[] = [];
  /** By bidder and state: the objective from here on, the number of items sold, and the set that she takes. */
  readonly #best: Float64Array;
  readonly #sold: Float64Array;
  readonly #taken: Float64Array;
  #absent = -1;

  constructor(consignments: readonly Consignment[], bidders: readonly Bidder[], tolerance: number) {
    this.bidders = bidders;
    this.#items = consignments.reduce((all, { items }) => union(all, items), NOTHING);
    this.#sets = 1 << this.#items.length;
    let place = 1;
    for (const { items, median } of consignments) {
      const set = items.reduce((bits, item) => bits | (this.#sets >> (this.#items.indexOf(item) + 1)), 0);
      const radix = talliesFor(items.length);
      this.#lots.push({ set, median, place, radix });
      place *= radix;
    }
    this.#states = place * this.#sets;
    // Each bidder's ties can give up this much once for each item.
    this.#slack = tolerance / (4 * bidders.length * (this.#items.length + 1));
    this.#gains = memory.gains.floats(bidders.length * this.#sets);
    this.#best = memory.best.floats(bidders.length * this.#states);
    this.#sold = memory.sold.floats(bidders.length * this.#states);
    this.#taken = memory.taken.floats(bidders.length * this.#states);
    for (let bidder = 0; bidder < bidders.length; bidder++) this.#tabulate(bidder);
  }

  /** What each bidder wins and pays. Ties sell the fewest items, and the earliest of them to the earliest bidder. */
  purchases(): Purchase[] {
    const objective = this.#solveWithout(-1);
    const won: number[] = [];
    for (let bidder = 0, left = this.#sets - 1, tally = 0; bidder < this.bidders.length; bidder++) {
      const set = this.#taken[bidder * this.#states + tally * this.#sets + left];
      won.push(set);
      tally = this.#tallyAfter(tally, left, set);
      left ^= set;
    }
    return won.map((set, bidder) => {
      if (set === 0) return { items: NOTHING, payment: 0 };
      const withoutHerValue = objective - this.#gains[bidder * this.#sets + set];
      return { items: this.#bundleFor(set), payment: this.#solveWithout(bidder) - withoutHerValue };
    });
  }

  #tabulate(bidder: number): void {
    const { report, items } = this.bidders[bidder];
    const gains = this.#gains;
    const row = bidder * this.#sets;
    const endowment = report.value(items);
    let wanted = 0;
    for (let set = 0; set < this.#sets; set++) {
      gains[row + set] = report.value(union(items, this.#bundleFor(set))) - endowment;
    }
    // Downwards, so that each set is compared with its subsets before they are struck out.
    for (let set = this.#sets - 1; set > 0; set--) {
      let rest = set;
      while (rest > 0 && gains[row + (set ^ (rest & -rest))] < gains[row + set]) rest &= rest - 1;
      if (rest === 0) wanted |= set;
      else gains[row + set] = USELESS;
    }
    this.#wanted.push(wanted);
    spend(this.#sets * (100 + 4 * report.numbers.length));
  }

  #solveWithout(absent: number): number {
    const cells = this.bidders.length * this.#states;
    spend(200 + cells / 2);
    this.#absent = absent;
    this.#best.fill(Number.NaN, 0, cells);
    return this.#solve(0, 0, this.#sets - 1);
  }

  #solve(bidder: number, tally: number, left: number): number {
    const cell = bidder * this.#states + tally * this.#sets + left;
    if (!Number.isNaN(this.#best[cell])) return this.#best[cell];
    const wanted = bidder === this.#absent ? 0 : this.#wanted[bidder] & left;
    let best = -Infinity;
    let steps = 0;
    for (let set = wanted, done = false; !done; done = set === 0, set = (set - 1) & wanted, steps++) {
      let total = this.#gains[bidder * this.#sets + set];
      if (total === USELESS) continue;
      steps += 4 + 2 * this.#lots.length;
      total -= this.#penalty(tally, left, set);
      let sold = countBits(set);
      if (bidder + 1 < this.bidders.length) {
        const after = this.#tallyAfter(tally, left, set);
        total += this.#solve(bidder + 1, after, left ^ set);
        sold += this.#sold[(bidder + 1) * this.#states + after * this.#sets + (left ^ set)];
      }
      if (total > best + this.#slack || (total >= best - this.#slack && sold < this.#sold[cell])) {
        best = total;
        this.#sold[cell] = sold;
        this.#taken[cell] = set;
      }
    }
    spend(4 * steps);
    this.#best[cell] = best;
    return best;
  }

  /** A consignment's tth buyer adds H(t) - H(t - 1) = 1/t of the median. */
  #penalty(tally: number, left: number, set: number): number {
    let penalty = 0;
    for (const { set: own, median, place, radix } of this.#lots) {
      if ((own & set) === 0) continue;
      const earlier = (own & left) === own ? 0 : 1 + (Math.floor(tally / place) % radix);
      penalty += median / (earlier + 1);
    }
    return penalty;
  }

  #tallyAfter(tally: number, left: number, set: number): number {
    let after = tally;
    for (const { set: own, place } of this.#lots) {
      // The count matters only while something is left to sell.
      if ((own & set) !== 0 && (own & left) !== own && (own & left & ~set) !== 0) after += place;
    }
    return after;
  }

  #bundleFor(set: number): Bundle {
    const bundle: number[] = [];
    for (let at = 0; at < this.#items.length; at++)
      if (set & (this.#sets >> (at + 1))) bundle.push(this.#items[at]);
    return bundle;
  }
}

function countBits(set: number): number {
  let count = 0;
  for (let rest = set; rest > 0; rest &= rest - 1) count++;
  return count;
}
