// A market as plain data: it crosses threads and is stored in results.json.
import * as z from "zod";
import { array, object } from "zod";
import { distribution } from "../numerics/distributions/distribution.ts";
import { numbersNeeded, type ValuationSpec } from "./valuation.ts";
import { KIND_NAMES } from "./valuations/index.ts";

const [number, text] = [z.number(), z.string()];
const bundle = array(z.int().nonnegative()).readonly();
const shape = object({ kind: z.enum(KIND_NAMES), bundles: array(bundle).readonly() });
const hasEveryNumber = (spec: ValuationSpec<unknown>) => spec.numbers.length === numbersNeeded(spec);

export const valuationSpec = shape.extend({ numbers: array(number).readonly() }).refine(hasEveryNumber);

/** One component of a prior. Its chance is positive, and its numbers are drawn independently. */
const component = shape.extend({ chance: number, numbers: array(distribution).readonly() });

const formula = object({ kind: z.literal("formula"), text });
const draws = array(object({ name: text, amount: z.union([distribution, formula]) })).readonly();
/** `logged` is her value in the market's log. */
const amount = z.union([distribution, formula, object({ kind: z.literal("logged") })]);
const counts = array(z.int().nonnegative()).readonly();

const agent = object({
  id: text,
  role: z.enum(["buyer", "seller", "trader"]),
  /** Her endowment; and in a market with units, how many of each. */
  items: bundle,
  units: counts.optional(),
  /** The id of the entry whose `count` made her; otherwise her own. */
  group: text,
  draws: draws.optional(),
  prior: array(component.extend({ numbers: array(amount).readonly() }).refine(hasEveryNumber))
    .min(1)
    .readonly(),
  budget: number.optional(),
  strategic: z.literal(false).optional(),
});

export const marketSpec = object({
  /** In a one-sided market the auctioneer holds the items. */
  kind: z.enum(["two-sided", "one-sided", "exchange"]),
  items: array(text).readonly(),
  /** In a market with units: how many there are of each item. */
  supply: counts.optional(),
  draws: draws.optional(),
  /** The bidders' values in each past auction, and the keys that they were read by. */
  log: object({
    source: z.record(text, text),
    auctions: array(array(number).readonly()).min(1).readonly(),
  }).optional(),
  /** Buyers come before sellers. */
  agents: array(agent).min(1).readonly(),
}).refine(({ items, agents }) => {
  const bundles = agents.flatMap((own) => [own.items, ...own.prior.flatMap((type) => type.bundles)]);
  return bundles.flat().every((item) => item < items.length);
});

export const legalReports = object({
  min: number.optional(),
  max: number.optional(),
  step: number.optional(),
  /** Absent: those of her prior. */
  kinds: array(z.enum(KIND_NAMES)).optional(),
});

export type LegalReports = z.infer<typeof legalReports>;
export type ComponentSpec = z.infer<typeof component>;
export type AgentSpec = z.infer<typeof agent>;
export type Role = AgentSpec["role"];
export type MarketSpec = z.infer<typeof marketSpec>;
export type Amount = z.infer<typeof amount>;
export type Draw = z.infer<typeof draws>[number];
/** A component as a scenario has it, formulas and all. */
export type WrittenComponent = AgentSpec["prior"][number];
