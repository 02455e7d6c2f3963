// What the mechanism would give her for each report, her rivals' being those of a witness.

import { spend } from "../../common/effort.ts";
import { formatNumber, listOf } from "../../common/wording.ts";
import { describeHolding, type Holding, keyOfHolding } from "../../market/holding.ts";
import { type Agent, worthTo } from "../../market/market.ts";
import type { Valuation } from "../../market/valuation.ts";
import { seedFor } from "../../numerics/random.ts";
import { looksPositive, noMoments, record } from "../../numerics/statistics/moments.ts";
import { isTooManyBranches } from "../../play/branches.ts";
import type { Deviation } from "../../play/strategy.ts";
import { batchOf } from "../../search/batch.ts";
import type { DecisionProblem } from "../../search/decision-problem.ts";
import { coinsOf, type EvidenceEvaluator } from "../regret/evidence-evaluator.ts";

/** What comes of acting as one type. */
export interface Deal {
  report: Valuation;
  lottery: Map<string, { holding: Holding; chance: number }>;
  pays: number;
}

const TOSSES = 256;

export class ReportTrial {
  private readonly evaluator: EvidenceEvaluator;
  readonly problem: DecisionProblem;
  readonly agent: Agent;
  /** Whether the coins are sampled. */
  readonly estimated: boolean;
  tried = 0;

  constructor(evaluator: EvidenceEvaluator) {
    const { sample } = evaluator.evidence;
    this.evaluator = evaluator;
    this.estimated = sample !== undefined;
    this.problem = evaluator.calculator(
      sample ? evaluator.spread(sample.seed, TOSSES, coinsOf(evaluator.evidence)) : evaluator.allWorlds(),
    ).usual;
    this.agent = this.problem.player.agent;
  }

  /** Those of the reports that are open to her, and whose coins can be counted. */
  dealsFor(reports: readonly Valuation[], problem = this.problem): Deal[] {
    const { game } = problem;
    const posing = reports.map(
      (report): Deviation => ({ label: "trying another report", pose: () => report }),
    );
    batchOf(problem)?.prefetch(() => {
      for (const play of posing) problem.forEachRun(play, () => {});
    });
    return reports.flatMap((report, at) => {
      const deal: Deal = { report, lottery: new Map(), pays: 0 };
      this.tried++;
      try {
        problem.forEachRun(posing[at], (chance) => {
          const holding = game.ledger.holding(this.agent.index);
          const key = keyOfHolding(holding);
          deal.lottery.set(key, { holding, chance: chance + (deal.lottery.get(key)?.chance ?? 0) });
          deal.pays += problem.isClosed() ? Number.NaN : chance * problem.paidNow();
        });
      } catch (error) {
        if (!isTooManyBranches(error)) throw error;
        return [];
      }
      return Number.isNaN(deal.pays) ? [] : [deal];
    });
  }

  /** What a type makes of what a report wins. */
  worth(type: Valuation, { lottery }: Deal): number {
    let sum = 0;
    for (const { holding, chance } of lottery.values()) sum += chance * worthTo(this.agent, type, holding);
    spend((30 + 4 * type.numbers.length) * lottery.size);
    return sum;
  }

  /** By how much two types would together rather have each other's allocations. Monotone rules keep it at most 0. */
  breach(first: Deal, second: Deal): number {
    const envy = (own: Deal, other: Deal) => this.worth(own.report, other) - this.worth(own.report, own);
    return envy(first, second) + envy(second, first);
  }

  /** Where coins are sampled, a breach that was picked from many must show again on fresh tosses. */
  breachIsSure(first: Deal, second: Deal): boolean {
    if (!this.estimated) return true;
    const { evaluator } = this;
    const breaches = noMoments();
    for (let toss = 0; toss < 16 * TOSSES; toss++) {
      const { usual } = evaluator.calculator([
        evaluator.world(seedFor("monotonicity"), toss, coinsOf(evaluator.evidence)),
      ]);
      const [one, other] = this.dealsFor([first.report, second.report], usual);
      if (!other) return false;
      record(breaches, this.breach(one, other));
      if (toss >= TOSSES && looksPositive(breaches, 8)) break;
    }
    return looksPositive(breaches, 5);
  }

  /** Completes "she ends with…". */
  describe({ lottery }: Deal): string {
    const { itemNames } = this.problem.game.market;
    const parts = [...lottery.values()].sort((a, b) => b.chance - a.chance);
    if (parts.length === 1) return describeHolding(parts[0].holding, itemNames);
    const shown = parts.filter(({ holding }) => holding.items.length > 0);
    return listOf(
      shown.map(
        ({ holding, chance }) =>
          `${describeHolding(holding, itemNames)} with chance ${formatNumber(chance, 3)}`,
      ),
      3,
    );
  }
}
