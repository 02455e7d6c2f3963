import * as z from "zod";
import { requestOf, truthfulSelection } from "../src/play/query.ts";
import { defineStrategy } from "../src/play/strategy.ts";

export const assumeDelivery = defineStrategy({
  name: "assume-delivery",
  description: "Requests what she would if delivery were certain.",
  options: z.strictObject({}),
  queries: ["demand"],
  deviations: ({ market }) => [
    {
      label: "requesting as if delivery were certain",
      select: (honest, query, { type }) =>
        query.kind === "demand" && query.delivery
          ? truthfulSelection(type, requestOf(query.items, query.prices, query.held), market.tolerance)
          : honest,
    },
  ],
});
