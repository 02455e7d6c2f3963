// Decides the method and the sample sizes, from the survey. Budgets are in effort, so plans repeat exactly.
import { SECOND } from "../market/effort.ts";
import { InputError } from "../market/errors.ts";
import { countOf, formatNumber } from "../market/notation.ts";
import { type Claim, STANDARD_CLAIMS } from "../play/claims.ts";
import { DEFAULT_ALPHA, DEFAULT_EPSILON, type Method, type RunOptions, type Scenario } from "./scenario.ts";
import type { DepthName } from "./search/depth.ts";
import { FEW_LEAVES, MOST_PROFILES, type SearchCosts, type Survey } from "./stages/survey.ts";
import { POOLINGS, type Unit, unitsFor } from "./units.ts";

export const DEFAULT_MARKETS = 20_000;
export const FEWEST_MARKETS = 128;
/** Coins are integrated in the stages that average over many markets only when they have this few outcomes. */
const VERY_FEW_LEAVES = 8;
const MOST_UNITS = 64;

const BUDGET = {
  autoExact: 30 * SECOND,
  exact: 1200 * SECOND,
  thorough: 2 * SECOND,
  truthful: 1 * SECOND,
  firstLook: 2 * SECOND,
  search: 8 * SECOND,
};

/** How much dearer a thorough search is than a quick one. */
const THOROUGH_FACTOR = 8;

export function claimsOf({ check, baseline }: Scenario): Claim[] {
  return check ?? [...STANDARD_CLAIMS, ...(baseline ? (["equilibrium"] as const) : [])];
}

/** The claims that are searched profile by profile. Where no profile shows a gain, `bic` needs no more. */
export function searchedClaims(claims: readonly Claim[]): Claim[] {
  const alone = claims.some((claim) => claim === "dsic" || claim === "bic" || claim === "equilibrium");
  const together = claims.filter((claim) => claim === "collusion-proof" || claim === "false-name-proof");
  return alone ? ["dsic", ...together] : together;
}

export class Plan {
  readonly scenario: Scenario;
  readonly options: RunOptions;
  readonly survey: Survey;
  readonly method: Method;
  readonly alpha: number;
  readonly epsilon: number;
  /** Whether the user chose the number of markets. If not, sampling goes on while it is worth it. */
  readonly fixed: boolean;
  /** Profiles to enumerate, or markets to sample where they are cheap. */
  readonly markets: number;
  /** The outcomes of the coins at one profile; Infinity when they are to be tossed regardless. */
  readonly #leaves: number;

  constructor(scenario: Scenario, options: RunOptions, survey: Survey, method: Method, tossCoins = false) {
    const markets = options.markets ?? scenario.markets;
    this.scenario = scenario;
    this.options = options;
    this.survey = survey;
    this.method = method;
    this.alpha = scenario.alpha ?? DEFAULT_ALPHA;
    this.epsilon = scenario.epsilon ?? DEFAULT_EPSILON;
    this.fixed = markets !== undefined;
    this.markets = method === "exact" ? profilesOf(survey) : (markets ?? DEFAULT_MARKETS);
    this.#leaves = tossCoins ? Number.POSITIVE_INFINITY : (survey.leaves ?? Number.POSITIVE_INFINITY);
  }

  get exact(): boolean {
    return this.method === "exact";
  }

  /** Whether searches of one profile integrate the coins. */
  get everyCoin(): boolean {
    return this.exact || this.#leaves <= FEW_LEAVES;
  }

  /** Whether averages over many markets do. */
  get everyCoinInAverages(): boolean {
    return this.exact || this.#leaves <= VERY_FEW_LEAVES;
  }

  /** Budgets grow in step with the markets asked for. */
  get zeal(): number {
    return this.markets / DEFAULT_MARKETS;
  }

  /** Of playing one profile truthfully. */
  playCost(everyCoin: boolean): number {
    return this.survey.costs.run * (everyCoin ? this.#leaves : 1);
  }

  /** How many markets truthful play is sampled in, at this cost each. */
  truthfulMarkets(costEach: number): number {
    return this.#afford(costEach, BUDGET.truthful, BUDGET.truthful * 2);
  }

  /** How many markets deviations are tried in: at first, and in the end if nothing is found. */
  searchedMarkets(costEach: number): { first: number; full: number } {
    const listedOnly = this.fixed && !this.survey.search;
    const full = listedOnly ? this.markets : this.#afford(costEach, BUDGET.firstLook, BUDGET.search);
    return { first: this.fixed ? full : this.#afford(costEach, BUDGET.firstLook, 0), full };
  }

  /** The most markets to spend on measuring a regret well. */
  marketsForAccuracy(costEach: number): number {
    return Math.min(5 * DEFAULT_MARKETS, Math.floor((1.5 * BUDGET.search) / costEach));
  }

  #afford(costEach: number, least: number, usual: number): number {
    if (this.exact) return this.markets;
    const affordable = Math.max(least, usual * this.zeal) / costEach;
    return Math.min(this.markets, Math.ceil(Math.max(FEWEST_MARKETS * Math.max(1, this.zeal), affordable)));
  }

  /** Agents are pooled no more than it takes to try each unit in enough markets. */
  units(claim: Claim): Unit[] {
    const { market } = this.scenario;
    if (this.exact) return unitsFor(market, claim, "none");
    const tooManyPairs = claim === "collusion-proof" && market.agents.length ** 2 > 2 * MOST_UNITS;
    let units: Unit[] = [];
    for (const pooling of POOLINGS.slice(tooManyPairs ? 1 : 0)) {
      units = unitsFor(market, claim, pooling);
      if (units.length <= MOST_UNITS && FEWEST_MARKETS * this.searchCost(claim, units) <= BUDGET.search)
        break;
    }
    return units;
  }

  /** Of trying all these units at one profile. */
  searchCost(claim: Claim, units: readonly Unit[]): number {
    const costs = (this.exact && this.survey.exactCosts) || this.survey.costs.search;
    const factor = this.depth === "thorough" ? 2 : 1;
    return factor * costOf(this.scenario, costs, claim, units);
  }

  get depth(): DepthName {
    if (!this.exact) return "quick";
    return THOROUGH_FACTOR * exactEffort(this.scenario, this.survey) <= BUDGET.thorough
      ? "thorough"
      : "complete";
  }

  /** There are far fewer own types than profiles, so each can have a closer look. */
  get typeDepth(): DepthName {
    return THOROUGH_FACTOR * exactEffort(this.scenario, this.survey) <= BUDGET.autoExact
      ? "thorough"
      : "complete";
  }
}

/** The plans to try in turn. Each gives way to the next if it meets more branches than the survey did. */
export function plansFor(scenario: Scenario, options: RunOptions, survey: Survey): Plan[] {
  const plan = (method: Method, tossCoins?: boolean) =>
    new Plan(scenario, options, survey, method, tossCoins);
  const sampled = [plan("sampled"), plan("sampled", true)];
  if (options.method === "sampled") return sampled;
  const effort = exactEffort(scenario, survey);
  if (options.method === "auto") return effort <= BUDGET.autoExact ? [plan("exact"), ...sampled] : sampled;
  if (effort > BUDGET.exact) throw tooLarge(sizeOf(survey));
  return [plan("exact")];
}

export function tooLarge(reason: string): InputError {
  return new InputError(`This market cannot be enumerated: ${reason}. Use --method sampled.`, []);
}

function sizeOf(survey: Survey): string {
  const { sizes, leaves, exactCosts } = survey;
  if (!sizes) return "its priors are continuous or vast, so it has endlessly many profiles of types";
  const digits = sizes.reduce((sum, size) => sum + Math.log10(size), 0);
  const profiles = `it has ${digits < 300 ? countOf(profilesOf(survey), "profile") : `about 1e${Math.round(digits)} profiles`} of types`;
  if (profilesOf(survey) > MOST_PROFILES)
    return `${profiles}, and the limit is ${MOST_PROFILES.toLocaleString("en-US")}`;
  if (leaves === undefined) return `${profiles}, and the mechanism's coins have too many outcomes`;
  return `${profiles}, each with up to ${formatNumber(leaves)} outcomes of the coins${exactCosts ? "" : " and too many answers"}`;
}

function profilesOf({ sizes }: Survey): number {
  return sizes?.reduce((product, size) => product * size, 1) ?? Number.POSITIVE_INFINITY;
}

function costOf({ market }: Scenario, costs: SearchCosts, claim: Claim, units: readonly Unit[]): number {
  return units.reduce((sum, { agents }) => sum + (costs[claim]?.[market.agents[agents[0]].role] ?? 0), 1);
}

function exactEffort(scenario: Scenario, survey: Survey): number {
  const { exactCosts, leaves, costs } = survey;
  if (!exactCosts || leaves === undefined) return Number.POSITIVE_INFINITY;
  const searches = searchedClaims(claimsOf(scenario)).map((claim) =>
    costOf(scenario, exactCosts, claim, unitsFor(scenario.market, claim, "none")),
  );
  return (
    profilesOf(survey) * searches.reduce((sum, cost) => sum + cost, 2 * leaves * costs.run + costs.optimum)
  );
}
