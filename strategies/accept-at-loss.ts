import * as z from "zod";
import { optionsOf } from "../src/play/query.ts";
import { defineStrategy } from "../src/play/strategy.ts";

export const acceptAtLoss = defineStrategy({
  name: "accept-at-loss",
  description: "Accepts offers that she would truthfully refuse.",
  options: z.strictObject({}),
  queries: ["sell", "buy"],
  deviations: () => [
    {
      label: "accepting every offer",
      select: (honest, query) => (query.kind === "demand" ? honest : optionsOf(query)),
    },
    {
      label: "accepting the first offer that she would refuse",
      select(honest, query) {
        const refused =
          query.kind === "demand" ? [] : optionsOf(query).filter((lot) => !honest.includes(lot));
        return [...honest, ...refused.slice(0, 1)];
      },
    },
  ],
});
