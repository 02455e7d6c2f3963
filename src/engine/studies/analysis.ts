import { SECOND } from "../../common/effort.ts";
import { countOf } from "../../common/wording.ts";
import type { MarketSpec } from "../../market/spec.ts";
import { seedFor } from "../../numerics/random.ts";
import type { Interval } from "../../numerics/statistics/bounds.ts";
import type { CoinMethod } from "../../play/coins.ts";
import { type LargestAmounts, largestOfBoth, largestUnder } from "../../play/largest-amounts.ts";
import type { ByClaim, Claim } from "../../play/mechanism.ts";
import type { Evidence } from "../../results/evidence.ts";
import type { ClaimResult } from "../../results/format.ts";
import type { BidderClass } from "../../results/solution.ts";
import type { DepthName } from "../../search/depth.ts";
import type { Candidate } from "../regret/candidate.ts";
import { coinsOf, rangeFor } from "../regret/evidence-evaluator.ts";
import type { DeviatorGroup } from "../simulation/deviators.ts";
import { EXACT, type Shard, type Source, type Span } from "../simulation/markets.ts";
import { type Property, summarise } from "../simulation/property.ts";
import type { ProfileTally } from "../tallies/profile-tally.ts";
import type { ProfileInput } from "../tallies/profiles.ts";
import { ALL_SEEN } from "../tallies/rare-payments.ts";
import { type Executor, runAll, runOne, shardsOf } from "../tasks/executor.ts";
import type { InputOf, MeteredStage, OutputOf } from "../tasks/stages.ts";
import type { Confirmation } from "../witness/confirm.ts";
import { playsToScan } from "../witness/scan.ts";
import type { Plan } from "./plan.ts";

/** A claim: one module of src/claims. */
export interface ClaimDefinition<Name extends string = Claim> extends Property {
  name: Name;
  /** For the report: its title, a few words, and its definition. */
  label: string;
  gloss: string;
  meaning: string;
  /** Over its column in the terminal, where the name is too long. */
  heading?: string;
  /** For a claim about deviations, a sentence: whom a pass covers, and against what. */
  scope?(market: MarketSpec): string;
  /** Present on a claim that is checked only on request: what goes untried without it, if that applies here. */
  untried?(market: MarketSpec, checked: readonly Claim[]): string | false;
  /** What goes untried even with it. */
  leavesOut?: string;
  /** The weaker claim, where its search is part of this one's. Unless this one is settled, it is made even if not checked. */
  restsOn?: ClaimDefinition;
  /** The stronger claim whose tally says which agents need a look. It is kept even if that is not checked. */
  screenedBy?: ClaimDefinition;
  /** Whether a violation is traced to the allocation or to the payments. */
  diagnosed?: true;
  /** Undefined where the claim does not apply. */
  verdict(analysis: Analysis): Promise<ClaimResult | undefined>;
}

/** What the search of single profiles has found for one claim. */
export interface ProfileStudy {
  claim: ClaimDefinition;
  groups: DeviatorGroup[];
  /** One for each group. */
  tallies: ProfileTally[];
  markets: number;
  depth: DepthName;
  /** As in `SearchSettings`. */
  finePoints: number;
  sparse?: SparseSearch;
  /** Whether each profile was searched once, however often it was drawn. */
  recurs: boolean;
  /** The best candidate outside the edge cases. It makes a more persuasive witness than a freak profile. */
  typical?: Candidate;
  /** Each group's regret after each shard. */
  history: { markets: number; regrets: Pick<ProfileTally, "regret" | "hindsight">[] }[];
}

/** How the markets are searched after the first `from`, where they only narrow the means. */
export interface SparseSearch extends Pick<ProfileInput, "outdone"> {
  from: number;
}

const RANGE_STEP = 1.25;
const EDGE_SHARE = 0.25;
const MOST_EDGES = 2000;

/** One scenario being analysed to one plan: what every claim's verdict has in common. */
export class Analysis {
  readonly plan: Plan;
  readonly executor: Executor;
  readonly claims: readonly ClaimDefinition[];
  /** The chance that any one claim is refuted wrongly. */
  readonly claimAlpha: number;
  /** Sentences on work that only some scenarios turn out to need. */
  readonly alsoTried: string[] = [];
  readonly alsoNotTried: string[] = [];
  /** False once the range that bounds rest on is not the priors' own, but only what was seen. */
  finiteSample: boolean;
  /** Met anywhere in the run so far, in steps, so that a hair more does not count as news. */
  largest: LargestAmounts;
  /** For each claim, the largest breach that was met and not counted. */
  readonly forgiven: ByClaim<number> = {};
  /** In its studies: the pilot and the witnesses make a few more. */
  runs = 0;
  refusals = 0;
  /** The kinds of query that anyone has met, as `QUERY_BITS`. */
  asked = 0;
  sawFractions = false;
  /** What `baseline: solve` has found. */
  solution: BidderClass[] | undefined = undefined;
  /** In the order in which they were made. */
  readonly profileStudies: ProfileStudy[] = [];
  readonly #tests = new Map<string, Confirmation>();
  readonly #studies = new Map<string, unknown>();

  /** `tested` also has the claims that these rest on. */
  constructor(plan: Plan, executor: Executor, claims: readonly ClaimDefinition[], tested = claims) {
    this.plan = plan;
    this.executor = executor;
    this.claims = claims;
    this.finiteSample = plan.pilot.bounded && plan.searchCoins !== "conditioned";
    this.largest = { plain: plan.pilot.scale, tilted: plan.pilot.scale };
    this.#noteLargest(plan.pilot.largest);
    // A single outcome is an exact witness. Sampling can refute the rest wrongly, so they share `alpha`.
    this.claimAlpha =
      plan.alpha / Math.max(1, tested.filter(({ holdsFor }) => holdsFor !== "outcome").length);
  }

  /** Claims that rest on the same study share it. */
  once<Study>(name: string, study: () => Study): Study {
    if (!this.#studies.has(name)) this.#studies.set(name, study());
    return this.#studies.get(name) as Study;
  }

  async run<Name extends MeteredStage>(
    stage: Name,
    inputs: readonly InputOf<Name>[],
  ): Promise<OutputOf<Name>["tally"][]> {
    const { rarePaths, estimates } = this.plan.pilot;
    const outputs = await runAll(
      this.executor,
      stage,
      inputs.map((input) => ({ ...input, rarePaths, estimates, solution: this.solution })),
    );
    for (const { runs, largest, forgiven, refusals, asked, sawFractions } of outputs) {
      this.runs += runs;
      this.asked |= asked;
      this.sawFractions ||= sawFractions;
      this.#noteLargest(largest);
      this.refusals += refusals;
      for (const [claim, breach] of Object.entries(forgiven)) this.forgive(claim as Claim, breach);
    }
    return outputs.map(({ tally }) => tally);
  }

  forgive(claim: Claim, breach: number): void {
    this.forgiven[claim] = Math.max(breach, this.forgiven[claim] ?? 0);
  }

  #noteLargest({ plain, tilted }: LargestAmounts): void {
    const { scale } = this.plan.pilot;
    const stepped = (amount: number) =>
      scale * RANGE_STEP ** Math.ceil(Math.log(amount / scale) / Math.log(RANGE_STEP) - 1e-6);
    this.largest = largestOfBoth(this.largest, { plain: stepped(plain), tilted: stepped(tilted) });
    this.finiteSample &&= this.largest.plain === scale;
  }

  /** The range of one sample of a group's gain. */
  range(coins: CoinMethod, { partners }: DeviatorGroup): Interval {
    return rangeFor(largestUnder(this.largest, coins), { partner: partners && "alias" });
  }

  seed(...purpose: (string | number)[]): number {
    return seedFor(this.plan.options.seed, ...purpose);
  }

  /** Every stage sees the same markets in the same order. */
  shards(span: Span, costEach: number, coins: CoinMethod, growing = false): Shard[] {
    const { exact } = this.plan;
    const source: Source = exact ? EXACT : { kind: "sampled", seed: this.seed("markets"), coins };
    return shardsOf(span, this.#costInShard(costEach), growing && !exact).map((shard) => ({
      ...shard,
      source,
    }));
  }

  /** The same markets, where their profiles recur. Those that are never drawn stand as edge cases. */
  recurringShards(drawn: Span, costEach: number): Shard[] {
    const source: Source = { kind: "sampled", seed: this.seed("markets"), coins: "every", drawn };
    return shardsOf({ from: 0, to: this.plan.pilot.profiles ?? 0 }, costEach).map((shard) => ({
      ...shard,
      source,
    }));
  }

  truthfulShards(span: Span, costEach: number): Shard[] {
    return this.plan.recurs
      ? this.recurringShards(span, costEach)
      : this.shards(span, costEach, this.plan.truthfulCoins);
  }

  #costInShard(costEach: number): number {
    const { pilot, options, exact, budgetScale } = this.plan;
    // Searches go in step only within a shard, so where arrays are cleared it has many markets, however dear.
    const cost =
      pilot.clearsArrays && !options.runs
        ? Math.min(costEach, Math.max(costEach / 30, SECOND / 12_000))
        : costEach;
    // A worker waits between shards, so a longer run gets longer ones as well as more.
    return exact ? cost : cost / Math.sqrt(Math.max(1, budgetScale));
  }

  /** Edge cases to go with this many sampled markets. An enumeration has them all already. */
  edgesFor(markets: number): number {
    const { exact, pilot, options } = this.plan;
    if (exact) return 0;
    return options.runs
      ? Math.floor(EDGE_SHARE * markets)
      : Math.max(Math.ceil(EDGE_SHARE * markets), Math.min(markets, 4 * pilot.mostComponents));
  }

  edgeShards(count: number, costEach: number, coins: CoinMethod): Shard[] {
    const source: Source = {
      kind: "edges",
      seed: this.seed("edges"),
      coins: coins === "every" ? coins : "unweighted",
    };
    const span = { from: 0, to: Math.min(MOST_EDGES, count) };
    return shardsOf(span, this.#costInShard(costEach)).map((shard) => ({ ...shard, source }));
  }

  /** Tests each group's candidates in turn, on fresh samples, until one of hers is confirmed. */
  async confirm(
    claim: Claim,
    candidates: Candidate[][],
    coins: CoinMethod,
    threshold?: number,
  ): Promise<Confirmation[]> {
    const tests = candidates.flat().length;
    const groups = candidates.filter((own) => own.length > 0).length;
    const effort = Math.max(
      SECOND / 4,
      (3 * SECOND * Math.max(0.5, this.plan.budgetScale)) / Math.max(2, groups),
    );
    const results: Confirmation[] = candidates.map(() => ({}));
    for (let rank = 0; candidates.some((own) => own.length > rank); rank++) {
      const open = [...candidates.keys()].filter(
        (group) => candidates[group].length > rank && !results[group].confirmed,
      );
      const keyOf = (group: number) => `${claim} ${group} ${rank}`;
      const due = open.filter((group) => !this.#stillHolds(this.#tests.get(keyOf(group))));
      const inputs = due.map((group) => ({
        evidence: candidates[group][rank].evidence,
        swept: candidates[group][rank].swept,
        seed: this.seed("confirm", claim, group, rank),
        alpha: this.claimAlpha / tests,
        threshold,
        coins,
        effort,
        largest: this.largest,
      }));
      for (const [i, test] of (await this.run("confirm", inputs)).entries())
        this.#tests.set(keyOf(due[i]), test);
      for (const group of open) {
        const test = this.#tests.get(keyOf(group));
        results[group] = { ...test, doubtful: test?.doubtful || results[group].doubtful };
      }
    }
    return results;
  }

  /** A test stands unless it passed against a narrower range than the run has since met. */
  #stillHolds(test: Confirmation | undefined): boolean {
    const evidence = test?.confirmed?.evidence;
    if (!evidence?.sample) return test !== undefined;
    return (evidence.sample.largest ?? 0) >= largestUnder(this.largest, coinsOf(evidence));
  }

  /** The verdict for confirmed evidence. Its witness is played again before it is reported. */
  async violated(claim: Property, candidate: Candidate): Promise<ClaimResult> {
    const witness = await this.once(JSON.stringify(candidate), async () => {
      await this.#scan(candidate.evidence);
      return runOne(this.executor, "present", { ...candidate, solution: this.solution });
    });
    return {
      verdict: "violated",
      summary: summarise(claim, witness, this.plan.scenario.market),
      witness,
    };
  }

  /** A larger payment than its test allowed for widens the range, and so has the verdict made again. */
  async #scan(evidence: Evidence): Promise<void> {
    const plays = (this.plan.pilot.leaves ?? Infinity) > ALL_SEEN ? playsToScan(evidence) : [];
    if (plays.length === 0) return;
    const tosses = Math.min(...(await this.run("scanPlay", plays)));
    const sentence = `For ${evidence.claim}, ${countOf(tosses, "more run")} of each play of a gain that was confirmed, in search of rare large payments.`;
    if (!this.alsoTried.includes(sentence)) this.alsoTried.push(sentence);
  }
}
