import { InputError, type InputPath } from "../common/errors.ts";
import type { AgentSpec, MarketSpec } from "../market/spec.ts";
import { kindOf, kindsFor } from "../market/valuations/index.ts";
import { checkLimit, LIMITS } from "./limits.ts";
import type { ScenarioFields } from "./schema.ts";

/** Counts the units. A market has them if some item has several, or if anyone may speak of marginal values. */
export function withUnits(
  market: MarketSpec,
  fields: ScenarioFields,
  pathOf: (id: string) => InputPath,
): MarketSpec {
  const { kind, items, agents } = market;
  const held = fields.items instanceof Map ? [...fields.items.values()] : undefined;
  const supply = items.map((_, item) => (kind === "one-sided" ? (held?.[item] ?? 1) : 0));
  for (const { items: own, units } of agents)
    for (const [at, item] of own.entries()) supply[item] += units?.[at] ?? 1;
  const kinds = [
    ...agents.flatMap(({ prior }) => prior.map((type) => type.kind)),
    ...(fields.reports?.kinds ?? []),
  ];
  if (supply.every((count) => count === 1) && !kinds.some((name) => kindOf({ kind: name }).perUnit))
    return { ...market, agents: agents.map(({ units: _, ...agent }) => agent) };

  checkLimit(Math.max(...supply), LIMITS.units, "units of one good", [
    held ? "items" : kind === "exchange" ? "traders" : "sellers",
  ]);
  checkLimit(
    agents.length * items.length,
    LIMITS.numbers,
    "pairs of an agent and a good, for a market with units",
  );
  const suitable = kindsFor({ supply });
  for (const { id, prior } of agents) {
    const foreign = prior.find((type) => !suitable.includes(type.kind));
    if (foreign)
      throw new InputError(
        `An ${foreign.kind} valuation says nothing of a second unit, so a market with units cannot have one. Use ${suitable.join(", ")}.`,
        [...pathOf(id), "prior"],
      );
  }
  const counted = (agent: AgentSpec) =>
    agent.role === "buyer" ? agent : { ...agent, units: agent.units ?? agent.items.map(() => 1) };
  return { ...market, supply, agents: agents.map(counted) };
}
