// Who is tested. Agents are tested one by one where that is affordable, and otherwise take turns.

import { listOf } from "../../common/wording.ts";
import { firstItems } from "../../market/bundle.ts";
import type { AgentSpec, MarketSpec } from "../../market/spec.ts";
import { pickFrom, type Random } from "../../numerics/random.ts";
import type { Claim } from "../../play/claims.ts";
import type { Coalition } from "../../results/evidence.ts";

/** Agents who share one set of figures. In each market one of them, drawn at random, deviates. */
export interface DeviatorGroup {
  name: string;
  agents: number[];
  /** With an accomplice drawn from these, or under a second name. */
  partners?: number[] | "alias";
}

/** From the finest to the coarsest. */
export const POOLINGS = ["none", "identical", "role"] as const;
export type Pooling = (typeof POOLINGS)[number];

export function deviatorGroups(market: MarketSpec, claim: Claim, pooling: Pooling): DeviatorGroup[] {
  const { agents } = market;
  const everyone = firstItems(agents.length);
  if (claim === "collusion-proof") {
    if (agents.length < 2) return [];
    if (pooling !== "none") return [{ name: "any two agents", agents: everyone, partners: everyone }];
    return everyone.flatMap((first) =>
      everyone.slice(first + 1).map((second) => ({
        name: `${agents[first].id} + ${agents[second].id}`,
        agents: [first],
        partners: [second],
      })),
    );
  }
  const aliased = claim === "false-name-proof";
  const pools = new Map<string, number[]>();
  for (const [index, agent] of agents.entries()) {
    if (aliased && agent.role === "seller") continue;
    const key = pooling === "none" ? agent.id : pooling === "role" ? agent.role : likeness(agent);
    const pool = pools.get(key) ?? [];
    pools.set(key, pool);
    pool.push(index);
  }
  return [...pools.values()].map((pool) => ({
    name: nameOf(pool.map((index) => agents[index])),
    agents: pool,
    ...(aliased && { partners: "alias" as const }),
  }));
}

/** The same for agents who differ only in name, and sellers only in which items are theirs. */
function likeness({ role, items, prior }: AgentSpec): string {
  const relabel = (item: number) => (role === "seller" ? items.indexOf(item) : item);
  const components = prior.map((component) => ({
    ...component,
    bundles: component.bundles.map((bundle) => bundle.map(relabel)),
  }));
  return JSON.stringify([role, items.map(relabel), components]);
}

function nameOf(pool: AgentSpec[]): string {
  if (pool.length <= 3) return listOf(pool.map(({ id }) => id));
  return `${pool[0].id} … ${pool[pool.length - 1].id}`;
}

export function drawCoalition({ agents, partners }: DeviatorGroup, random: Random): Coalition {
  const agent = agents.length === 1 ? agents[0] : pickFrom(agents, random);
  if (partners === undefined) return { agent };
  if (partners === "alias") return { agent, partner: partners };
  return {
    agent,
    partner: pickFrom(
      partners.filter((other) => other !== agent),
      random,
    ),
  };
}

/** Whether `teamFrom` can give this team. */
export function includesCoalition({ agents, partners }: DeviatorGroup, team: Coalition | undefined): boolean {
  const partnered = !Array.isArray(partners) || partners.some((partner) => partner === team?.partner);
  return team !== undefined && agents.includes(team.agent) && partnered;
}

export function isPooled({ agents }: DeviatorGroup): boolean {
  return agents.length > 1;
}
