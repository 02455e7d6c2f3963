import { spend } from "../../common/effort.ts";
import { Scratch } from "../../common/scratch.ts";
import { type Bids, NONE, positivePart } from "./bids.ts";
import { localSearch } from "./local-search.ts";

const FEWEST_TO_SEED = 5;

/**
 * Branch and bound over each agent's choice of clause, in the agents' order and the clauses'. A later choice
 * replaces an earlier one only when it is better by a margin, which settles ties.
 */
class ClauseSearch {
  #bids!: Bids;
  #depths = 0;
  #margin = 0;
  #toBeat = 0;
  #steps = 0;
  /** By depth: the agent who chooses, her clause, and the most that she and the later ones can add. */
  readonly #agents: number[] = [];
  readonly #path: number[] = [];
  readonly #rest: number[] = [];
  /** By item: 0 once an `xor` bid has taken it, and otherwise 1. */
  readonly #free: number[] = [];
  /** A row for each depth: the highest amount for each item so far, and the highest still to come. */
  #held: Float64Array = new Float64Array(0);
  #ahead: Float64Array = new Float64Array(0);
  readonly #heldMemory = new Scratch();
  readonly #aheadMemory = new Scratch();

  run(bids: Bids, tolerance: number): void {
    const { items, firstClause } = bids;
    let depths = 0;
    for (let agent = 0; agent < bids.agents; agent++) if (bids.chooses(agent)) this.#agents[depths++] = agent;
    if (depths === 0) return;
    const held = this.#heldMemory.floats((depths + 1) * items);
    const ahead = this.#aheadMemory.floats((depths + 1) * items);
    for (let item = 0; item < items; item++) {
      held[item] = 0;
      ahead[depths * items + item] = bids.reserve[item];
      this.#free[item] = 1;
    }
    for (let agent = 0; agent < this.#agents[0]; agent++) {
      if (bids.chosen[agent] !== NONE) bids.raise(held, bids.chosen[agent]);
    }
    for (let depth = 0; depth <= depths; depth++) this.#rest[depth] = 0;
    for (let depth = depths - 1; depth > 0; depth--) {
      const agent = this.#agents[depth];
      const row = depth * items;
      for (let item = 0; item < items; item++) ahead[row + item] = ahead[row + items + item];
      let most = 0;
      for (let clause = firstClause[agent]; clause < firstClause[agent + 1]; clause++) {
        bids.raise(ahead, clause, row);
        most = Math.max(most, bids.surplus(agent, clause, bids.reserve));
      }
      this.#rest[depth] = this.#rest[depth + 1] + most;
    }
    this.#bids = bids;
    this.#depths = depths;
    this.#held = held;
    this.#ahead = ahead;
    // Each depth may give up one margin, and so may the final choice.
    this.#margin = tolerance / (depths + 2);
    this.#steps = 0;
    // Starting just below a good allocation prunes early, and still finds whichever tied one comes first.
    const worthSeeding = depths >= FEWEST_TO_SEED && tolerance > 0;
    this.#toBeat = worthSeeding ? localSearch(bids, this.#agents, depths) - tolerance : -Infinity;
    this.#branch(0, 0);
    spend(4 * this.#steps);
  }

  /** `banked` is the worth of the `xor` bids taken so far. */
  #branch(depth: number, banked: number): void {
    const { items, item, amount, firstClause, firstEntry, reserve } = this.#bids;
    const held = this.#held;
    const ahead = this.#ahead;
    const free = this.#free;
    const agent = this.#agents[depth];
    const whole = this.#bids.whole[agent];
    const row = depth * items;
    // Two bounds: every item at the best amount to come, and every later agent with her best clause.
    let byItems = banked;
    let byAgents = banked + this.#rest[depth + 1];
    for (let at = 0; at < items; at++) {
      const now = held[row + at];
      byItems += free[at] * (now + positivePart(ahead[row + items + at] - now));
      byAgents += free[at] * (now + positivePart(reserve[at] - now));
    }
    this.#steps += 2 * items + firstEntry[firstClause[agent + 1]] - firstEntry[firstClause[agent]];
    let mayAbstain = true;
    for (let clause = firstClause[agent]; clause < firstClause[agent + 1]; clause++) {
      let gain = 0;
      let overItems = 0;
      let overAgents = 0;
      for (let entry = firstEntry[clause], end = firstEntry[clause + 1]; entry < end; entry++) {
        const at = item[entry];
        const now = held[row + at];
        const rise = amount[entry] - now;
        const overAhead = rise - positivePart(ahead[row + items + at] - now);
        const overReserve = rise - positivePart(reserve[at] - now);
        if (!whole) {
          gain += free[at] * positivePart(rise);
          overItems += free[at] * positivePart(overAhead);
          overAgents += free[at] * positivePart(overReserve);
        } else if (free[at] === 1) {
          gain += rise;
          overItems += overAhead;
          overAgents += overReserve;
        } else {
          gain = 0;
          break;
        }
      }
      // A clause that does no more than tie with earlier agents is left out.
      if (gain <= this.#margin) continue;
      mayAbstain = whole;
      this.#descend(depth, clause, banked, Math.min(byItems + overItems, byAgents + overAgents));
    }
    if (mayAbstain) this.#descend(depth, NONE, banked, Math.min(byItems, byAgents));
  }

  /** At the last depth nobody is still to come, so `bound` is the welfare itself. */
  #descend(depth: number, clause: number, banked: number, bound: number): void {
    if (bound <= this.#toBeat) return;
    const bids = this.#bids;
    this.#path[depth] = clause;
    if (depth + 1 === this.#depths) {
      this.#toBeat = bound + this.#margin;
      for (let at = 0; at <= depth; at++) bids.chosen[this.#agents[at]] = this.#path[at];
      return;
    }
    const held = this.#held;
    const next = (depth + 1) * bids.items;
    for (let at = next, items = bids.items; at < next + items; at++) held[at] = held[at - items];
    if (clause !== NONE && bids.whole[this.#agents[depth]]) {
      this.#mark(clause, 0);
      this.#branch(depth + 1, banked + bids.worth[clause]);
      this.#mark(clause, 1);
      return;
    }
    if (clause !== NONE) bids.raise(held, clause, next);
    this.#branch(depth + 1, banked);
  }

  #mark(clause: number, free: number): void {
    const { item, firstEntry } = this.#bids;
    for (let entry = firstEntry[clause]; entry < firstEntry[clause + 1]; entry++)
      this.#free[item[entry]] = free;
  }
}

const search = new ClauseSearch();

export function chooseBySearch(bids: Bids, tolerance: number): void {
  search.run(bids, tolerance);
}
