import { SECOND } from "../../common/effort.ts";
import { seedFor } from "../../numerics/random.ts";
import { gainRange, keptTo } from "../../numerics/statistics/bounds.ts";
import type { Moments } from "../../numerics/statistics/moments.ts";
import type { Claim } from "../../play/claims.ts";
import type { Candidate } from "../../results/evidence.ts";
import type { ClaimResult } from "../../results/format.ts";
import type { Shard, Span } from "../simulation/markets.ts";
import { type Executor, runAll, runOne, shardsOf } from "../tasks/executor.ts";
import type { Confirmation } from "../witness/confirm.ts";
import { summarise } from "../witness/summary.ts";
import type { Plan } from "./plan.ts";

/** The claims that sampling can refute wrongly. The rest need an exact witness. They share `alpha` equally. */
const STATISTICAL: readonly Claim[] = [
  "dsic",
  "bic",
  "interim-ir",
  "approximation",
  "collusion-proof",
  "false-name-proof",
  "equilibrium",
];

const EDGE_SHARE = 0.25;
const MOST_EDGES = 2000;

/** One scenario being analysed to one plan: what every claim's verdict has in common. */
export class Analysis {
  readonly plan: Plan;
  readonly executor: Executor;
  /** The chance that any one claim is refuted wrongly. */
  readonly claimAlpha: number;
  /** Sentences on work that only some scenarios turn out to need. */
  readonly alsoTried: string[] = [];
  /** False once a prior or a sample has broken the range that finite-sample bounds rest on. */
  finiteSample: boolean;

  constructor(plan: Plan, executor: Executor, claims: readonly Claim[]) {
    this.plan = plan;
    this.executor = executor;
    this.finiteSample = plan.pilot.bounded;
    this.claimAlpha = plan.alpha / Math.max(1, STATISTICAL.filter((claim) => claims.includes(claim)).length);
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

  /** Tests each unit's suspects in turn, on fresh samples, until one of hers is confirmed. */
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
  async violated(candidate: Candidate): Promise<ClaimResult> {
    const witness = await runOne(this.executor, "present", candidate);
    return {
      verdict: "violated",
      summary: summarise(candidate.evidence.claim, witness, this.plan.scenario.market),
      witness,
    };
  }
}
