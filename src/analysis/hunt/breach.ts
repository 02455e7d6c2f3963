import { effortSpent, spend } from "../../market/effort.ts";
import { isInputError } from "../../market/errors.ts";
import type { MarketSpec } from "../../market/spec.ts";
import type { Claim } from "../../play/claims.ts";
import { Bench } from "../bench.ts";
import { isOutcomeClaim } from "../breaches.ts";
import { type Evidence, isInterim } from "../evidence.ts";
import { type Parts, Setup } from "../setup.ts";
import { outcomes } from "../stages/outcomes.ts";
import { profiles } from "../stages/profiles.ts";
import { exactTypes } from "../stages/types.ts";
import { welfare } from "../stages/welfare.ts";
import { average } from "../statistics/moments.ts";
import { unitsFor } from "../units.ts";
import { countProfiles } from "../worlds.ts";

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
export function inspect(parts: Parts, market: MarketSpec, probe: Probe): Inspection {
  const deadline = effortSpent() + probe.effort;
  spend(50_000 + 10_000 * market.agents.length);
  try {
    const bench = new Bench(new Setup(parts, market));
    const whole = countProfiles(bench.market) <= probe.profiles;
    const looked = bench.within(deadline - effortSpent(), () => ({
      evidence: firstBreach(bench, probe, whole),
    }));
    if (looked?.evidence) return { found: { market, evidence: looked.evidence }, checked: true };
    const applies = probe.claim !== "approximation" || bench.setup.ratio !== undefined;
    return { checked: looked !== undefined && whole && applies };
  } catch (error) {
    if (isInputError(error)) return { checked: false, refusal: error.message };
    throw error;
  }
}

function firstBreach(bench: Bench, { claim, agent }: Probe, whole: boolean): Evidence | undefined {
  const { spec, ratio, negligible } = bench.setup;
  const shard = { source: SOURCE, from: 0, to: whole ? countProfiles(bench.market) : GLANCE };
  if (isOutcomeClaim(claim)) return outcomes(bench, { ...shard, claims: [claim] }).worst[claim]?.evidence;
  if (claim === "approximation") {
    const tally = whole && ratio !== undefined ? welfare(bench, shard) : undefined;
    return tally?.exact && average(tally.shortfall) > negligible ? { claim, types: [] } : undefined;
  }
  const involved = (members: unknown[]) =>
    agent === undefined ||
    members.some((member) => typeof member === "number" && spec.agents[member].id === agent);
  const units = unitsFor(spec, claim, "none").filter(({ agents, partners }) =>
    involved([agents, partners].flat()),
  );
  if (isInterim(claim)) {
    for (const { agents } of whole ? units : []) {
      const { size } = bench.market.agents[agents[0]].prior;
      const [suspect] = exactTypes(bench, {
        claim,
        agent: agents[0],
        from: 0,
        to: size,
        depth: "complete",
      }).suspects;
      if (suspect) return suspect.evidence;
    }
    return undefined;
  }
  for (let from = 0; from < shard.to && units.length > 0; from++) {
    const tallies = profiles(bench, {
      claim,
      units,
      depth: whole ? "complete" : "quick",
      source: SOURCE,
      from,
      to: from + 1,
    });
    const [suspect] = tallies.flatMap(({ suspects }) => suspects);
    if (suspect) return suspect.evidence;
  }
  return undefined;
}
