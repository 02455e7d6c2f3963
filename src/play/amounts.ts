import { spend } from "../common/effort.ts";
import { Fault } from "../common/errors.ts";
import { countOf } from "../common/wording.ts";
import type { Bundle } from "../market/bundle.ts";
import { AMOUNT_SLACK, type Holding } from "../market/holding.ts";
import type { Market } from "../market/market.ts";

/** How much of each item each party holds, once that is more than who has it. */
export class Amounts {
  private readonly market: Market;
  private readonly width: number;
  /** A row for each party, the auctioneer's first. */
  private readonly table: Float64Array;

  constructor(market: Market) {
    this.market = market;
    this.width = market.owners.length;
    this.table = new Float64Array((market.agents.length + 1) * this.width);
  }

  /** In a market with units: as they start. */
  reset(): void {
    const { table, width } = this;
    const { supply = [], agents, kind } = this.market;
    table.fill(0);
    spend(20 + table.length / 8);
    if (kind === "one-sided") table.set(supply);
    else
      for (const { index, items, units = [] } of agents)
        for (let at = 0; at < items.length; at++) table[(index + 1) * width + items[at]] = units[at];
  }

  /** In any other market: as whole items are held so far. */
  copy(holders: Int32Array): void {
    this.table.fill(0);
    spend(20 + this.table.length / 8);
    for (let item = 0; item < holders.length; item++) this.table[(holders[item] + 1) * this.width + item] = 1;
  }

  of(party: number, item: number): number {
    return this.table[(party + 1) * this.width + item];
  }

  /** False, and nothing moves, if `from` has too little. */
  move(item: number, amount: number, from: number, to: number): boolean {
    const { table, width } = this;
    const held = table[(from + 1) * width + item];
    if (amount > held + AMOUNT_SLACK) return false;
    table[(from + 1) * width + item] = Math.max(0, held - amount);
    table[(to + 1) * width + item] += amount;
    return true;
  }

  holding(party: number): Required<Holding> {
    const items: number[] = [];
    const amounts: number[] = [];
    for (let item = 0, at = (party + 1) * this.width; item < this.width; item++, at++) {
      if (this.table[at] === 0) continue;
      items.push(item);
      amounts.push(this.table[at]);
    }
    return { items, amounts };
  }
}

export function checkAmounts(items: Bundle, amounts: readonly number[]): void {
  if (amounts.length !== items.length)
    throw new Fault(`it gave ${countOf(amounts.length ?? 0, "amount")} for ${countOf(items.length, "item")}`);
  for (let at = 0; at < amounts.length; at++)
    if (!(Number.isFinite(amounts[at]) && amounts[at] >= 0))
      throw new Fault(`it named an amount of ${String(amounts[at])}`);
}
