// Who is tested. Agents are tested one by one where that is affordable, and otherwise take turns.

import { groupBy } from "../../common/group-by.ts";
import { listOf } from "../../common/wording.ts";
import type { AgentSpec, MarketSpec } from "../../market/spec.ts";
import { keyWithLaws } from "../../numerics/distributions/long-laws.ts";
import { pickFrom, type Random } from "../../numerics/random.ts";
import type { Coalition } from "../../results/evidence.ts";

/** Agents who share one set of figures. In each market one of them, drawn at random, deviates. */
export interface DeviatorGroup {
  name: string;
  agents: number[];
  /** With an accomplice drawn from these, under a second name, or with a shill. */
  partners?: number[] | "alias" | "shill";
}

/** From the finest to the coarsest. */
export const POOLINGS = ["none", "identical", "role"] as const;
export type Pooling = (typeof POOLINGS)[number];

/** Who deviates, for some claim. */
export interface Deviators {
  /** Starts a sentence: "Each agent". Claims that share it cost the same to search. */
  name: string;
  /** Why nothing is checked where there are no groups. */
  none?: string;
  /** Where unpooled groups would be more than `most`, it may pool them anyway. */
  groups(market: MarketSpec, pooling: Pooling, most?: number): DeviatorGroup[];
}

export const EACH_AGENT: Deviators = {
  name: "Each agent",
  groups: (market, pooling) => pooled(market, pooling, strategicAgents(market)),
};

/** For a claim about truthful play, which speaks also of those who never deviate. */
export const EVERYONE: Deviators = {
  name: "Everyone",
  groups: (market, pooling) => pooled(market, pooling, [...market.agents.keys()]),
};

export function strategicAgents({ agents }: MarketSpec): number[] {
  return [...agents.keys()].filter((index) => agents[index].strategic !== false);
}

function pooled({ agents }: MarketSpec, pooling: Pooling, members: number[]): DeviatorGroup[] {
  const keyOf = (agent: AgentSpec) =>
    pooling === "none" ? agent.id : pooling === "role" ? agent.role : likeness(agent);
  const pools = groupBy(members, (index) => keyOf(agents[index])).values();
  return [...pools].map((pool) => ({ name: nameOf(pool.map((index) => agents[index])), agents: pool }));
}

/** The same for agents who differ only in name, and sellers only in which items are theirs. */
function likeness({ role, items, prior, units, draws, budget }: AgentSpec): string {
  const relabel = (item: number) => (role === "seller" ? items.indexOf(item) : item);
  const components = prior.map((component) => ({
    ...component,
    bundles: component.bundles.map((bundle) => bundle.map(relabel)),
  }));
  return keyWithLaws([role, items.map(relabel), components, units, draws, budget]);
}

function nameOf(pool: AgentSpec[]): string {
  if (pool.length <= 3) return listOf(pool.map(({ id }) => id));
  return `${pool[0].id} … ${pool[pool.length - 1].id}`;
}

/** Whether who deviates, or how her rivals play, is drawn anew in each market. */
export function areDrawn({ dominance }: { dominance?: string }, groups: readonly DeviatorGroup[]): boolean {
  return dominance !== undefined || groups.some((group) => isPooled(group) || group.partners);
}

/** The members come round in order, so that none is missed. */
export function memberAt({ agents }: DeviatorGroup, turn: number): number {
  return agents[turn % agents.length];
}

export function drawCoalition(group: DeviatorGroup, random: Random, turn?: number): Coalition {
  const { agents, partners } = group;
  const agent =
    turn === undefined && agents.length > 1 ? pickFrom(agents, random) : memberAt(group, turn ?? 0);
  if (partners === undefined) return { agent };
  if (!Array.isArray(partners)) return { agent, partner: partners };
  const others = partners.filter((other) => other !== agent);
  return { agent, partner: pickFrom(others, random) };
}

/** Whether `drawCoalition` can give this one. */
export function includesCoalition({ agents, partners }: DeviatorGroup, team: Coalition | undefined): boolean {
  const partnered = !Array.isArray(partners) || partners.some((partner) => partner === team?.partner);
  return team !== undefined && agents.includes(team.agent) && partnered;
}

export function isPooled({ agents }: DeviatorGroup): boolean {
  return agents.length > 1;
}

export const AUCTIONEER_ID = "auctioneer";

/** The auctioneer is no agent, so a team of hers names one only to fill her place. */
export function isAuctioneers({ kind }: Pick<MarketSpec, "kind">, partner: unknown): boolean {
  return partner === "shill" && kind === "one-sided";
}
