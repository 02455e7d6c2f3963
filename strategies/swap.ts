import * as z from "zod";
import { without } from "../src/market/bundle.ts";
import { defineStrategy } from "../src/play/strategy.ts";
import { byBargain } from "./ranking.ts";

export const swap = defineStrategy({
  name: "swap",
  description: "Requests the best item that she left out, in place of the best or the worst that she wanted.",
  options: z.strictObject({}),
  queries: ["demand"],
  deviations: () =>
    ["worst", "best"].map((end) => ({
      label: `swapping the ${end} bargain in her request for the best outside it`,
      select(honest, query, { type }) {
        if (query.kind !== "demand" || honest.length === 0 || honest.length === query.items.length)
          return honest;
        const [outside] = byBargain(without(query.items, honest), type, query);
        const wanted = byBargain(honest, type, query);
        return [outside, ...(end === "best" ? wanted.slice(1) : wanted.slice(0, -1))];
      },
    })),
});
