import { type Holding, keyOfHolding, namesIn } from "../../market/holding.ts";
import type { Step } from "../../play/transcript.ts";
import type { LotteryRow } from "../../results/witness.ts";
import type { DecisionProblem } from "../../search/decision-problem.ts";
import { heldBy } from "../../search/payoff.ts";

const MOST_ROWS = 16;

/** The arithmetic behind an expected utility: by coin outcome where they are few, and else by what she holds. */
export class Lottery {
  private readonly names: readonly string[];
  readonly #byHolding = new Map<string, LotteryRow>();
  /** Undefined once the runs are too many, or differ in more than their coins. */
  #byCoins: LotteryRow[] | undefined;

  constructor(names: readonly string[], oneProfile: boolean) {
    this.names = names;
    this.#byCoins = oneProfile ? [] : undefined;
  }

  /** Adds every run that she may meet in a decision problem, which has this share of the whole chance. */
  add(problem: DecisionProblem, share: number): void {
    const { coinSource } = problem.game;
    const coins: Step[] = [];
    coinSource.log = this.#byCoins && coins;
    try {
      problem.forEachRun(problem.player.deviation, (chance) => {
        const holding = heldBy(problem.game, problem.holders);
        this.#note(share * chance, holding, problem.worthNow(), problem.paidNow(), coins.splice(0));
      });
    } finally {
      coinSource.log = undefined;
    }
  }

  #note(chance: number, holding: Holding, value: number, pays: number, coins: Step[]): void {
    const key = keyOfHolding(holding);
    const earlier = this.#byHolding.get(key);
    const holds = earlier?.holds ?? namesIn(holding, this.names);
    const row = { chance, holds, value, pays, utility: value - pays };
    this.#byHolding.set(key, earlier ? blend([earlier, row], holds) : row);
    if (this.#byCoins?.length === MOST_ROWS) this.#byCoins = undefined;
    if (!this.#byCoins) return;
    const when = coins.map(({ text, result }) => `${text}: ${result}`).join("; ");
    this.#byCoins.push(when ? { when, ...row } : row);
  }

  rows(): LotteryRow[] {
    if (this.#byCoins) return this.#byCoins;
    const rows = [...this.#byHolding.values()].sort((a, b) => b.chance - a.chance);
    if (rows.length <= MOST_ROWS) return rows;
    const rest = rows.splice(MOST_ROWS - 1);
    return [...rows, { others: rest.length, ...blend(rest, []) }];
  }

  utility(): number {
    return this.rows().reduce((sum, { chance, utility }) => sum + chance * utility, 0);
  }
}

function blend(rows: readonly LotteryRow[], holds: string[]): LotteryRow {
  const chance = rows.reduce((sum, row) => sum + row.chance, 0);
  const mean = (key: "value" | "pays") =>
    rows[0][key] +
    (chance > 0 ? rows.reduce((sum, row) => sum + row.chance * (row[key] - rows[0][key]), 0) / chance : 0);
  const [value, pays] = [mean("value"), mean("pays")];
  return { chance, holds, value, pays, utility: value - pays };
}
