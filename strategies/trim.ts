import * as z from "zod";
import { defineStrategy } from "../src/play/strategy.ts";
import { byBargain } from "./ranking.ts";

const CUTS: [label: string, keep: (bestFirst: number[]) => number[]][] = [
  ["leaving the worst bargain out of her request", (items) => items.slice(0, -1)],
  ["leaving the best bargain out of her request", (items) => items.slice(1)],
  ["requesting her best bargain alone", (items) => items.slice(0, 1)],
];

export const trim = defineStrategy({
  name: "trim",
  description: "Requests less than she wants.",
  options: z.strictObject({}),
  queries: ["demand"],
  deviations: () =>
    CUTS.map(([label, keep]) => ({
      label,
      select: (honest, query, { type }) =>
        query.kind === "demand" ? keep(byBargain(honest, type, query)) : honest,
    })),
});
