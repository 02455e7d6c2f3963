import * as z from "zod";
import { describeValuation } from "../src/market/notation.ts";
import { randomStream, seedFor } from "../src/numerics/random.ts";
import { defineStrategy } from "../src/play/strategy.ts";

export const anotherType = defineStrategy({
  name: "another-type",
  description: "Poses as another type from her own prior.",
  options: z.strictObject({
    most: z.int().min(1).max(1000).default(4).describe("How many types. A prior with more is sampled."),
  }),
  deviations({ agent: { prior }, market }, { most }) {
    if (prior.size < 2) return [];
    const random = randomStream(seedFor("another-type"));
    const types =
      prior.size <= most
        ? prior.types().map(({ type }) => type)
        : Array.from({ length: most }, () => prior.draw(random));
    return types.map((type) => ({
      label: `posing as the type ${describeValuation(type, market.itemNames)}`,
      pose: () => type,
    }));
  },
});
