import { formatNumber, listOf } from "../common/wording.ts";
import { type Bundle, describeBundle, union } from "../market/bundle.ts";
import { combined, describeHolding, type Holding } from "../market/holding.ts";
import type { Selection } from "./query.ts";

/** One line of a run, in words. */
export interface Step {
  kind: "coin" | "query" | "transfer" | "omitted";
  /** Who is asked, or who receives the items or pays. */
  agent?: string;
  /** The coin, the question or the transfer. */
  text: string;
  /** How the coin fell, or what she answered. */
  result?: string;
}

export function describeQuery(query: Selection, names: readonly string[]): string {
  if (query.kind !== "demand") {
    const lots = query.lots.map((lot) => `${describeHolding(lot, names)} for ${formatNumber(lot.price, 6)}`);
    return `offered to ${query.kind} ${listOf(lots)}`;
  }
  const shelf = listOf(query.items.map((item) => `${names[item]} at ${formatNumber(query.prices[item], 6)}`));
  const risk = query.delivery
    ? `, each parcel arriving with chance ${formatNumber(query.delivery.chance)}`
    : "";
  return `asked to choose from ${shelf || "nothing"}${risk}`;
}

/** The items that an answer asks for or gives up. */
export function itemsSelected(query: Selection, answer: Bundle): Bundle {
  if (query.kind === "demand") return answer;
  return answer.reduce<Bundle>((items, lot) => union(items, query.lots[lot].items), []);
}

export function describeAnswer(query: Selection, answer: Bundle, names: readonly string[]): string {
  if (query.kind !== "demand" && answer.length === 0) return "refuses";
  const inAmounts = query.kind !== "demand" && query.heldAmounts && answer.map((at) => query.lots[at]);
  const items = inAmounts
    ? describeHolding(
        inAmounts.reduce<Holding>((all, lot) => combined(all, lot), { items: [] }),
        names,
      )
    : describeBundle(itemsSelected(query, answer), names);
  return query.kind === "demand" ? `requests ${items}` : `agrees to ${query.kind} ${items}`;
}

/** A search often bids a hair past a round number, and that hair is the point of the bid. */
export function describeBid(bid: number, tolerance: number): string {
  const round = bid < 20 * tolerance ? 0 : Number(bid.toPrecision(5));
  const gap = Math.abs(bid - round);
  if (gap < 1e-13 * bid || gap === 0 || gap > Math.max(2e-7 * bid, 20 * tolerance))
    return formatNumber(bid, 7);
  return `just ${bid > round ? "above" : "below"} ${formatNumber(round, 7)}`;
}
