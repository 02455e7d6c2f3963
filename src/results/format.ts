// The format of results.json. Records keyed by users' names are built with Object.fromEntries, so that
// `__proto__` is just a name; take the order of agents and items from `scenario.market`.

import type { Interval } from "../numerics/statistics/bounds.ts";
import type { Claim } from "../play/claims.ts";
import type { Step } from "../play/transcript.ts";
import type { Evidence } from "./evidence.ts";
import type { Expectation, Method, RunOptions, Scenario } from "./scenario.ts";

export const FORMAT_VERSION = 1;

export interface Results {
  formatVersion: typeof FORMAT_VERSION;
  scenarios: ScenarioResult[];
  /** Scenarios whose mechanism, strategy or worker failed. */
  failures?: { name: string; message: string }[];
}

export type Verdict = "proved" | "supported" | "violated" | "inconclusive";

export interface ScenarioResult {
  name: string;
  method: Method;
  mechanism: { name: string; declares: Claim[]; ratio?: number; notes: string[] };
  prices?: Record<string, number>;
  /** Standard errors, where prices are estimated. */
  priceErrors?: Record<string, number>;
  offerChances?: { items: string[]; chance: number }[];
  excluded?: { item: string; reason: string }[];
  welfare: Welfare;
  claims: Partial<Record<Claim, ClaimResult>>;
  /** What each strategy gains on average, when played whatever the types. Losses are negative. */
  strategies: StrategyGain[];
  coverage: Coverage;
  learning?: Learning;
  /** With `scenario`, all that it takes to repeat the run. */
  options: RunOptions;
  scenario: Scenario;
}

export interface Welfare {
  mechanism: number;
  optimal: number;
  /** The optimum was out of reach, so `optimal` and `ratio` are upper bounds. */
  optimalIsUpperBound?: true;
  /** Optimal over mechanism. Absent when the mechanism's welfare is 0. */
  ratio?: number;
  /** The mechanism's welfare less that of the endowments. */
  gainFromTrade: number;
  /** The auctioneer's mean takings. */
  surplus: number;
  intervals?: { mechanism: Interval; optimal: Interval; gainFromTrade: Interval; ratio?: Interval };
}

export interface ClaimResult {
  verdict: Verdict;
  /** From `expect`, or else `holds` where the mechanism declares it. */
  expected?: Expectation;
  /** Whether the verdict meets `expected`. */
  met?: boolean;
  /** The finding in a sentence or two: who gains what, or the bound, or what would settle it. */
  summary: string;
  /**
   * How much is left open. For each agent one of the two applies: the most that the deviations tried gain on
   * average, or the largest share of markets in which they gain at all (or in which the claim fails).
   */
  bound?: { gain?: number; frequency?: number; confidence: number };
  agents?: Record<string, Regret>;
  witness?: Witness;
  /** Regret against own type, for agents who have some. `value` is what everything is worth to that type. */
  byType?: { agent: string; value: number; regret: number }[];
  /** The share of markets in each band of gain, for the agent who gains most. The rest gain nothing. */
  spread?: { agent: string; bands: { from: number; to: number; share: number }[] };
  /** Her mean regret as the sample grows. */
  convergence?: { agent: string; points: { markets: number; mean: number; interval: Interval }[] };
}

export interface Regret {
  max: number;
  mean: number;
  interval?: Interval;
  /** In a large market identical agents take turns, and all show the figures of this, their group. */
  pooled?: string;
}

export interface StrategyGain {
  /** An agent, or a pooled group. */
  agent: string;
  strategy: string;
  /** The strategy's best variant, in words. */
  variant: string;
  mean: number;
  interval?: Interval;
}

export interface Coverage {
  /** Profiles enumerated, or markets sampled. */
  markets: number;
  /** Of those, the ones in which deviations were tried. */
  searched: number;
  /** Sentences. */
  tried: string[];
  notTried: string[];
  /** When sampled. `asymptotic` intervals rest on the largest values seen, since the priors have no bound. */
  statistics?: { alpha: number; epsilon: number; intervals: "finite-sample" | "asymptotic" };
}

export interface Witness {
  /** Who gains by deviating, or who loses by taking part. Absent for a budget or welfare claim. */
  agent?: string;
  /** The expected gain. For other claims, the size of the breach. */
  gain: number;
  /** Present when `gain` is measured on fresh samples, and not computed exactly. */
  interval?: Interval;
  samples?: number;
  /** In the scenario file's notation. For `bic`, the others' types are those of the run shown. */
  types: Record<string, unknown>;
  deviation?: { strategy: string; description: string };
  /** Her accomplice, or her second name. Utilities are then the pair's. */
  partner?: string;
  /** Absent only for `approximation`, which is about all markets together. */
  truthful?: Play;
  deviating?: Play;
  /** The first step at which the two plays differ. */
  partsAt?: number;
  /** Her expected utility for other reports or answers. */
  alternatives?: Alternatives;
  /** The same failure in a market with few agents and items and round numbers, confirmed exactly. */
  small?: { market: Scenario["market"]; prices?: Record<string, number>; summary: string; witness: Witness };
  /** What `deviations replay` runs. */
  evidence?: Evidence;
}

export interface Play {
  /** One run, step by step. Both plays of a witness show the same types and coins. */
  steps: Step[];
  /** How that run ends, for the witness's agent and for everyone who trades or pays. */
  outcome: { agent: string; holds: string[]; pays: number; utility: number }[];
  /** How many more trade or pay, in a run too large to list. */
  othersInvolved?: number;
  /** What the auctioneer takes in that run. */
  surplus: number;
  /** Her expected utility: the sum of chance × utility over `lottery`. */
  utility?: number;
  lottery?: LotteryRow[];
}

export interface LotteryRow {
  /** The coins that lead here, when they are few. */
  when?: string;
  /** On a last row that averages this many rarer holdings. */
  others?: number;
  chance: number;
  holds: string[];
  value: number;
  pays: number;
  utility: number;
}

export type Alternatives =
  | {
      kind: "reports";
      axis: string;
      truth: number;
      chosen: number;
      points: { at: number; utility: number }[];
    }
  | {
      kind: "answers";
      question: string;
      points: { answer: string; utility: number; truthful: boolean; chosen: boolean }[];
    };

export interface Learning {
  rounds: number;
  /** The factor by which each agent most often scales her values at the end, and its mean. 1 is the truth. */
  agents: Record<string, { favourite: number; meanFactor: number }>;
  /** `drift` is the mean distance of the factors played from 1. Welfare is per market since the last point. */
  points: { round: number; drift: number; welfare: number; truthfulWelfare: number }[];
  /** Per market, over the last quarter of the rounds. */
  welfareLost: number;
  summary: string;
}
