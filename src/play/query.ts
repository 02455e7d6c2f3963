import { demand } from "../allocation/demand/demand.ts";
import type { Delivery, Lot, Menu } from "../allocation/demand/menu.ts";
import { lotsToBuy, lotsToSell } from "../allocation/demand/offers.ts";
import { lotsInAmounts } from "../allocation/demand/unit-offers.ts";
import { keepShapeOf } from "../common/shapes.ts";
import { type Bundle, firstItems, sameBundle } from "../market/bundle.ts";
import { sameShape, type Valuation, type ValuationSpec } from "../market/valuation.ts";

/** Offers to buy from her (`sell`) or sell to her (`buy`). The answer is the positions of the lots accepted. */
export interface Offers {
  readonly kind: "sell" | "buy";
  readonly lots: readonly Lot[];
  readonly held: Bundle;
  /** How much of each she holds, where there are units or fractions. */
  readonly heldAmounts?: readonly number[];
}

/** The answer is a bundle of the menu's items. */
export interface Request extends Menu {
  readonly kind: "demand";
  readonly heldAmounts?: readonly number[];
}

/** A query with finitely many answers: each is a subset of `optionsOf(query)`. */
export type Selection = Offers | Request;

// The engine makes its queries with these, so that the code that answers them meets few hidden classes.
export function lotOf(items: Bundle, price: number, amounts?: readonly number[]): Lot {
  return amounts ? { items, amounts, price } : { items, price };
}

keepShapeOf(lotOf([], 0.5), lotOf([], 0.5, []));

export function offersOf(
  kind: Offers["kind"],
  lots: readonly Lot[],
  held: Bundle,
  heldAmounts?: readonly number[],
): Offers {
  return heldAmounts ? { kind, lots, held, heldAmounts } : { kind, lots, held };
}

export function requestOf(
  items: Bundle,
  prices: ArrayLike<number>,
  held: Bundle,
  delivery?: Delivery,
  heldAmounts?: readonly number[],
): Request {
  const kind = "demand";
  return heldAmounts
    ? { kind, items, prices, held, delivery, heldAmounts }
    : { kind, items, prices, held, delivery };
}

export type Query = Selection | { readonly kind: "bid" } | { readonly kind: "report" };
export type QueryKind = Query["kind"];

export const BID = { kind: "bid" } as const;
export const REPORT = { kind: "report" } as const;

/** To a selection, a bid or a report. */
export type Answer = Bundle | number | ValuationSpec;

export function isSelection(query: Query): query is Selection {
  return query.kind !== "bid" && query.kind !== "report";
}

export function sameAnswer(first: Answer, second: Answer): boolean {
  if (first === second || typeof first === "number" || typeof second === "number") return first === second;
  if (!("kind" in first)) return !("kind" in second) && sameBundle(first, second);
  return (
    "kind" in second && sameShape(first, second) && first.numbers.every((own, i) => own === second.numbers[i])
  );
}

export function optionsOf(query: Selection): Bundle {
  return query.kind === "demand" ? query.items : firstItems(query.lots.length);
}

export function truthfulSelection(type: Valuation, query: Selection, tolerance: number): Bundle {
  if (query.heldAmounts) {
    const held = { items: query.held, amounts: query.heldAmounts };
    if (query.kind !== "demand")
      return lotsInAmounts(type, query.lots, held, query.kind === "sell" ? -1 : 1, tolerance);
    const lots = query.items.map((item) => ({ items: [item], price: query.prices[item] }));
    return lotsInAmounts(type, lots, held, 1, tolerance).map((at) => query.items[at]);
  }
  if (query.kind === "demand") return demand(type, query, tolerance);
  return (query.kind === "sell" ? lotsToSell : lotsToBuy)(type, query.lots, query.held, tolerance);
}

/** Whether her answer takes a search, and so is worth remembering. */
export function isUncertain(query: Selection): query is Request & { delivery: Delivery } {
  return query.kind === "demand" && query.delivery !== undefined && query.items.length > 1;
}

/** Any search for her answer counts its own. */
export function effortOfAsking({ numbers }: Valuation, query: Selection): number {
  const each = 60 + 4 * numbers.length;
  return query.kind === "demand" ? each + (isUncertain(query) ? 300 : 0) : each * query.lots.length;
}

/** For sets of query kinds, held in one number. */
export const QUERY_BITS: Record<QueryKind, number> = { bid: 1, report: 2, sell: 4, buy: 8, demand: 16 };
export const REPORT_BITS = QUERY_BITS.bid | QUERY_BITS.report;
export const SELECTION_BITS = QUERY_BITS.sell | QUERY_BITS.buy | QUERY_BITS.demand;

/** A look-up by key would cost as much as a simple answer. */
export function bitOf({ kind }: Selection): number {
  return kind === "demand" ? QUERY_BITS.demand : kind === "sell" ? QUERY_BITS.sell : QUERY_BITS.buy;
}

const float = new Float64Array(1);
const words = new Int32Array(float.buffer);
const lanes = new Int32Array(2);

function absorb(word: number): void {
  const first = Math.imul(lanes[0] ^ word, 0x9e3779b1);
  const second = Math.imul(lanes[1] + word + (first >>> 7), 0x85ebca6b);
  lanes[0] = first ^ (first >>> 15);
  lanes[1] = second ^ (second >>> 13);
}

function absorbAmount(amount: number): void {
  float[0] = amount + 0;
  absorb(words[0]);
  absorb(words[1]);
}

function absorbBundle(bundle: Bundle): void {
  absorb(bundle.length);
  for (let i = 0; i < bundle.length; i++) absorb(bundle[i]);
}

/** A 53-bit hash of all that a query shows her. Queries that look the same to her share it. */
export function fingerprint(query: Selection): number {
  lanes[0] = bitOf(query);
  lanes[1] = 0x27d4eb2f;
  absorbBundle(query.held);
  query.heldAmounts?.forEach(absorbAmount);
  if (query.kind === "demand") {
    const { items, prices, delivery } = query;
    absorbBundle(items);
    absorbAmount(delivery ? delivery.chance : 1);
    for (let i = 0; i < items.length; i++) {
      absorbAmount(prices[items[i]]);
      if (delivery) absorb(delivery.parcels[items[i]]);
    }
  } else {
    for (const lot of query.lots) {
      absorbBundle(lot.items);
      lot.amounts?.forEach(absorbAmount);
      absorbAmount(lot.price);
    }
  }
  return (lanes[0] >>> 11) * 2 ** 32 + (lanes[1] >>> 0);
}
