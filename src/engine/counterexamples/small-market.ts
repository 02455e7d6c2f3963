// From a violation in a scenario's market, which may be large and continuous, to one in a small finite market.
import { effortSpent, SECOND } from "../../common/effort.ts";
import type { Agent } from "../../market/market.ts";
import type { ComponentSpec, MarketSpec } from "../../market/spec.ts";
import type { ValuationSpec } from "../../market/valuation.ts";
import { type Random, randomStream, seedFor } from "../../numerics/random.ts";
import { countProfiles } from "../../play/worlds.ts";
import type { Evidence } from "../../results/evidence.ts";
import type { PreparedMechanism } from "../simulation/prepared-mechanism.ts";
import type { Counterexample } from "./inspect.ts";
import { probeLike, shrink, stillFails } from "./shrink.ts";

const MOST_LISTED = 16;
/** With more agents, even two types each are too many to price. */
const MOST_MIXED = 16;
const ATTEMPTS = 24;
const MIXES = [
  [0.5, 0.5],
  [0.1, 0.9],
  [0.25, 0.25, 0.25, 0.25],
  [0.1, 0.3, 0.3, 0.3],
];

export function smallMarketFor(prepared: PreparedMechanism, evidence: Evidence): Counterexample | undefined {
  const probe = probeLike(prepared.code, { market: prepared.spec, evidence });
  const deadline = effortSpent() + SECOND / 2;
  for (const market of finiteStandIns(prepared, evidence)) {
    const found = stillFails(prepared.code, market, probe);
    if (found) return shrink(prepared.code, found, SECOND / 2);
    if (effortSpent() > deadline) break;
  }
  return undefined;
}

/** Markets whose priors are just the witness's types; then the priors themselves; then mixes of the two. */
function* finiteStandIns(
  { spec, market, code }: PreparedMechanism,
  { claim, team, types }: Evidence,
): Generator<MarketSpec> {
  const random = randomStream(seedFor("miniature"));
  const own = ({ index, prior }: Agent) => {
    if (code.claims[claim].holdsFor !== "own type") return types[index];
    return (index === team?.agent && types[0]) || prior.draw(random);
  };
  const withPriors = (priorOf: (agent: Agent) => ComponentSpec[]): MarketSpec => ({
    ...spec,
    draws: undefined,
    log: undefined,
    agents: spec.agents.map((agent, i) => ({
      ...agent,
      draws: undefined,
      group: agent.id,
      prior: priorOf(market.agents[i]),
    })),
  });

  yield withPriors((agent) => [{ chance: 1, ...own(agent) }]);
  if (countProfiles(market) <= 4096 && market.agents.every(({ prior }) => prior.size <= MOST_LISTED)) {
    yield withPriors((agent) => {
      const key = own(agent).numbers.join();
      const all = agent.prior.types().map(({ type, chance }) => ({ chance, ...type }));
      return all.sort((a, b) => Number(b.numbers.join() === key) - Number(a.numbers.join() === key));
    });
  }
  for (let attempt = 0; attempt < ATTEMPTS && market.agents.length <= MOST_MIXED; attempt++) {
    const chances = MIXES[attempt % (market.agents.length <= 5 ? MIXES.length : 2)];
    yield withPriors((agent) => mixed(agent, own(agent), chances, random));
  }
}

function mixed({ prior }: Agent, first: ValuationSpec, chances: number[], random: Random): ComponentSpec[] {
  if (prior.size === 1) return [{ chance: 1, ...first }];
  return chances.map((chance, at) => ({ chance, ...(at === 0 ? first : prior.draw(random)) }));
}
