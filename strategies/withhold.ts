import * as z from "zod";
import {
  type Bundle,
  contains,
  describeBundle,
  intersection,
  sameBundle,
  subsets,
} from "../src/market/bundle.ts";
import { optionsOf } from "../src/play/query.ts";
import { type Deviation, defineStrategy } from "../src/play/strategy.ts";
import { itemsSelected } from "../src/play/transcript.ts";

/** Beyond this many items there are too many pairs of subsets, and the search takes over. */
const FEW_ITEMS = 3;
const MOST_SINGLES = 6;

function refusal(label: string, refused: Bundle, offered?: Bundle): Deviation {
  return {
    label,
    select(honest, query) {
      if (query.kind !== "sell") return honest;
      if (offered && !sameBundle(offered, itemsSelected(query, optionsOf(query)))) return honest;
      return honest.filter((lot) => intersection(query.lots[lot].items, refused).length === 0);
    },
  };
}

export const withhold = defineStrategy({
  name: "withhold",
  description: "Refuses to sell some of her items, always or only when a certain set of offers comes.",
  options: z.strictObject({}),
  queries: ["sell"],
  deviations({ agent: { items }, market }) {
    const few = items.length <= FEW_ITEMS;
    const sets = few
      ? subsets(items).slice(1)
      : [...items.slice(0, MOST_SINGLES).map((item) => [item]), items];
    const name = (bundle: Bundle) => describeBundle(bundle, market.itemNames);
    const always = sets.map((refused) => refusal(`withholding ${name(refused)}`, refused));
    const conditional = sets.flatMap((refused) =>
      sets
        .filter((offered) => offered.length > refused.length && contains(offered, refused))
        .map((offered) =>
          refusal(`withholding ${name(refused)} when the offers are for ${name(offered)}`, refused, offered),
        ),
    );
    return [...always, ...conditional];
  },
});
