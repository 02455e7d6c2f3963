import type { Posting } from "../play/mechanism.ts";

/** What a mechanism makes public, as results.json has it: by the names of the items. */
export function posted({ prices, offerChances, excluded }: Posting, names: readonly string[]) {
  const errors = prices?.flatMap(({ item, error }) => (error ? [[names[item], error] as const] : [])) ?? [];
  return {
    prices: prices && Object.fromEntries(prices.map(({ item, price }) => [names[item], price])),
    priceErrors: errors.length > 0 ? Object.fromEntries(errors) : undefined,
    offerChances: offerChances?.map(({ items, chance }) => ({ items: items.map((at) => names[at]), chance })),
    excluded: excluded?.map(({ item, reason }) => ({ item: names[item], reason })),
  };
}
