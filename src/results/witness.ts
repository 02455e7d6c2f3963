import * as z from "zod";
import { array, object } from "zod";
import { marketSpec } from "../market/spec.ts";
import { KINDS } from "../market/valuations/index.ts";
import type { Interval } from "../numerics/statistics/bounds.ts";
import type { Step } from "../play/transcript.ts";
import { evidence } from "./evidence.ts";

const [number, text, flag] = [z.number(), z.string(), z.boolean()];
export const interval: z.ZodType<Interval> = z.tuple([number, number]);

const ending = { holds: array(text), pays: number, utility: number };

const step: z.ZodType<Step> = object({
  kind: z.enum(["coin", "query", "transfer", "omitted"]),
  agent: text.optional(),
  text,
  result: text.optional(),
});

const lotteryRow = object({
  /** The coins that lead here, when they are few. */
  when: text.optional(),
  /** On a last row that averages this many rarer holdings. */
  others: number.optional(),
  chance: number,
  value: number,
  ...ending,
});

const play = object({
  /** One run, step by step. Both plays of a witness show the same types and, but for `osp`, the same coins. */
  steps: array(step),
  /** How that run ends, for the witness's agent and for everyone who trades or pays. */
  outcome: array(object({ agent: text, ...ending })),
  /** How many more trade or pay, in a run too large to list. */
  othersInvolved: number.optional(),
  /** What the auctioneer takes in that run. */
  surplus: number,
  /** What those of her rivals do who are not truthful. */
  rivals: array(object({ agent: text, description: text })).optional(),
  /** Her expected utility: the sum of chance × utility over `lottery`. With no lottery, that of this run. */
  utility: number.optional(),
  lottery: array(lotteryRow).optional(),
});

const alternatives = z.discriminatedUnion("kind", [
  object({
    kind: z.literal("reports"),
    axis: text,
    truth: number,
    chosen: number,
    points: array(object({ at: number, utility: number })),
  }),
  object({
    kind: z.literal("answers"),
    question: text,
    points: array(object({ answer: text, utility: number, truthful: flag, chosen: flag })),
  }),
]);

const [amountByItem, items] = [z.record(text, number), array(text)];
const amountsByItem = z.record(text, array(number));
const grammar = { amount: number, amountByItem, amountsByItem, items, list: array, fields: object };
/** A type in the scenario file's notation. */
const writtenType: z.ZodType<unknown> = z.union(
  KINDS.map(({ name, schema }) => z.strictObject({ [name]: schema(grammar) })),
);

const ownMarketWitness = object({
  /** Who gains by deviating, or who loses by taking part. Absent for a budget or welfare claim. */
  agent: text.optional(),
  /** The expected gain. For other claims, the size of the breach. */
  gain: number,
  /** What a claim of the user's own gave as its reason. */
  reason: text.optional(),
  /** Her budget, where the breach is that she pays more. */
  budget: number.optional(),
  /** Present when `gain` is measured on fresh samples, and not computed exactly. */
  interval: interval.optional(),
  samples: number.optional(),
  /** For `bic`, the others' types are those of the run shown. */
  types: z.record(text, writtenType),
  deviation: object({ strategy: text, description: text }).optional(),
  /** Her accomplice, second name or shill. Utilities are then the pair's. */
  partner: text.optional(),
  /** Absent only for `approximation`, which is about all markets together. */
  truthful: play.optional(),
  deviating: play.optional(),
  /** The first step at which the two plays differ. */
  partsAt: number.optional(),
  /** Her expected utility for other reports or answers. */
  alternatives: alternatives.optional(),
  /** What `deviations replay` runs. */
  evidence: evidence.optional(),
});

const shrunk = object({ market: marketSpec, prices: z.record(text, number).optional(), summary: text });

export interface Witness extends z.infer<typeof ownMarketWitness> {
  /** The same failure in a market with few agents and items and round numbers, confirmed exactly. */
  small?: z.infer<typeof shrunk> & { witness: Witness };
}

export const witness: z.ZodType<Witness> = ownMarketWitness.extend({
  small: shrunk.extend({ witness: ownMarketWitness }).optional(),
});

export type Play = z.infer<typeof play>;
export type LotteryRow = z.infer<typeof lotteryRow>;
export type Alternatives = z.infer<typeof alternatives>;
