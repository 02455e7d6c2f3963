import { spend } from "../common/effort.ts";
import { type Holding, keyOfHolding } from "../market/holding.ts";
import { type Agent, worthTo } from "../market/market.ts";
import type { Valuation } from "../market/valuation.ts";
import { narrowed, withTotal } from "./report-space.ts";
import type { Lead } from "./script.ts";

interface Entry {
  /** Pairs of a position in `holdings` and its chance. */
  lottery: number[];
  paid: number;
  answer: number | Valuation | undefined;
}

/**
 * What each report that a search tried wins and pays. An outcome depends on her report and never on her type,
 * so it also shows which of her other types would lie.
 */
export class OutcomeMenu {
  readonly #entries: Entry[] = [];
  readonly #holdings: Holding[] = [];
  readonly #positions = new Map<number | string, number>();
  #lottery: number[] = [];

  note(chance: number, holding: Holding): void {
    const { items, amounts } = holding;
    if (items.length === 0) return;
    const key = items.length === 1 && !amounts ? items[0] : keyOfHolding(holding);
    const position = this.#positions.get(key) ?? this.#holdings.push(holding) - 1;
    this.#positions.set(key, position);
    const lottery = this.#lottery;
    for (let i = 0; i < lottery.length; i += 2) {
      if (lottery[i] !== position) continue;
      lottery[i + 1] += chance;
      return;
    }
    lottery.push(position, chance);
  }

  close(paid: number, weight: number): void {
    const lottery = this.#lottery;
    for (let i = 1; i < lottery.length; i += 2) lottery[i] /= weight;
    this.#entries.push({ lottery, paid: paid / weight, answer: undefined });
    this.#lottery = [];
  }

  /** A play that brings what the last one did. */
  repeat(): void {
    const { lottery, paid } = this.#entries[this.#entries.length - 1];
    this.#entries.push({ lottery, paid, answer: undefined });
  }

  /** Says what she bid or reported in the play just closed, if that was her only answer. */
  label(answer: number | Valuation): void {
    this.#entries[this.#entries.length - 1].answer = answer;
  }

  /** Of the types that her prior allows and whose truthful report is here, the one who gains most by another. */
  liar(agent: Agent, own: Valuation, threshold: number): Lead | undefined {
    const entries = this.#entries.filter(({ answer, paid }) => answer !== undefined && paid < Infinity);
    let best: { type: Valuation; lie: Entry } | undefined;
    let most = threshold;
    for (const truth of entries) {
      const type = typeWhoAnswers(truth.answer ?? own, agent, own);
      if (!type) continue;
      const worths = this.#holdings.map((holding) => worthTo(agent, type, holding));
      const usual = utilityOf(truth, worths);
      for (const lie of entries) {
        const gain = utilityOf(lie, worths) - usual;
        if (gain > most) [best, most] = [{ type, lie }, gain];
      }
      spend(100 + 4 * entries.length + (20 + 4 * type.numbers.length) * worths.length);
    }
    const lie = best?.lie.answer;
    return best && { type: best.type, script: typeof lie === "number" ? { bid: lie } : { report: lie } };
  }
}

function utilityOf({ lottery, paid }: Entry, worths: readonly number[]): number {
  let utility = -paid;
  for (let i = 0; i < lottery.length; i += 2) utility += lottery[i + 1] * worths[lottery[i]];
  return utility;
}

function typeWhoAnswers(answer: number | Valuation, agent: Agent, own: Valuation) {
  const type = typeof answer === "number" ? withTotal(own, agent, answer) : narrowed(answer, own, agent);
  return type && agent.prior.sourceOf(type) ? type : undefined;
}
