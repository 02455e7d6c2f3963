// A market as plain data: it crosses threads and is stored in results.json.
import { z } from "zod";
import { distribution } from "../numerics/distributions/distribution.ts";
import { numbersNeeded, type ValuationSpec } from "./valuation.ts";
import { KIND_NAMES } from "./valuations/index.ts";

const { array, object } = z;
const [number, text] = [z.number(), z.string()];
const bundle = array(z.int().nonnegative()).readonly();
const shape = object({ kind: z.enum(KIND_NAMES), bundles: array(bundle).readonly() });
const hasEveryNumber = (spec: ValuationSpec<unknown>) => spec.numbers.length === numbersNeeded(spec);

export const valuationSpec = shape.extend({ numbers: array(number).readonly() }).refine(hasEveryNumber);

/** One component of a prior. Its chance is positive, and its numbers are drawn independently. */
const component = shape.extend({ chance: number, numbers: array(distribution).readonly() });

const agent = object({
  id: text,
  role: z.enum(["buyer", "seller", "trader"]),
  /** Her endowment. */
  items: bundle,
  /** The id of the entry whose `count` made her; otherwise her own. */
  group: text,
  prior: array(component.refine(hasEveryNumber)).min(1).readonly(),
});

export const marketSpec = object({
  /** In a one-sided market the auctioneer holds the items. */
  kind: z.enum(["two-sided", "one-sided", "exchange"]),
  items: array(text).readonly(),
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
