import { effortSpent, SECOND } from "../../common/effort.ts";
import { isFault } from "../../common/errors.ts";
import { legalAmount } from "../../market/reports.ts";
import type { MarketSpec } from "../../market/spec.ts";
import { wasStopped } from "../../play/run-counter.ts";
import { isAuctioneers } from "../simulation/deviators.ts";
import type { ScenarioCode } from "../simulation/prepared-mechanism.ts";
import { type Counterexample, inspect, type Probe } from "./inspect.ts";
import { isSimpler, PASSES } from "./simplifications.ts";

/** The same claim, broken by the same agent. */
export function probeLike(code: ScenarioCode, { market, evidence: { claim, team } }: Counterexample): Probe {
  const averaged = ["own type", "priors"].includes(code.claims[claim].holdsFor);
  return {
    claim,
    agent: team && !isAuctioneers(market, team.partner) ? market.agents[team.agent].id : undefined,
    profiles: averaged ? 4096 : 64,
    effort: SECOND / 4,
  };
}

/** A mechanism that fails on a market which its author never gave it has not shown this violation there. */
export function stillFails(code: ScenarioCode, market: MarketSpec, probe: Probe): Counterexample | undefined {
  try {
    return inspect(code, market, probe).found;
  } catch (error) {
    if (isFault(error) && !wasStopped(error)) return undefined;
    throw error;
  }
}

/** Applies passes until none helps or the effort is spent. Every step is confirmed: exactly, unless there is a seed. */
export function shrink(
  code: ScenarioCode,
  start: Counterexample,
  effort: number,
  seed?: number,
): Counterexample {
  const deadline = effortSpent() + effort;
  const probe = { ...probeLike(code, start), seed };
  let best = witnessFirst(code, start);
  // A value that cannot be reported would bring on a failure of its own.
  const illegal = ({ agents }: MarketSpec) =>
    agents.some(({ prior }) =>
      prior.some(({ numbers }) =>
        numbers.map(Number).some((amount) => legalAmount(code.reports, amount) !== amount),
      ),
    );
  const mayTry = (market: MarketSpec) =>
    isSimpler(market, best.market) && (!illegal(market) || illegal(best.market));
  for (let improved = true; improved; ) {
    improved = false;
    for (const pass of PASSES) {
      // After a success the pass starts over on the new market, skipping as many as had failed.
      for (let failed = 0, again = true; again; ) {
        again = false;
        let position = 0;
        for (const market of pass(best.market)) {
          if (position++ < failed) continue;
          if (effortSpent() > deadline) return best;
          const found = mayTry(market) ? stillFails(code, market, probe) : undefined;
          if (found) {
            best = witnessFirst(code, found);
            improved = again = true;
            break;
          }
          failed++;
        }
      }
    }
  }
  return best;
}

/** Only the first profiles of a large market are tried, so the witness's types go to the front. */
function witnessFirst(code: ScenarioCode, { market, evidence }: Counterexample): Counterexample {
  if (evidence.types.length !== market.agents.length || code.claims[evidence.claim].holdsFor === "own type")
    return { market, evidence };
  const agents = market.agents.map((agent, index) => {
    const wanted = JSON.stringify([evidence.types[index].bundles, evidence.types[index].numbers]);
    const at = agent.prior.findIndex(({ bundles, numbers }) => JSON.stringify([bundles, numbers]) === wanted);
    return at > 0 ? { ...agent, prior: [agent.prior[at], ...agent.prior.toSpliced(at, 1)] } : agent;
  });
  return { market: { ...market, agents }, evidence };
}
