import { count, type Histogram, mergeHistograms, noHistogram } from "../../numerics/statistics/histogram.ts";
import {
  type Moments,
  MomentsTable,
  mergeMoments,
  noMoments,
  record,
} from "../../numerics/statistics/moments.ts";
import type { Evidence } from "../../results/evidence.ts";
import type { Score } from "../../search/decision-problem.ts";
import type { PosedBids } from "../../search/posed-bids.ts";
import { type Candidate, KEPT_OF_EACH, shortlist } from "../regret/candidate.ts";
import type { Finding } from "../regret/regret-calculator.ts";
import type { Simulator } from "../simulation/simulator.ts";

/** What the search of single profiles has found for one group. */
export interface ProfileTally {
  regret: Moments;
  /** What the best deviation gained on the tosses that it was chosen on. It overstates, as `regret` understates. */
  hindsight: Moments;
  spread: Histogram;
  /** Profiles at which some deviation looked profitable. */
  hits: number;
  /** Edge cases that were searched to the end. */
  edges: number;
  /** The best of them. Their gains are exact when the coins were integrated. */
  candidates: Candidate[];
  /** The queries put to her, as `QUERY_BITS`. */
  asked: number;
  /** Whether any strategy changed an answer of hers. */
  departed: boolean;
  /** Whether every search tried every possible answer. */
  complete: boolean;
  variants: VariantTally[];
}

export interface VariantTally {
  strategy: string;
  label: string;
  gain: Moments;
  /** Whether it ever changed an answer. */
  used: boolean;
}

export function noProfiles(): ProfileTally {
  return {
    regret: noMoments(),
    hindsight: noMoments(),
    spread: noHistogram(),
    hits: 0,
    edges: 0,
    candidates: [],
    asked: 0,
    departed: false,
    complete: true,
    variants: [],
  };
}

export function mergeProfiles(first: ProfileTally, second: ProfileTally): ProfileTally {
  return {
    regret: mergeMoments(first.regret, second.regret),
    hindsight: mergeMoments(first.hindsight, second.hindsight),
    spread: mergeHistograms(first.spread, second.spread),
    hits: first.hits + second.hits,
    edges: first.edges + second.edges,
    candidates: shortlist([...first.candidates, ...second.candidates]),
    asked: first.asked | second.asked,
    departed: first.departed || second.departed,
    complete: first.complete && second.complete,
    variants: mergeVariants([...first.variants, ...second.variants]),
  };
}

export function keyOfVariant({ strategy, label }: Pick<VariantTally, "strategy" | "label">): string {
  return `${strategy}\n${label}`;
}

function mergeVariants(variants: readonly VariantTally[]): VariantTally[] {
  const merged = new Map<string, VariantTally>();
  for (const { strategy, label, gain, used } of variants) {
    const key = keyOfVariant({ strategy, label });
    const earlier = merged.get(key);
    merged.set(key, {
      strategy,
      label,
      gain: mergeMoments(earlier?.gain ?? noMoments(), gain),
      used: used || earlier?.used === true,
    });
  }
  return [...merged.values()];
}

/** Keeps one group's tally. A variant that changes no answer gains 0, which is counted at the end. */
export class GroupTally {
  private readonly simulator: Simulator;
  readonly tally = noProfiles();
  markets = 0;
  /** By agent: the gains of her named deviations. */
  private readonly members = new Map<number, MomentsTable>();
  private agent = -1;
  private gains = new MomentsTable(0);
  private weight = Number.NaN;

  constructor(simulator: Simulator) {
    this.simulator = simulator;
  }

  begin(agent: number, weight: number): void {
    if (agent !== this.agent) {
      this.gains = this.members.get(agent) ?? new MomentsTable(this.simulator.namedDeviations(agent).length);
      this.members.set(agent, this.gains);
      this.agent = agent;
    }
    this.gains.count += weight;
    this.weight = weight;
  }

  /** Her named deviations, in their order. */
  score(named: readonly (Score | undefined)[], reference: number): void {
    for (let at = 0; at < named.length && this.weight > 0; at++) {
      const score = named[at];
      if (score?.departed) this.gains.record(at, score.utility - reference, this.weight);
    }
  }

  /** In place of `begin`, `score` and `finish`, where she tries nothing but those bids, and none gains. */
  recordNoGain(agent: number, weight: number, posed: PosedBids, reference: number): void {
    this.begin(agent, weight);
    const { tally, gains } = this;
    for (let at = 0; at < posed.count; at++) {
      if (!posed.departed(at)) continue;
      tally.departed = true;
      if (weight > 0) gains.record(at, posed.utilities[at] - reference, weight);
    }
    this.markets++;
    tally.asked |= this.simulator.game.players[agent].asked;
    tally.complete = false;
    tally.regret.count += weight;
    tally.hindsight.count += weight;
  }

  finish(
    { gain, forgiven, complete }: Finding,
    hindsight: number,
    hit: boolean,
    asked: number,
    departed: boolean,
  ): void {
    const { tally } = this;
    this.markets++;
    if (hit) tally.hits++;
    tally.asked |= asked;
    tally.departed ||= departed;
    tally.complete &&= complete;
    // An edge case counts towards no mean, but a gain that it shows is still her largest.
    if (gain === forgiven) tally.regret.most = Math.max(tally.regret.most, gain);
    if (this.weight === 0) return;
    record(tally.regret, gain, this.weight);
    record(tally.hindsight, hindsight, this.weight);
    if (gain > this.simulator.prepared.allowance.least) count(tally.spread, gain, this.weight);
  }

  /** Whether a candidate with this gain would be kept. */
  wants(gain: number): boolean {
    if (gain <= 0) return false;
    const unusual = this.weight === 0;
    let rivals = 0;
    for (const other of this.tally.candidates) if (other.unusual === unusual && other.gain >= gain) rivals++;
    return rivals < KEPT_OF_EACH;
  }

  keep(gain: number, evidence: Evidence): void {
    const { tally } = this;
    tally.candidates = shortlist([...tally.candidates, { gain, evidence, unusual: this.weight === 0 }]);
  }

  total(): ProfileTally {
    const variants = [...this.members].flatMap(([agent, gains]) =>
      this.simulator.namedDeviations(agent).map(({ strategy, label }, i) => ({
        strategy,
        label,
        gain: gains.at(i),
        used: gains.has(i),
      })),
    );
    return { ...this.tally, variants: mergeVariants(variants) };
  }
}
