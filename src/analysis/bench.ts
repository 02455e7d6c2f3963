import { effortSpent } from "../market/effort.ts";
import { Fault } from "../market/errors.ts";
import type { Market } from "../market/market.ts";
import type { Random } from "../market/random.ts";
import { TooManyBranches } from "../play/branches.ts";
import type { Deviation } from "../play/strategy.ts";
import { Table } from "../play/table.ts";
import type { Move } from "./evidence.ts";
import { DEPTHS, type DepthName } from "./search/depth.ts";
import type { Quest } from "./search/reports.ts";
import { ScriptedPlay } from "./search/script.ts";
import type { Limits } from "./search/situation.ts";
import type { Setup } from "./setup.ts";

/** The tables of one task. They are made afresh, so that no task depends on what its worker ran before. */
export class Bench {
  readonly setup: Setup;
  readonly market: Market;
  readonly table: Table;
  readonly limits: Limits = { leaves: 2 ** 17, deadline: Number.POSITIVE_INFINITY };
  readonly prices: number[];
  readonly #aliased = new Map<number, Table>();
  /** Rules are costly to index, and are played again and again. */
  readonly #plays = new WeakMap<Move, Deviation>();

  constructor(setup: Setup) {
    this.setup = setup;
    this.market = setup.market;
    this.table = tableFor(setup);
    this.prices = setup.posting.prices?.map(({ price }) => price) ?? [];
  }

  aliasTable(agent: number): Table {
    const table = this.#aliased.get(agent) ?? tableFor(this.setup.withAlias(agent));
    this.#aliased.set(agent, table);
    return table;
  }

  /** From now on agents play the scenario's baseline in place of the truth. */
  adoptBaseline(): void {
    for (const { index } of this.market.agents) this.table.adopt(index, this.setup.baseline(index));
  }

  /** The result of some work, unless it meets too many branches or takes more than this effort. */
  within<Result>(effort: number, work: () => Result): Result | undefined {
    const { deadline } = this.limits;
    this.limits.deadline = Math.min(deadline, effortSpent() + effort);
    try {
      return work();
    } catch (error) {
      if (error instanceof TooManyBranches) return undefined;
      throw error;
    } finally {
      this.limits.deadline = deadline;
    }
  }

  /** Undefined when the scenario leaves the search out. */
  quest(depth: DepthName, random: Random): Quest | undefined {
    return this.setup.parts.search ? { depth: DEPTHS[depth], random, prices: this.prices } : undefined;
  }

  deviationFor(agent: number, move: Move): Deviation {
    if (!("strategy" in move)) {
      const play = this.#plays.get(move) ?? new ScriptedPlay(move);
      if (move.rules) this.#plays.set(move, play);
      return play;
    }
    const entry = this.setup
      .repertoire(agent)
      .find(({ strategy, label }) => strategy === move.strategy && label === move.label);
    if (!entry) throw new Fault(`The strategy ${move.strategy} no longer has a deviation "${move.label}".`);
    return entry.deviation;
  }
}

function tableFor({ market, parts, state, cost }: Setup): Table {
  return new Table(market, parts.mechanism, state, cost);
}
