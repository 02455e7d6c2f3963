import { SECOND } from "../../common/effort.ts";
import { seedFor } from "../../numerics/random.ts";
import { gainRange, keptTo } from "../../numerics/statistics/bounds.ts";
import type { Moments } from "../../numerics/statistics/moments.ts";
import type { Claim } from "../../play/mechanism.ts";
import type { ClaimResult } from "../../results/format.ts";
import type { Candidate } from "../regret/candidate.ts";
import type { Shard, Span } from "../simulation/markets.ts";
import { type Property, summarise } from "../simulation/property.ts";
import { type Executor, runAll, runOne, shardsOf } from "../tasks/executor.ts";
import type { Confirmation } from "../witness/confirm.ts";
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
  /** Present on a claim that is checked only on request: what goes untried without it. */
  untried?: string;
  /** The stronger claim whose tally says which agents need a look. It is kept even if that is not checked. */
  screenedBy?: ClaimDefinition;
  /** Undefined where the claim does not apply. */
  verdict(analysis: Analysis): Promise<ClaimResult | undefined>;
}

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
  /** False once a prior or a sample has broken the range that finite-sample bounds rest on. */
  finiteSample: boolean;
  readonly #studies = new Map<string, unknown>();

  constructor(plan: Plan, executor: Executor, claims: readonly ClaimDefinition[]) {
    this.plan = plan;
    this.executor = executor;
    this.claims = claims;
    this.finiteSample = plan.pilot.bounded;
    // A single outcome is an exact witness. Sampling can refute the rest wrongly, so they share `alpha`.
    this.claimAlpha =
      plan.alpha / Math.max(1, claims.filter(({ holdsFor }) => holdsFor !== "outcome").length);
  }

  /** Claims that rest on the same study share it. */
  once<Study>(name: string, study: () => Study): Study {
    if (!this.#studies.has(name)) this.#studies.set(name, study());
    return this.#studies.get(name) as Study;
  }

  noteGains(gains: readonly Moments[]): void {
    this.finiteSample &&= gains.every((moments) => keptTo(moments, gainRange(this.plan.pilot.scale)));
  }

  seed(...purpose: (string | number)[]): number {
    return seedFor(this.plan.options.seed, ...purpose);
  }

  /** Every stage sees the same markets in the same order. */
  shards(span: Span, costEach: number, everyCoin: boolean, growing = false): Shard[] {
    const { exact } = this.plan;
    const source = exact
      ? { kind: "exact" as const }
      : { kind: "sampled" as const, seed: this.seed("markets"), everyCoin };
    return shardsOf(span, costEach, growing && !exact).map((shard) => ({ ...shard, source }));
  }

  /** Edge cases to go with this many sampled markets. An enumeration has them all already. */
  edgeShards(markets: number, costEach: number, everyCoin: boolean): Shard[] {
    const source = { kind: "edges" as const, seed: this.seed("edges"), everyCoin };
    const to = this.plan.exact ? 0 : Math.min(MOST_EDGES, Math.ceil(EDGE_SHARE * markets));
    return shardsOf({ from: 0, to }, costEach).map((shard) => ({ ...shard, source }));
  }

  /** Tests each group's candidates in turn, on fresh samples, until one of hers is confirmed. */
  async confirm(
    claim: Claim,
    candidates: Candidate[][],
    threshold: number,
    everyCoin: boolean,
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
      const inputs = open.map((group) => ({
        evidence: candidates[group][rank].evidence,
        seed: this.seed("confirm", claim, group, rank),
        alpha: this.claimAlpha / tests,
        threshold,
        everyCoin,
        effort,
      }));
      for (const [i, result] of (await runAll(this.executor, "confirm", inputs)).entries()) {
        this.noteGains(result.gains ? [result.gains] : []);
        results[open[i]] = { ...result, doubtful: result.doubtful || results[open[i]].doubtful };
      }
    }
    return results;
  }

  /** The verdict for confirmed evidence. Its witness is played again before it is reported. */
  async violated(claim: Property, candidate: Candidate): Promise<ClaimResult> {
    const witness = await runOne(this.executor, "present", candidate);
    return { verdict: "violated", summary: summarise(claim, witness, this.plan.scenario.market), witness };
  }
}
