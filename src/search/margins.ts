// Rules for offers and requests that carry over to prices that she has never seen.

import { spend } from "../common/effort.ts";
import { doubles } from "../common/scratch.ts";
import type { Bundle } from "../market/bundle.ts";
import type { Valuation } from "../market/valuation.ts";
import { lotOf, offersOf, optionsOf, requestOf, type Selection, truthfulSelection } from "../play/query.ts";

/** She takes an option only if it leaves her more than `amount`, which may be negative; or always; or never. */
export interface Margin {
  /** Which of her offers and requests in a run, from 0. Absent: all of them. */
  turn?: number;
  /** A lot's position, or an item of a menu. Absent: all of them. */
  option?: number;
  /** Whether `option` is an item. */
  item?: boolean;
  amount: number | "accept" | "refuse";
}

/** Where several margins speak of an option, the most particular counts. */
export function marginFor(margins: readonly Margin[], turn?: number, option?: number): Margin["amount"] {
  let amount: Margin["amount"] = 0;
  let rank = -1;
  for (let at = 0; at < margins.length; at++) {
    const margin = margins[at];
    if ((margin.turn ?? turn) !== turn || (margin.option ?? option) !== option) continue;
    const own = (margin.turn === undefined ? 0 : 1) + (margin.option === undefined ? 0 : 2);
    if (own <= rank) continue;
    amount = margin.amount;
    rank = own;
  }
  return amount;
}

export function answerWithin(
  margins: readonly Margin[],
  turn: number,
  query: Selection,
  type: Valuation,
  honest: Bundle,
): Bundle {
  const options = optionsOf(query);
  const amounts: Margin["amount"][] = [];
  const shifts: number[] = [];
  let shifted = false;
  for (let i = 0; i < options.length; i++) {
    const amount = marginFor(margins, turn, options[i]);
    amounts.push(amount);
    shifts.push(typeof amount === "number" ? amount : 0);
    shifted ||= shifts[i] !== 0;
  }
  spend(100 + (30 + 4 * type.numbers.length) * options.length);
  const wanted = shifted ? truthfulSelection(type, withShifts(query, shifts), 0) : honest;
  const answer: number[] = [];
  for (let i = 0, next = 0; i < options.length; i++) {
    const wants = next < wanted.length && wanted[next] === options[i];
    if (wants) next++;
    if (amounts[i] === "accept" || (wants && amounts[i] !== "refuse")) answer.push(options[i]);
  }
  return answer;
}

/** The same query at prices that are worse for her by these amounts. */
function withShifts(query: Selection, shifts: readonly number[]): Selection {
  if (query.kind !== "demand") {
    const sign = query.kind === "sell" ? -1 : 1;
    const lots = query.lots.map(({ items, amounts, price }, i) =>
      lotOf(items, price + sign * shifts[i], amounts),
    );
    return offersOf(query.kind, lots, query.held, query.heldAmounts);
  }
  const { items } = query;
  const prices = doubles(items[items.length - 1] + 1);
  for (let i = 0; i < items.length; i++) prices[items[i]] = query.prices[items[i]] + shifts[i];
  // An exact request under uncertain delivery is dear, and at unlikely prices may be out of reach.
  return requestOf(query.items, prices, query.held, undefined, query.heldAmounts);
}
