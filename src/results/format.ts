// The format of results.json. Records keyed by users' names are built with Object.fromEntries, so that
// `__proto__` is just a name; take the order of agents and items from `scenario.market`.
import * as z from "zod";
import { array, object } from "zod";
import { diagnosis } from "./diagnosis.ts";
import { byClaim, claimName, expectation, method, runOptions, storedScenario } from "./scenario.ts";
import { bidFunctions } from "./solution.ts";
import { interval, witness } from "./witness.ts";

const [number, text, flag] = [z.number(), z.string(), z.boolean()];
const texts = array(text);

export const FORMAT_VERSION = 1;
/** The format of a file that has long data packed. In memory, results are always unpacked. */
export const PACKED_VERSION = 2;
export const VERDICTS = ["proved", "supported", "violated", "inconclusive"] as const;

const regret = object({
  max: number,
  /** Of the deviations that the search found, and so a lower bound on her true mean regret. */
  mean: number,
  interval: interval.optional(),
  /** In a large market identical agents take turns, and all show the figures of this, their group. */
  pooled: text.optional(),
});

const claimResult = object({
  verdict: z.enum(VERDICTS),
  /** From `expect`, or else `holds` where the mechanism declares it. */
  expected: expectation.optional(),
  /** Whether the verdict meets `expected`. */
  met: flag.optional(),
  /** The finding in a sentence or two: who gains what, or the bound, or what would settle it. */
  summary: text,
  /** Why the `precision` that was asked for was not reached. It also ends the summary. */
  imprecise: text.optional(),
  /** The largest breach that was found and not counted, as rounding or within `tolerance`. */
  forgiven: number.optional(),
  /**
   * How much is left open. For each agent one of the two applies: the most that the deviations tried gain on
   * average, or the largest share of markets in which they gain at all (or in which the claim fails).
   */
  bound: object({ gain: number.optional(), frequency: number.optional(), confidence: number }).optional(),
  agents: z.record(text, regret).optional(),
  witness: witness.optional(),
  diagnosis: diagnosis.optional(),
  /** Regret against own type, for agents who have some. `value` is what everything is worth to that type. */
  byType: array(object({ agent: text, value: number, regret: number })).optional(),
  /** The share of markets in each band of gain, for the agent who gains most. The rest gain nothing. */
  spread: object({
    agent: text,
    bands: array(object({ from: number, to: number, share: number })),
  }).optional(),
  /** Her mean regret as the sample grows. */
  convergence: object({
    agent: text,
    points: array(object({ markets: number, mean: number, interval })),
  }).optional(),
});

const welfare = object({
  mechanism: number,
  optimal: number,
  /** The optimum was out of reach, so `optimal` and `ratio` are upper bounds. */
  optimalIsUpperBound: z.literal(true).optional(),
  /** Optimal over mechanism. Absent when the mechanism's welfare is 0. */
  ratio: number.optional(),
  /** The mechanism's welfare less that of the endowments. */
  gainFromTrade: number,
  /** The auctioneer's mean revenue. */
  surplus: number,
  intervals: object({
    mechanism: interval,
    optimal: interval,
    gainFromTrade: interval,
    surplus: interval.optional(),
    ratio: interval.optional(),
  }).optional(),
});

const strategyGain = object({
  /** An agent, or a pooled group. */
  agent: text,
  strategy: text,
  /** The strategy's best variant, in words. */
  variant: text,
  mean: number,
  interval: interval.optional(),
});

const coverage = object({
  /** Profiles enumerated, or markets sampled. */
  markets: number,
  /** Of those, the ones in which deviations were tried. */
  searched: number,
  /** Of the mechanism: all of them under `--runs`, and otherwise all but those of the pilot and the witnesses. */
  runs: number.optional(),
  /** The runs in which a deviation was refused, and so left out as illegal. */
  refused: number.optional(),
  /** Sentences. */
  tried: texts,
  notTried: texts,
  /** When sampled. `asymptotic` intervals rest on the largest values and payments seen, and not on a known range. */
  statistics: object({
    alpha: number,
    epsilon: number,
    intervals: z.enum(["finite-sample", "asymptotic"]),
  }).optional(),
});

const learning = object({
  rounds: number,
  /** The factor by which each agent most often scales her values at the end, and its mean. 1 is the truth. */
  agents: z.record(text, object({ favourite: number, meanFactor: number })),
  /** `drift` is the mean distance of the factors played from 1. Welfare is per market since the last point. */
  points: array(object({ round: number, drift: number, welfare: number, truthfulWelfare: number })),
  /** Per market, over the last quarter of the rounds. */
  welfareLost: number,
  summary: text,
});

const scenarioResult = object({
  name: text,
  method,
  mechanism: object({
    name: text,
    description: text.optional(),
    declares: array(claimName),
    ratio: number.optional(),
    notes: texts,
  }),
  prices: z.record(text, number).optional(),
  /** Standard errors, where prices are estimated. */
  priceErrors: z.record(text, number).optional(),
  offerChances: array(object({ items: texts, chance: number })).optional(),
  excluded: array(object({ item: text, reason: text })).optional(),
  welfare,
  /** The same, when agents play the baseline. */
  atBaseline: welfare.optional(),
  /** What `baseline: solve` found. `gain` is the most that a type gained in the markets that it was fitted on. */
  solution: bidFunctions.optional(),
  solver: object({ converged: flag, gain: number }).optional(),
  /** What a given baseline has agents bid, where that is one number. */
  baselineBids: bidFunctions.optional(),
  claims: byClaim(claimResult),
  /** What each strategy gains on average, when played whatever the types. Losses are negative. */
  strategies: array(strategyGain),
  coverage,
  learning: learning.optional(),
  /** With `scenario`, all that it takes to repeat the run. */
  options: runOptions,
  scenario: storedScenario,
});

export const resultsSchema = object({
  formatVersion: z.literal(FORMAT_VERSION),
  scenarios: array(scenarioResult),
  /** Scenarios whose mechanism, strategy or worker failed. */
  failures: array(object({ name: text, message: text })).optional(),
});

export type Results = z.infer<typeof resultsSchema>;
export type ScenarioResult = z.infer<typeof scenarioResult>;
export type ClaimResult = z.infer<typeof claimResult>;
export type Verdict = ClaimResult["verdict"];
export type Regret = z.infer<typeof regret>;
export type Welfare = z.infer<typeof welfare>;
export type StrategyGain = z.infer<typeof strategyGain>;
export type Coverage = z.infer<typeof coverage>;
export type Learning = z.infer<typeof learning>;
