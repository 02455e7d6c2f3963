import * as z from "zod";
import { legalReports, marketSpec } from "../market/spec.ts";
import type { ByClaim, Claim } from "../play/mechanism.ts";

const [number, text] = [z.number(), z.string()];

export const claimName = z.custom<Claim>((name) => typeof name === "string");
export const expectation = z.enum(["holds", "violated"]);
export const method = z.enum(["exact", "sampled"]);

export function byClaim<Entry extends z.ZodType>(entry: Entry) {
  return z.record(text, entry) as z.ZodType<ByClaim<z.infer<Entry>>>;
}

/** A mechanism or strategy: a built-in's name, or a path from the scenario's folder to a user's file. */
const choice = z.object({ name: text, options: z.record(text, z.unknown()) });

/** A scenario as read: plain data, with its data files resolved and nothing of the machine in it. */
export const storedScenario = z.object({
  name: text,
  description: text,
  /** The file's name, without its folder. */
  file: text.optional(),
  /** `{command: [...]}` is read as the name `command` with the option `command`. */
  mechanism: choice,
  market: marketSpec,
  /** Absent: the standard claims, and `equilibrium` when there is a baseline. */
  check: z.array(claimName).optional(),
  expect: byClaim(expectation),
  /** Absent: all that apply, and the search. */
  strategies: z.array(choice).optional(),
  /** The chance of any false `violated`. */
  alpha: number.optional(),
  /** The largest bound that still counts as `supported`: a share of the markets, or of the largest value. */
  epsilon: number.optional(),
  /** The half-width that intervals must come within, as a share of their mean regret. */
  precision: number.optional(),
  /** An amount of money: no claim counts a breach up to it. */
  tolerance: number.optional(),
  reports: legalReports.optional(),
  /** The number of markets to sample, unless the command line gives one. */
  markets: number.optional(),
  /** For `equilibrium`: what these agents, given by index, play in place of the truth. */
  baseline: z.array(z.object({ agents: z.array(z.int().nonnegative()), strategy: choice })).optional(),
  /** `baseline: solve`, under which `baseline` is empty. */
  solve: z.literal(true).optional(),
  /** Agents adapt over this many repeated markets. */
  learning: z.object({ rounds: number }).optional(),
  /** What the file may not mean, though it can be run. */
  warnings: z.array(text).optional(),
  /** Present on each point of a sweep. `name` is the name that the points share. */
  sweep: z.object({ name: text, parameter: text, value: z.union([number, text]) }).optional(),
});

export const runOptions = z.object({
  seed: text,
  method: z.enum(["auto", ...method.options]),
  markets: number.optional(),
  /** The most runs of the mechanism in a scenario. */
  runs: number.optional(),
});

export type Choice = z.infer<typeof choice>;
export type Expectation = z.infer<typeof expectation>;
export type Method = z.infer<typeof method>;
export type RunOptions = z.infer<typeof runOptions>;
export type Scenario = z.infer<typeof storedScenario>;

/** The name under which the best-response search is listed among the strategies. */
export const SEARCH = "search";
