import { effortSpent, spend } from "../../common/effort.ts";
import { isInputError } from "../../common/errors.ts";
import type { MarketSpec } from "../../market/spec.ts";
import { average } from "../../numerics/statistics/moments.ts";
import type { Claim } from "../../play/mechanism.ts";
import { countProfiles } from "../../play/worlds.ts";
import type { Evidence } from "../../results/evidence.ts";
import { EACH_AGENT } from "../simulation/deviators.ts";
import { PreparedMechanism, type ScenarioCode } from "../simulation/prepared-mechanism.ts";
import { Simulator } from "../simulation/simulator.ts";
import { outcomes } from "../tallies/outcomes.ts";
import { exactTypes } from "../tallies/own-types.ts";
import { profiles } from "../tallies/profiles.ts";
import { welfare } from "../tallies/welfare-shortfall.ts";

/** A finite market, and exact evidence that a claim fails in it. */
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
}

export type Inspection = { found?: Counterexample; checked: boolean; refusal?: string };

const SOURCE = { kind: "exact" } as const;
const GLANCE = 3;

/** Looks for an exact violation in a finite market. `checked` is false if it was refused or too large. */
export function inspect(code: ScenarioCode, market: MarketSpec, probe: Probe): Inspection {
  const deadline = effortSpent() + probe.effort;
  spend(50_000 + 10_000 * market.agents.length);
  try {
    const simulator = new Simulator(new PreparedMechanism(code, market));
    const whole = countProfiles(simulator.market) <= probe.profiles;
    const looked = simulator.within(deadline - effortSpent(), () => ({
      evidence: firstBreach(simulator, probe, whole),
    }));
    if (looked?.evidence) return { found: { market, evidence: looked.evidence }, checked: true };
    const applies =
      simulator.property(probe.claim).needs !== "ratio" || simulator.prepared.ratio !== undefined;
    return { checked: looked !== undefined && whole && applies };
  } catch (error) {
    if (isInputError(error)) return { checked: false, refusal: error.message };
    throw error;
  }
}

function firstBreach(simulator: Simulator, { claim, agent }: Probe, whole: boolean): Evidence | undefined {
  const { spec, ratio, negligible } = simulator.prepared;
  const shard = { source: SOURCE, from: 0, to: whole ? countProfiles(simulator.market) : GLANCE };
  const { holdsFor, deviators = EACH_AGENT } = simulator.property(claim);
  if (holdsFor === "outcome")
    return outcomes(simulator, { ...shard, claims: [claim] })[claim]?.worst.evidence;
  if (holdsFor === "priors") {
    const tally = whole && ratio !== undefined ? welfare(simulator, shard) : undefined;
    return tally?.exact && average(tally.shortfall) > negligible ? { claim, types: [] } : undefined;
  }
  const involved = (members: unknown[]) =>
    agent === undefined ||
    members.some((member) => typeof member === "number" && spec.agents[member].id === agent);
  const groups = deviators
    .groups(spec, "none")
    .filter(({ agents, partners }) => involved([agents, partners].flat()));
  if (holdsFor === "own type") {
    for (const { agents } of whole ? groups : []) {
      const { size } = simulator.market.agents[agents[0]].prior;
      const [candidate] = exactTypes(simulator, {
        claim,
        agent: agents[0],
        from: 0,
        to: size,
        depth: "complete",
      }).candidates;
      if (candidate) return candidate.evidence;
    }
    return undefined;
  }
  for (let from = 0; from < shard.to && groups.length > 0; from++) {
    const tallies = profiles(simulator, {
      claim,
      groups,
      depth: whole ? "complete" : "quick",
      source: SOURCE,
      from,
      to: from + 1,
    });
    const [candidate] = tallies.flatMap(({ candidates }) => candidates);
    if (candidate) return candidate.evidence;
  }
  return undefined;
}
