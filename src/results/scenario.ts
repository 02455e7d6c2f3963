import type { MarketSpec } from "../market/spec.ts";
import type { Claim } from "../play/claims.ts";

/** A mechanism or strategy: a built-in's name, or a path from the scenario's folder to a user's file. */
export interface Choice {
  name: string;
  options: Record<string, unknown>;
}

/** The name under which the best-response search is listed among the strategies. */
export const SEARCH = "search";

export type Expectation = "holds" | "violated";

/** A scenario as read: plain data, with its data files resolved and nothing of the machine in it. */
export interface Scenario {
  name: string;
  description: string;
  /** The file's name, without its folder. */
  file?: string;
  /** `{command: [...]}` is read as the name `command` with the option `command`. */
  mechanism: Choice;
  market: MarketSpec;
  /** Absent: the standard claims, and `equilibrium` when there is a baseline. */
  check?: Claim[];
  expect: Partial<Record<Claim, Expectation>>;
  /** Absent: all that apply, and the search. */
  strategies?: Choice[];
  /** The chance of any false `violated`. */
  alpha?: number;
  /** The largest bound that still counts as `supported`: a share of the markets, or of the largest value. */
  epsilon?: number;
  /** The number of markets to sample, unless the command line gives one. */
  markets?: number;
  /** For `equilibrium`: what these agents, given by index, play in place of the truth. */
  baseline?: { agents: number[]; strategy: Choice }[];
  /** Agents adapt over this many repeated markets. */
  learning?: { rounds: number };
  /** Present on each point of a sweep. `name` is the name that the points share. */
  sweep?: { name: string; parameter: string; value: number | string };
}

export type Method = "exact" | "sampled";

export interface RunOptions {
  seed: string;
  method: Method | "auto";
  markets?: number;
}

export const DEFAULT_OPTIONS: RunOptions = { seed: "1", method: "auto" };
export const DEFAULT_ALPHA = 0.01;
export const DEFAULT_EPSILON = 0.05;
