import type { Bundle } from "../market/bundle.ts";
import type { Market } from "../market/market.ts";
import { describeValuation } from "../market/notation.ts";
import { clausesOf, fromClauses, Valuation, type ValuationSpec } from "../market/valuation.ts";
import { kindOf } from "../market/valuations/index.ts";
import { mix } from "../numerics/random.ts";
import { fingerprint, QUERY_BITS, type Selection } from "../play/query.ts";
import type { Deviation, Exchange, View } from "../play/strategy.ts";
import { describeAnswer, describeBid, describeQuery } from "../play/transcript.ts";

/** After this history, she gives this answer to this query. */
export interface Rule {
  history: Exchange[];
  query: Selection;
  answer: Bundle;
}

/** A deviation that the search made up. Whatever it leaves out is answered truthfully. */
export interface Script {
  bid?: number;
  report?: ValuationSpec;
  rules?: Rule[];
}

export const TRUTH: Script = {};

/**
 * Names an information set: all the queries put to her in this run and her answers to them. It folds each
 * query in as it comes, because a mechanism may reuse the arrays in it.
 */
export class InformationSet {
  #history: readonly Exchange[] | undefined;
  #folded = 0;
  #key = 0;

  /** Whether this is her first selection of a run. */
  isFresh(history: readonly Exchange[]): boolean {
    return history !== this.#history;
  }

  asked(history: readonly Exchange[], query: Selection): number {
    if (this.isFresh(history)) {
      this.#history = history;
      this.#folded = 0;
      this.#key = 0;
    }
    for (; this.#folded < history.length; this.#folded++) {
      const exchange = history[this.#folded];
      if ("answer" in exchange)
        this.#key = exchange.answer.reduce(mix, mix(this.#key, exchange.answer.length));
      else this.#key = mix(this.#key, 2 ** 40 + QUERY_BITS[exchange.query.kind]);
    }
    this.#key = mix(this.#key, fingerprint(query));
    return this.#key;
  }
}

export function keyOf({ history, query }: Pick<Rule, "history" | "query">): number {
  const informationSet = new InformationSet();
  const sofar: Exchange[] = [];
  for (const exchange of history) {
    if ("answer" in exchange) informationSet.asked(sofar, exchange.query);
    sofar.push(exchange);
  }
  return informationSet.asked(sofar, query);
}

/** A query as plain data of its own. */
export function snapshot(query: Selection): Selection {
  if (query.kind !== "demand")
    return { ...query, lots: query.lots.map(({ items, price }) => ({ items: [...items], price })) };
  const { items, held, delivery } = query;
  const prices = new Array<number>((items.at(-1) ?? -1) + 1).fill(0);
  for (const item of items) prices[item] = query.prices[item];
  return { kind: "demand", items: [...items], prices, held, ...(delivery && { delivery }) };
}

/** A script in play. The search changes its report between runs. */
export class ScriptedPlay implements Deviation {
  reported: Valuation | undefined;
  #bid: number | undefined;
  readonly #answers: Map<number, Bundle> | undefined;
  readonly #informationSet = new InformationSet();

  constructor({ bid, report, rules }: Script) {
    this.#bid = bid;
    this.reported = report && Valuation.from(report);
    this.#answers = rules && new Map(rules.map((rule) => [keyOf(rule), rule.answer]));
  }

  /** Shown when a run fails. */
  get label(): string {
    if (this.#bid !== undefined) return `bidding ${this.#bid}`;
    return this.reported
      ? `reporting the values [${this.reported.numbers.join(", ")}]`
      : "trying other answers";
  }

  setBid(bid: number): void {
    this.#bid = bid;
  }

  setReport(report: Valuation): void {
    this.reported = report;
  }

  bid(honest: number): number {
    return this.#bid ?? honest;
  }

  report(honest: Valuation): Valuation {
    return this.reported ?? honest;
  }

  select(honest: Bundle, query: Selection, view: View): Bundle {
    return this.#answers?.get(this.#informationSet.asked(view.history, query)) ?? honest;
  }
}

const RULES_SHOWN = 2;

/** Completes "she gains by…". */
export function describeScript({ bid, report, rules = [] }: Script, market: Market): string {
  const { itemNames: names, tolerance } = market;
  const parts = rules.slice(0, RULES_SHOWN).map(({ history, query, answer }) => {
    const turn = history.length > 0 ? ` at her query ${history.length + 1}` : "";
    const act = describeAnswer(query, answer, names).replace(/^(agree|refus|request)e?s/, "$1ing");
    return `${act} when ${describeQuery(query, names)}${turn}`;
  });
  if (rules.length > RULES_SHOWN) parts.push(`changing ${rules.length - RULES_SHOWN} more of her answers`);
  if (report) parts.unshift(`reporting ${describeReport(Valuation.from(report), market)}`);
  if (bid !== undefined) parts.unshift(`bidding ${describeBid(bid, tolerance)}`);
  return parts.join(", and ") || "answering truthfully";
}

/** Without the zeros that the search adds to make room. */
function describeReport(report: Valuation, { itemNames: names, tolerance }: Market): string {
  const { oneNumber, whole } = kindOf(report);
  if (oneNumber) return describeBid(report.numbers[0], tolerance);
  const clauses = clausesOf(report)
    .filter(({ amounts }) => amounts.some((amount) => amount > 0))
    .map(({ items, amounts }) => ({
      items: whole ? items : items.filter((_, i) => amounts[i] > 0),
      amounts: amounts.filter((amount) => amount > 0),
    }));
  return clauses.length > 0
    ? describeValuation(fromClauses(report.kind, clauses), names)
    : "0 for everything";
}
