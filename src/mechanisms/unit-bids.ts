import { type Block, blocksOf, nthUnit } from "../allocation/units.ts";
import { spend } from "../common/effort.ts";
import { groupBy } from "../common/group-by.ts";
import { type Market, mostUnitsOf } from "../market/market.ts";
import { toleranceAt } from "../market/tolerance.ts";
import type { Coins, Participant } from "../play/mechanism.ts";

/** One side of a market in units of one good, the keenest first. */
export class UnitBids {
  readonly blocks: (Block & { agent: Participant })[] = [];
  private readonly role: "buyer" | "seller";
  private readonly market: Market;
  private readonly good: number;

  /** Asks each for her report. A seller offers every unit that she owns, and one that she does not list at 0. */
  constructor(role: "buyer" | "seller", agents: readonly Participant[], market: Market) {
    this.role = role;
    this.market = market;
    [this.good] = market.items;
    for (const agent of agents) {
      let most = mostUnitsOf(agent, this.good);
      for (const { amount, count } of blocksOf(agent.report(), this.good, most)) {
        this.blocks.push({ agent, amount, count });
        most -= count;
      }
      if (role === "seller" && most > 0) this.blocks.push({ agent, amount: 0, count: most });
    }
    this.blocks.sort(role === "buyer" ? (a, b) => b.amount - a.amount : (a, b) => a.amount - b.amount);
    spend(500 + 400 * agents.length + 150 * this.blocks.length);
  }

  /** The nth highest bid or nth lowest ask, counting from 1. A missing bid is -∞, and a missing ask ∞. */
  nth(rank: number): number {
    return nthUnit(this.blocks, rank) ?? (this.role === "buyer" ? -Infinity : Infinity);
  }

  /** Amounts this close are tied. Every unit may lose that much, so they share the market's tolerance. */
  slackAt(amount: number): number {
    const { market, good } = this;
    return Math.max(toleranceAt(market, amount) / (market.supply?.[good] ?? 1), 4 * Number.EPSILON * amount);
  }

  /** The `count` keenest units. Agents who tie at the cut are served in a random order. */
  admit(count: number, coins: Coins): (Block & { agent: Participant })[] {
    const cut = nthUnit(this.blocks, count);
    if (cut === undefined) return this.blocks;
    const slack = this.slackAt(cut);
    const first = this.blocks.findIndex(({ amount }) => Math.abs(amount - cut) <= slack);
    const admitted = this.blocks.slice(0, first);
    const tied = this.blocks.slice(first).filter(({ amount }) => Math.abs(amount - cut) <= slack);
    const unitsIn = (blocks: readonly Block[]) => blocks.reduce((sum, block) => sum + block.count, 0);
    let places = count - unitsIn(admitted);
    if (unitsIn(tied) <= places) return [...admitted, ...tied];
    const waiting = [...groupBy(tied, ({ agent }) => agent).values()];
    while (places > 0) {
      const [next] = waiting.splice(coins.pick(waiting.length, `the tie goes to this tied ${this.role}`), 1);
      for (const block of next) {
        admitted.push({ ...block, count: Math.min(places, block.count) });
        places = Math.max(0, places - block.count);
      }
    }
    return admitted;
  }
}

export function unitsByAgent(blocks: readonly (Block & { agent: Participant })[]): Map<Participant, number> {
  const units = new Map<Participant, number>();
  for (const { agent, count } of blocks) if (count > 0) units.set(agent, (units.get(agent) ?? 0) + count);
  return units;
}
