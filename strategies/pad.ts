import * as z from "zod";
import { without } from "../src/market/bundle.ts";
import { defineStrategy } from "../src/play/strategy.ts";
import { byBargain } from "./ranking.ts";

const EXTRAS: [label: string, count: number][] = [
  ["adding the next best bargain to her request", 1],
  ["requesting everything", Infinity],
];

export const pad = defineStrategy({
  name: "pad",
  description: "Requests more than she wants.",
  options: z.strictObject({}),
  queries: ["demand"],
  deviations: () =>
    EXTRAS.map(([label, count]) => ({
      label,
      select: (honest, query, { type }) =>
        query.kind === "demand"
          ? [...honest, ...byBargain(without(query.items, honest), type, query).slice(0, count)]
          : honest,
    })),
});
