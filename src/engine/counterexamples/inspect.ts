import { effortSpent, spend } from "../../common/effort.ts";
import { isInputError } from "../../common/errors.ts";
import { firstItems } from "../../market/bundle.ts";
import type { MarketSpec } from "../../market/spec.ts";
import { mix } from "../../numerics/random.ts";
import { type Interval, meanInterval } from "../../numerics/statistics/bounds.ts";
import { average } from "../../numerics/statistics/moments.ts";
import { isTooManyBranches } from "../../play/branches.ts";
import type { Claim } from "../../play/mechanism.ts";
import { countProfiles } from "../../play/worlds.ts";
import type { Evidence } from "../../results/evidence.ts";
import type { DepthName } from "../../search/depth.ts";
import { type Candidate, strongest } from "../regret/candidate.ts";
import { type DeviatorGroup, EVERYONE } from "../simulation/deviators.ts";
import { EXACT, type Source } from "../simulation/markets.ts";
import { PreparedMechanism, type ScenarioCode } from "../simulation/prepared-mechanism.ts";
import { Simulator } from "../simulation/simulator.ts";
import { contrasts } from "../tallies/contrasts.ts";
import { exactTypes } from "../tallies/own-types.ts";
import { trainPolicy } from "../tallies/policy-training.ts";
import { profiles } from "../tallies/profiles.ts";
import { truthful } from "../tallies/truthful-watch.ts";
import { type DominanceTally, wholeGame } from "../tallies/whole-game.ts";
import { confirm } from "../witness/confirm.ts";
/** A finite market, and evidence that a claim fails in it. */
export interface Counterexample {
  market: MarketSpec;
  evidence: Evidence;
}

export interface Probe {
  claim: Claim;
  /** Only this agent deviates, when given. */
  agent?: string;
  /** In a market with more, only the first few profiles are tried. */
  profiles: number;
  effort: number;
  /** With this seed, coins that cannot be enumerated are sampled. Without it, evidence is always exact. */
  seed?: number;
}

/** Why a market was not checked: the mechanism's own words, or else a clause. */
export type Skip = { refusal: string } | { reason: string };

export type Inspection = { found?: Counterexample; skipped?: Skip; sampled?: boolean; searched?: boolean };

const GLANCE = 3;
const TOSSES = 8;
const RIVALS_PLAYS = 16;
const WELFARE_TOSSES = 4096;
/** A hunt makes very many tests, so each is made at a level that leaves their sum small. */
const ALPHA = 1e-8;

/** Looks for a violation in a finite market. */
export function inspect(code: ScenarioCode, market: MarketSpec, probe: Probe): Inspection {
  const deadline = effortSpent() + probe.effort;
  spend(50_000 + 10_000 * market.agents.length);
  try {
    const simulator = new Simulator(new PreparedMechanism(code, market));
    if (simulator.property(probe.claim).needs === "ratio" && simulator.prepared.ratio === undefined)
      return { skipped: { reason: "the mechanism declares no ratio for them" } };
    if (simulator.property(probe.claim).deviators?.groups(market, "role").length === 0)
      return { skipped: { reason: "they have no agent whom the claim covers" } };
    const inspector = new Inspector(simulator, probe, deadline);
    const evidence = inspector.firstBreach();
    if (evidence) return { found: { market, evidence }, sampled: inspector.sampled };
    return inspector.whole
      ? { sampled: inspector.sampled, searched: inspector.searched }
      : { skipped: { reason: "they have too many profiles of types" } };
  } catch (error) {
    if (isTooManyBranches(error)) return { skipped: { reason: error.message } };
    if (isInputError(error)) return { skipped: { refusal: error.message } };
    throw error;
  }
}

class Inspector {
  private readonly simulator: Simulator;
  private readonly probe: Probe;
  readonly whole: boolean;
  sampled = false;
  /** Whether the rivals' plays were too many to try them all. */
  searched = false;
  private readonly profiles: number;

  constructor(simulator: Simulator, probe: Probe, deadline: number) {
    this.simulator = simulator;
    this.probe = probe;
    this.whole = countProfiles(simulator.market) <= probe.profiles;
    this.profiles = this.whole ? countProfiles(simulator.market) : GLANCE;
    simulator.limits.deadline = deadline;
  }

  firstBreach(): Evidence | undefined {
    const { simulator, probe } = this;
    const { spec } = simulator.prepared;
    const { holdsFor, dominance, deviators = EVERYONE } = simulator.property(probe.claim);
    if (holdsFor === "outcome") return this.inOutcomes();
    if (holdsFor === "priors") return this.whole ? this.inWelfare() : undefined;
    const involved = ({ agents, partners }: DeviatorGroup) =>
      probe.agent === undefined ||
      [agents, partners]
        .flat()
        .some((member) => typeof member === "number" && spec.agents[member].id === probe.agent);
    const groups = deviators.groups(spec, "none").filter(involved);
    if (dominance) return this.againstAnyPlay(groups);
    const cases =
      holdsFor === "own type" ? (this.whole ? groups.length : 0) : groups.length > 0 ? this.profiles : 0;
    for (let at = 0; at < cases; at++) {
      const evidence = holdsFor === "own type" ? this.atOwnTypes(groups[at]) : this.atProfile(groups, at);
      if (evidence) return evidence;
    }
    return undefined;
  }

  private againstAnyPlay(groups: DeviatorGroup[]): Evidence | undefined {
    const { simulator, probe } = this;
    const { claim, effort, seed = 0 } = probe;
    const agents = groups.flatMap((group) => group.agents);
    const whole = wholeGame(simulator, { claim, agents, seed, effort: effort / 4 });
    const found = (tallies: DominanceTally[]) =>
      strongest(
        tallies.flatMap(({ worst }) => worst ?? []),
        1,
      )[0]?.evidence;
    if (whole) return found(whole.tallies);
    this.searched = true;
    const rounds = Math.ceil(RIVALS_PLAYS / this.profiles);
    const obvious = simulator.property(claim).dominance === "obvious";
    for (let at = 0; at < this.profiles; at++) {
      const evidence = obvious
        ? found(
            contrasts(simulator, {
              claim,
              groups,
              source: { kind: "exact", seed, coins: "plain" },
              from: at,
              to: at + 1,
              rounds,
            }),
          )
        : this.atProfile(groups, at, rounds);
      if (evidence) return evidence;
    }
    return undefined;
  }

  /** Samples only what cannot be enumerated, and only while there is effort left. */
  private either(
    exact: () => Evidence | undefined,
    sampled: (seed: number) => Evidence | undefined,
  ): Evidence | undefined {
    const { seed, effort } = this.probe;
    const { limits } = this.simulator;
    try {
      return exact();
    } catch (error) {
      if (seed === undefined || !isTooManyBranches(error) || effortSpent() > limits.deadline) throw error;
      // Every play is now several, so the market gets longer, once.
      if (!this.sampled) limits.deadline += TOSSES * effort;
      this.sampled = true;
      return sampled(seed);
    }
  }

  private confirmed(candidates: readonly Candidate[], seed: number): Evidence | undefined {
    const { simulator } = this;
    const [best] = strongest(candidates, 1);
    if (!best) return undefined;
    const { largest, prepared } = simulator;
    const input = {
      evidence: best.evidence,
      seed,
      alpha: ALPHA,
      coins: "plain",
      effort: 2 * this.probe.effort,
      largest,
    } as const;
    // A test has its own games, and its own effort.
    const start = effortSpent();
    const { confirmed } = confirm(new Simulator(prepared), input);
    simulator.limits.deadline += effortSpent() - start;
    return confirmed?.evidence;
  }

  private inOutcomes(): Evidence | undefined {
    const { claim } = this.probe;
    const span = { from: 0, to: this.profiles };
    const over = (source: Source) =>
      truthful(this.simulator, { source, ...span, outcomes: { ...span, claims: [claim] } }).breaches[claim]
        ?.worst.evidence;
    return this.either(
      () => over(EXACT),
      (seed) => {
        const tosses = firstItems(8 * TOSSES).map((toss) =>
          over({ kind: "exact", seed: mix(seed, toss), coins: "unweighted" }),
        );
        return tosses.find((evidence) => evidence !== undefined);
      },
    );
  }

  private inWelfare(): Evidence | undefined {
    const { simulator } = this;
    const evidence = { claim: this.probe.claim, types: [] };
    const shown = (candidate: Evidence) => (shortfallOf(simulator, candidate).counts ? candidate : undefined);
    return this.either(
      () => shown(evidence),
      (seed) =>
        shown({ ...evidence, sample: { seed, count: WELFARE_TOSSES, alpha: ALPHA, everyCoin: false } }),
    );
  }

  private atOwnTypes(group: DeviatorGroup): Evidence | undefined {
    const { simulator } = this;
    const { claim, effort } = this.probe;
    const [agent] = group.agents;
    const to = simulator.market.agents[agent].prior.size;
    return this.either(
      () => exactTypes(simulator, { claim, agent, from: 0, to, depth: "complete" }).candidates[0]?.evidence,
      (seed) =>
        this.confirmed(
          trainPolicy(simulator, { claim, group, seed, coins: "plain", effort: effort / 4, leads: [] })
            .candidates,
          mix(seed, -agent - 1),
        ),
    );
  }

  private atProfile(groups: DeviatorGroup[], from: number, rounds?: number): Evidence | undefined {
    const depth = this.whole && !rounds ? "complete" : "quick";
    const over = (source: Source, depth: DepthName) =>
      profiles(this.simulator, {
        claim: this.probe.claim,
        groups,
        depth,
        source,
        from,
        to: from + 1,
        rounds,
        coins: { tossing: "plain", tosses: TOSSES },
      }).flatMap(({ candidates }) => candidates);
    return this.either(
      () => over(EXACT, depth)[0]?.evidence,
      (seed) => this.confirmed(over({ kind: "exact", seed, coins: "plain" }, "quick"), mix(seed, -from - 1)),
    );
  }
}

/** By how much a finite market's welfare falls short of the declared ratio, and whether that surely breaks it. */
export function shortfallOf(
  simulator: Simulator,
  { sample }: Evidence,
): { mean: number; counts: boolean; interval?: Interval } {
  const { market, prepared } = simulator;
  const source: Source = sample ? { kind: "sampled", seed: sample.seed, coins: "plain" } : EXACT;
  const span = { from: 0, to: sample?.count ?? countProfiles(market) };
  const { shortfall, rounding, exact } = truthful(simulator, { source, ...span, welfare: span }).welfare;
  const mean = average(shortfall);
  const most = market.agents.reduce((sum, { prior }) => sum + prior.ceiling, 0);
  const interval = sample && meanInterval(shortfall, [-(prepared.ratio ?? 1) * most, most], 2 * sample.alpha);
  const allowed = prepared.allowance.given + (prepared.ratio ?? 1) * average(rounding);
  return { mean, counts: exact && (interval?.[0] ?? mean) > allowed, interval };
}
