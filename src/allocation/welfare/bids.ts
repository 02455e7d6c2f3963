import { spend } from "../../common/effort.ts";
import { type Bundle, NOTHING } from "../../market/bundle.ts";
import type { Valuation } from "../../market/valuation.ts";
import { kindOf } from "../../market/valuations/index.ts";
import type { Kind } from "../../market/valuations/kind.ts";

export interface Allocation {
  /** One for each valuation. */
  bundles: Bundle[];
  welfare: number;
}

/** No clause, agent or position. */
export const NONE = -1;

/**
 * Valuations of every kind as flat lists of clauses, without zeros, over items renumbered from 0.
 * An allocation is settled by one clause for each agent: a route fills `chosen`, and `award` does the rest.
 * The lists are reused and never cut short, so their lengths mean nothing.
 */
export class Bids {
  agents = 0;
  items = 0;
  /** An agent's clauses run from her `firstClause` to the next agent's; a clause's entries likewise. */
  readonly firstClause: number[] = [0];
  readonly firstEntry: number[] = [0];
  /** By entry. An `xor` bid is spread evenly over its items. */
  readonly item: number[] = [];
  readonly amount: number[] = [];
  /** By clause: what all its items are worth. */
  readonly worth: number[] = [];
  /** By agent: whether her clauses are all or nothing. */
  readonly whole: boolean[] = [];
  readonly chosen: number[] = [];
  /** By item: the most that an additive agent will give for it. */
  readonly reserve: number[] = [];
  readonly #best: number[] = [];
  readonly #holder: number[] = [];
  readonly #position: number[] = [];
  #valuations: readonly Valuation[] = [];
  #onSale: Bundle = NOTHING;
  #clauses = 0;
  #entries = 0;

  /** Additive agents start with their one clause chosen, and the others with none. */
  read(valuations: readonly Valuation[], items: Bundle): this {
    this.#valuations = valuations;
    this.#onSale = items;
    this.agents = valuations.length;
    this.items = items.length;
    this.#clauses = 0;
    this.#entries = 0;
    for (let at = 0; at < items.length; at++) {
      while (this.#position.length <= items[at]) this.#position.push(NONE);
      this.#position[items[at]] = at;
      this.reserve[at] = 0;
    }
    for (let agent = 0; agent < valuations.length; agent++) {
      const kind = kindOf(valuations[agent]);
      this.whole[agent] = kind.whole;
      this.#readClauses(valuations[agent], kind);
      this.firstClause[agent + 1] = this.#clauses;
      const additive = !this.whole[agent] && this.#clauses === this.firstClause[agent] + 1;
      this.chosen[agent] = additive ? this.#clauses - 1 : NONE;
      if (additive) this.raise(this.reserve, this.#clauses - 1);
    }
    spend(60 + 30 * valuations.length + 10 * (this.#entries + items.length));
    return this;
  }

  /** Whether there is anything to decide about her. */
  chooses(agent: number): boolean {
    return this.firstClause[agent + 1] - this.firstClause[agent] > (this.whole[agent] ? 0 : 1);
  }

  /** Lifts the prices, which begin at `offset`, to the clause's amounts. */
  raise(prices: number[] | Float64Array, clause: number, offset = 0): void {
    const { item, amount, firstEntry } = this;
    for (let entry = firstEntry[clause], end = firstEntry[clause + 1]; entry < end; entry++) {
      if (amount[entry] > prices[offset + item[entry]]) prices[offset + item[entry]] = amount[entry];
    }
  }

  /** What the agent gains from a clause of hers at these prices, taking only the items that pay if she may. */
  surplus(agent: number, clause: number, prices: ArrayLike<number>): number {
    const { item, amount, firstEntry } = this;
    const whole = this.whole[agent];
    let total = 0;
    for (let entry = firstEntry[clause], end = firstEntry[clause + 1]; entry < end; entry++) {
      const gain = amount[entry] - prices[item[entry]];
      total += whole ? gain : positivePart(gain);
    }
    return total;
  }

  /** Her clause of greatest positive surplus, or `NONE`. A later clause must do better by `slack`. */
  favourite(agent: number, prices: ArrayLike<number>, slack: number): number {
    let favourite = NONE;
    let toBeat = 0;
    for (let clause = this.firstClause[agent]; clause < this.firstClause[agent + 1]; clause++) {
      const surplus = this.surplus(agent, clause, prices);
      if (surplus > toBeat) {
        favourite = clause;
        toBeat = surplus + slack;
      }
    }
    return favourite;
  }

  /** Chosen `xor` bids get their items. Any other item goes to the earliest chosen clause that values it most. */
  award(): Allocation {
    const { item, firstEntry } = this;
    const best = this.#best;
    const holder = this.#holder;
    for (let at = 0; at < this.items; at++) {
      best[at] = 0;
      holder[at] = NONE;
    }
    const bundles: Bundle[] = new Array(this.agents);
    for (let agent = 0; agent < this.agents; agent++) {
      bundles[agent] = NOTHING;
      const clause = this.chosen[agent];
      if (clause === NONE) continue;
      for (let entry = firstEntry[clause]; entry < firstEntry[clause + 1]; entry++) {
        const amount = this.whole[agent] ? Infinity : this.amount[entry];
        if (amount <= best[item[entry]]) continue;
        best[item[entry]] = amount;
        holder[item[entry]] = agent;
      }
    }
    for (let at = 0; at < this.items; at++) {
      if (holder[at] !== NONE) addItem(bundles, holder[at], this.#onSale[at]);
    }
    let welfare = 0;
    for (let agent = 0; agent < this.agents; agent++)
      welfare += this.#valuations[agent].value(bundles[agent]);
    return { bundles, welfare };
  }

  #readClauses({ bundles, numbers }: Valuation, { oneNumber, whole }: Kind): void {
    if (oneNumber) {
      const scope = bundles.length === 0 ? this.#onSale : bundles[0];
      for (let i = 0; i < scope.length; i++) this.#closeClause(this.#addEntry(scope[i], numbers[0]));
      return;
    }
    for (let clause = 0, next = 0; clause < bundles.length; clause++) {
      const items = bundles[clause];
      let worth = 0;
      for (let i = 0; i < items.length; i++) {
        worth += this.#addEntry(items[i], whole ? numbers[clause] / items.length : numbers[next++]);
      }
      if (whole)
        worth = this.#entries - this.firstEntry[this.#clauses] === items.length ? numbers[clause] : 0;
      this.#closeClause(worth);
    }
  }

  /** Returns the amount added: none for an item that is not on sale. */
  #addEntry(item: number, amount: number): number {
    const at = item < this.#position.length ? this.#position[item] : NONE;
    // Positions left from earlier readings are told by not leading back to their item.
    if (!(amount > 0) || at === NONE || at >= this.items || this.#onSale[at] !== item) return 0;
    this.item[this.#entries] = at;
    this.amount[this.#entries++] = amount;
    return amount;
  }

  #closeClause(worth: number): void {
    if (worth === 0) {
      this.#entries = this.firstEntry[this.#clauses];
      return;
    }
    this.worth[this.#clauses++] = worth;
    this.firstEntry[this.#clauses] = this.#entries;
  }
}

/** max(amount, 0), exactly, and without a branch to mispredict. */
export function positivePart(amount: number): number {
  return (amount + Math.abs(amount)) * 0.5;
}

/** Adds to bundles under construction, each of which is `NOTHING` or a list made here. */
export function addItem(bundles: Bundle[], agent: number, item: number): void {
  if (bundles[agent] === NOTHING) bundles[agent] = [item];
  else (bundles[agent] as number[]).push(item);
}
