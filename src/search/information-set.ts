import { mix } from "../numerics/random.ts";
import {
  type Answer,
  fingerprint,
  isSelection,
  lotOf,
  offersOf,
  QUERY_BITS,
  type Query,
  requestOf,
  type Selection,
} from "../play/query.ts";
import type { Exchange } from "../play/strategy.ts";

/** After this history, she gives this answer to this query. */
export interface Rule {
  history: Exchange[];
  query: Query;
  answer: Answer;
}

/**
 * Names an information set: all the queries put to her in this run, and her selections. Her own bids and reports
 * are left out, since within one way of playing they follow from the rest.
 */
export class InformationSet {
  #history: readonly Exchange[] | undefined;
  /** The last query, if it was her first in a run. Her history is a new list once it has that. */
  #opening: Query | undefined;
  #folded = 0;
  #key = 0;

  asked(history: readonly Exchange[], query: Query): number {
    const sameRun = history.length > 0 && (history === this.#history || history[0].query === this.#opening);
    this.#history = history;
    this.#opening = history.length === 0 ? query : undefined;
    if (!sameRun) {
      this.#folded = 0;
      this.#key = 0;
    }
    for (; this.#folded < history.length; this.#folded++) {
      const exchange = history[this.#folded];
      if ("answer" in exchange)
        this.#key = exchange.answer.reduce(mix, mix(this.#key, exchange.answer.length));
      else this.#key = mix(this.#key, 2 ** 40 + QUERY_BITS[exchange.query.kind]);
    }
    if (!isSelection(query)) return mix(this.#key, 2 ** 41 + QUERY_BITS[query.kind]);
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

/** As plain data of its own, which can be stored. */
export function ruleOf({ history, query }: Omit<Rule, "answer">, answer: Answer): Rule {
  return {
    history: history.map((earlier) =>
      "answer" in earlier ? { ...earlier, query: snapshot(earlier.query) } : earlier,
    ),
    query: isSelection(query) ? snapshot(query) : query,
    answer,
  };
}

export function snapshot(query: Selection): Selection {
  if (query.kind !== "demand")
    return offersOf(
      query.kind,
      query.lots.map(({ items, price, amounts }) => lotOf([...items], price, amounts)),
      query.held,
      query.heldAmounts,
    );
  const { items, held, heldAmounts, delivery } = query;
  const prices = new Array<number>((items.at(-1) ?? -1) + 1).fill(0);
  for (const item of items) prices[item] = query.prices[item];
  return requestOf([...items], prices, held, delivery, heldAmounts);
}
