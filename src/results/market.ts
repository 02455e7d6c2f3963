// A market as results.json stores it. The compiler holds this to the engine's own types.
import { z } from "zod";
import type { MarketSpec, ValuationSpec } from "../market/spec.ts";
import { numbersNeeded } from "../market/valuation.ts";
import { KIND_NAMES, KINDS } from "../market/valuations/index.ts";

const { array, object } = z;
const [number, text] = [z.number(), z.string()];
const [texts, numbers] = [array(text), array(number)];
const index = z.int().nonnegative();

const distribution = z.union([
  number,
  object({ kind: z.literal("uniform"), low: number, high: number }),
  object({ kind: z.literal("discrete"), values: numbers.min(1), chances: numbers }).refine(
    ({ values, chances }) => values.length === chances.length,
  ),
  object({ kind: z.literal("exponential"), mean: number }),
  object({ kind: z.literal("lognormal"), mu: number, sigma: number }),
  object({ kind: z.literal("normal"), mean: number, sd: number }),
]);

const shape = object({ kind: z.enum(KIND_NAMES), bundles: array(array(index)) });
const hasEveryNumber = (spec: ValuationSpec<unknown>) => spec.numbers.length === numbersNeeded(spec);

export const valuation: z.ZodType<ValuationSpec> = shape.extend({ numbers }).refine(hasEveryNumber);
const component = shape.extend({ chance: number, numbers: array(distribution) }).refine(hasEveryNumber);

export const market: z.ZodType<MarketSpec> = object({
  kind: z.enum(["two-sided", "one-sided", "exchange"]),
  items: texts,
  agents: array(
    object({
      id: text,
      role: z.enum(["buyer", "seller", "trader"]),
      items: array(index),
      group: text,
      prior: array(component).min(1),
    }),
  ).min(1),
}).refine(({ items, agents }) =>
  agents.every((agent) =>
    [agent.items, ...agent.prior.flatMap(({ bundles }) => bundles)]
      .flat()
      .every((item) => item < items.length),
  ),
);

const grammar = {
  amount: number,
  amountByItem: z.record(text, number),
  items: texts,
  list: array,
  fields: object,
};

/** A type in the scenario file's notation. */
export const writtenType: z.ZodType<unknown> = z.union(
  KINDS.map(({ name, schema }) => z.strictObject({ [name]: schema(grammar) })),
);
