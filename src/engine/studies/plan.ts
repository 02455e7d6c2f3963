// Decides the method and the sample sizes, from the pilot. Budgets are in effort, so plans repeat exactly.
import { SECOND } from "../../common/effort.ts";
import { InputError } from "../../common/errors.ts";
import { countOf, formatNumber, grouped } from "../../common/wording.ts";
import type { CoinMethod } from "../../play/coins.ts";
import type { Method, RunOptions, Scenario } from "../../results/scenario.ts";
import type { DepthName } from "../../search/depth.ts";
import { areDrawn, type DeviatorGroup, type Deviators, EVERYONE, POOLINGS } from "../simulation/deviators.ts";
import type { Property } from "../simulation/property.ts";
import type { SearchCosts } from "../tallies/coin-plan.ts";
import { FEW_LEAVES, MOST_PROFILES, type Pilot } from "../tallies/pilot.ts";

const DEFAULTS = { alpha: 0.01, epsilon: 0.05 };
export const DEFAULT_MARKETS = 20_000;
export const FEWEST_MARKETS = 128;
/** Coins are integrated in the stages that average over many markets only when they have this few outcomes. */
const VERY_FEW_LEAVES = 8;
const MOST_GROUPS = 64;
/** Profiles recur when they are this few, and are drawn this often on average. */
const MOST_RECURRING = 2048;
const DRAWS_OF_EACH = 8;
/** A costly mechanism gets more than the usual effort for fine points, towards this many runs. */
const FINE_RUNS = 40_000;
/** They are all held at once. */
const MOST_FINE_POINTS = 100_000;

const BUDGET = {
  autoExact: 30 * SECOND,
  exact: 1200 * SECOND,
  thorough: 2 * SECOND,
  truthful: 1 * SECOND,
  firstLook: 2 * SECOND,
  search: 8 * SECOND,
  recurring: 1 * SECOND,
  finePoints: { usual: 0.1 * SECOND, most: 0.6 * SECOND },
};

/** How much dearer a thorough search is than a quick one. */
const THOROUGH_FACTOR = 8;

/** Shares of `--runs`: for truthful play, and for the searches at first and in all. */
const RUN_SHARES = { truthful: 0.04, firstLook: 0.2, search: 0.6 };
const SCARCE_RUNS = 50_000;

export function sampledDepth({ runs = Infinity }: RunOptions): DepthName {
  return runs < SCARCE_RUNS ? "brief" : "quick";
}

/** Whether the budgets are above the usual. */
export function asksForMore({ markets = 0, precision }: Scenario, options: RunOptions): boolean {
  return precision !== undefined || (options.markets ?? markets) > DEFAULT_MARKETS;
}

/** One claim for each kind of deviator that is searched for. */
export function searchedClaims<Searched extends Property>(claims: readonly Searched[]): Searched[] {
  return claims.filter(
    ({ deviators }, at) => deviators && claims.findIndex((other) => other.deviators === deviators) === at,
  );
}

/** What is known before a method is chosen. */
interface Prospect {
  scenario: Scenario;
  options: RunOptions;
  pilot: Pilot;
  exactEffort: number;
}

export class Plan {
  readonly method: Method;
  readonly scenario: Scenario;
  readonly options: RunOptions;
  readonly pilot: Pilot;
  readonly alpha: number;
  readonly epsilon: number;
  readonly tolerance: number;
  /** Whether the user chose the number of markets. If not, sampling goes on while it is worth it. */
  readonly fixed: boolean;
  /** Profiles to enumerate, or markets to sample where they are cheap. */
  readonly markets: number;
  /** The outcomes of the coins at one profile; Infinity when they are to be tossed regardless. */
  readonly #leaves: number;
  readonly #exactEffort: number;
  readonly #groups = new Map<Deviators, DeviatorGroup[]>();

  constructor({ scenario, options, pilot, exactEffort }: Prospect, method: Method, tossCoins = false) {
    this.method = method;
    const markets = options.markets ?? scenario.markets;
    this.scenario = scenario;
    this.options = options;
    this.pilot = pilot;
    this.#exactEffort = exactEffort;
    this.alpha = scenario.alpha ?? DEFAULTS.alpha;
    this.epsilon = scenario.epsilon ?? DEFAULTS.epsilon;
    this.tolerance = scenario.tolerance ?? 0;
    this.fixed = markets !== undefined;
    this.markets = method === "exact" ? profilesOf(pilot) : (markets ?? DEFAULT_MARKETS);
    this.#leaves = tossCoins ? Infinity : (pilot.leaves ?? Infinity);
  }

  get exact(): boolean {
    return this.method === "exact";
  }

  /** Whether searches of one profile integrate the coins, so that a gain there is exact. */
  get everyCoin(): boolean {
    return this.exact || this.#leaves <= FEW_LEAVES;
  }

  /** Whether a sample would draw the same few profiles again and again. Each is then played once, and counted as often. */
  get recurs(): boolean {
    const most = Math.min(MOST_RECURRING, this.markets / DRAWS_OF_EACH);
    return !this.exact && !this.options.runs && this.everyCoin && profilesOf(this.pilot) <= most;
  }

  /** How closely recurring profiles are searched. Undefined where they are not, since who deviates is drawn too, or it is too dear. */
  recurringDepth(claim: Property, groups: readonly DeviatorGroup[]): DepthName | undefined {
    if (!this.recurs || areDrawn(claim, groups)) return undefined;
    const effort = profilesOf(this.pilot) * this.searchCost(claim, groups);
    if (effort > BUDGET.search * Math.max(1, this.budgetScale)) return undefined;
    return THOROUGH_FACTOR * effort <= BUDGET.recurring * Math.max(1, this.budgetScale) ? "close" : "quick";
  }

  /** How many further reports each group tries at each profile, where each is searched once. */
  finePoints(groups: readonly DeviatorGroup[]): number {
    if (this.options.runs) return 0;
    const { usual, most } = BUDGET.finePoints;
    const effort = Math.max(usual, Math.min(most, FINE_RUNS * this.pilot.costs.run));
    const searches = profilesOf(this.pilot) * groups.length;
    const affordable = ((this.exact ? 1 : this.budgetScale) * effort) / (searches * this.playCost);
    return Math.min(MOST_FINE_POINTS, Math.floor(affordable));
  }

  get searchCoins(): CoinMethod {
    return this.everyCoin ? "every" : this.pilot.coins.tossing;
  }

  /** For gains that are averaged over many markets. */
  get averageCoins(): CoinMethod {
    return this.exact || this.#leaves <= VERY_FEW_LEAVES ? "every" : this.pilot.coins.tossing;
  }

  get truthfulCoins(): CoinMethod {
    return this.averageCoins === "every" || this.recurs ? "every" : "plain";
  }

  /** Budgets grow in step with the markets asked for. */
  get budgetScale(): number {
    return this.markets / DEFAULT_MARKETS;
  }

  /** Of playing one profile truthfully. */
  get playCost(): number {
    return this.pilot.costs.run * (this.truthfulCoins === "every" ? this.#leaves : 1);
  }

  /** The same, with its optimal allocation. */
  get welfareCost(): number {
    return this.playCost + this.pilot.costs.optimum;
  }

  /** How many markets usual play is sampled in, at this cost each: up to `times` those asked for. */
  truthfulMarkets(costEach: number, times = 1): number {
    if (this.recurs) return times * this.markets;
    const most = this.#afford(costEach, BUDGET.truthful, BUDGET.truthful * 2);
    const more = this.exact ? 0 : Math.min(times * this.markets, Math.floor(BUDGET.truthful / costEach));
    return this.#withinRuns(costEach, RUN_SHARES.truthful, Math.max(most, more));
  }

  /** How many markets deviations are tried in: at first, and in the end if nothing is found. */
  searchedMarkets(costEach: number): { first: number; full: number } {
    const listedOnly = this.fixed && !this.pilot.search;
    const full = listedOnly ? this.markets : this.#afford(costEach, BUDGET.firstLook, BUDGET.search);
    const first = this.fixed ? full : this.#afford(costEach, BUDGET.firstLook, 0);
    const searches = Math.max(1, Object.keys(this.pilot.costs.search).length);
    return {
      first: this.#withinRuns(costEach, RUN_SHARES.firstLook / searches, first),
      full: this.#withinRuns(costEach, RUN_SHARES.search / searches, full),
    };
  }

  /** As many markets as are wanted, if this share of `--runs` pays for them; but at least one. */
  #withinRuns(costEach: number, share: number, wanted: number): number {
    const { runs } = this.options;
    if (!runs || this.exact) return wanted;
    return Math.max(1, Math.min(wanted, Math.floor((share * runs * this.pilot.costs.leastRun) / costEach)));
  }

  /** Where profiles are enumerated: how many plays of the rivals to draw at each. */
  rounds(costEach: number): number {
    const wanted = this.options.markets ?? this.scenario.markets ?? DEFAULT_MARKETS;
    return Math.ceil((wanted * Math.min(1, BUDGET.search / costEach / DEFAULT_MARKETS)) / this.markets);
  }

  #afford(costEach: number, least: number, usual: number): number {
    if (this.exact) return this.markets;
    const affordable = Math.max(least, usual * this.budgetScale) / costEach;
    const fewest = FEWEST_MARKETS * Math.max(1, this.budgetScale);
    return Math.min(this.markets, Math.ceil(Math.max(fewest, affordable)));
  }

  groups(claim: Property): DeviatorGroup[] {
    const { deviators = EVERYONE } = claim;
    const groups = this.#groups.get(deviators) ?? this.#pooled(claim, deviators);
    this.#groups.set(deviators, groups);
    return groups;
  }

  /** Agents are pooled no more than it takes to try each group in enough markets. */
  #pooled(claim: Property, deviators: Deviators): DeviatorGroup[] {
    const { market } = this.scenario;
    if (this.exact) return deviators.groups(market, "none");
    let groups: DeviatorGroup[] = [];
    for (const pooling of POOLINGS) {
      groups = deviators.groups(market, pooling, MOST_GROUPS);
      const cost = this.searchCost(claim, groups);
      const affordable = this.options.runs
        ? this.#withinRuns(cost, RUN_SHARES.search, Infinity) > 1
        : FEWEST_MARKETS * cost <= BUDGET.search;
      if (groups.length <= MOST_GROUPS && affordable) break;
    }
    return groups;
  }

  /** Of trying all these groups at one profile. */
  searchCost(claim: Property, groups: readonly DeviatorGroup[]): number {
    const costs = (this.exact && this.pilot.exactCosts) || this.pilot.costs.search;
    const factor = this.depth === "thorough" ? 2 : 1;
    return factor * costOf(this.scenario, costs, claim, groups);
  }

  get depth(): DepthName {
    if (!this.exact) return sampledDepth(this.options);
    return THOROUGH_FACTOR * this.#exactEffort <= BUDGET.thorough ? "thorough" : "complete";
  }

  /** There are far fewer own types than profiles, so each can have a closer look. */
  get typeDepth(): DepthName {
    return THOROUGH_FACTOR * this.#exactEffort <= BUDGET.autoExact ? "thorough" : "complete";
  }
}

/** The plans to try in turn. Each gives way to the next if it meets more branches than the pilot did. */
export function plansFor(scenario: Scenario, claims: Property[], options: RunOptions, pilot: Pilot): Plan[] {
  const effort = exactEffortOf(scenario, claims, pilot);
  const prospect = { scenario, options, pilot, exactEffort: effort };
  const plan = (method: Method, tossCoins?: boolean) => new Plan(prospect, method, tossCoins);
  const sampled = [plan("sampled"), plan("sampled", true)];
  if (options.method === "sampled") return sampled;
  if (options.method === "auto") return effort <= BUDGET.autoExact ? [plan("exact"), ...sampled] : sampled;
  if (effort > BUDGET.exact) throw tooLarge(sizeOf(pilot));
  return [plan("exact")];
}

export function tooLarge(reason: string): InputError {
  return new InputError(`This market cannot be enumerated: ${reason}. Use --method sampled.`, []);
}

function sizeOf(pilot: Pilot): string {
  const { sizes, leaves, exactCosts } = pilot;
  if (!sizes) return "its priors are continuous or vast, so it has endlessly many profiles of types";
  if (pilot.correlated && !pilot.profiles) return "its agents' types depend on each other in too many ways";
  const digits = sizes.reduce((sum, size) => sum + Math.log10(size), 0);
  const profiles = `it has ${pilot.profiles ? countOf(profilesOf(pilot), "profile") : `about 1e${Math.round(digits)} profiles`} of types`;
  if (profilesOf(pilot) > MOST_PROFILES) return `${profiles}, and the limit is ${grouped(MOST_PROFILES)}`;
  if (leaves === undefined) return `${profiles}, and the mechanism's coins have too many outcomes`;
  return `${profiles}, each with up to ${formatNumber(leaves)} outcomes of the coins${exactCosts ? "" : " and too many answers"}`;
}

function profilesOf({ profiles }: Pilot): number {
  return profiles ?? Infinity;
}

function costOf({ market }: Scenario, costs: SearchCosts, claim: Property, groups: readonly DeviatorGroup[]) {
  const byRole = claim.deviators && costs[claim.deviators.name];
  return groups.reduce((sum, { agents }) => sum + (byRole?.[market.agents[agents[0]].role] ?? 0), 1);
}

function exactEffortOf(scenario: Scenario, claims: Property[], pilot: Pilot): number {
  const { exactCosts, leaves, costs } = pilot;
  if (!exactCosts || leaves === undefined) return Infinity;
  const searches = searchedClaims(claims).map((claim) =>
    costOf(scenario, exactCosts, claim, claim.deviators?.groups(scenario.market, "none") ?? []),
  );
  return (
    profilesOf(pilot) * searches.reduce((sum, cost) => sum + cost, 2 * leaves * costs.run + costs.optimum)
  );
}
