import type { Bundle } from "../src/market/bundle.ts";
import type { Valuation } from "../src/market/valuation.ts";
import type { Request } from "../src/play/query.ts";

/** Best first; ties keep their order. */
export function ranked(items: Bundle, score: (item: number) => number): number[] {
  return items
    .map((item) => ({ item, score: score(item) }))
    .sort((a, b) => b.score - a.score)
    .map(({ item }) => item);
}

/** Items by what each alone is worth to her above its price, best first. */
export function byBargain(items: Bundle, type: Valuation, request: Request): number[] {
  return ranked(items, (item) => type.value([item]) - request.prices[item]);
}
